import { asWritten, type Values } from '../../model/fields.js';
import type { Program } from '../../model/program.js';
import { MAX_STEPS } from '../../sim/scenario/steps.js';
import type { Edge, Graph } from '../search/graph.js';
import { edgesAt, type Finding, type MaxScanGap } from '../search/search.js';
import { pathWithAllCounts, skipsCounts } from './counting.js';
import { endOfFailure, endOfTrap, Trial } from './trial.js';
import { PICKS, scansOf, schedule, type Relaxation, type PlannedScan } from './schedule.js';
import { stepsOf, withRepeats, type Timetable, type WrittenStep } from './steps.js';

/** A scenario that has been run, and has failed. */
export interface Counterexample {
  readonly program: Program;
  readonly steps: readonly WrittenStep[];
  readonly waitingFor: readonly string[];
  /** The last scan of the path that the scenario follows. */
  readonly last: Edge | undefined;
}

/** A counterexample of more scans than this is tried at a longer scan period, to keep it quick. */
const MANY_SCANS = 300_000;
const LONGER_SCANS_MS = [10, 20, 50];
/** One proof's budget for counterexamples, in simulated scans, and what other work costs of it. */
const EFFORT = { most: 1_500_000, ofTrial: 5000, ofPlannedScan: 5, ofState: 30 };
const RELAXATIONS: readonly Relaxation[] = [
  {},
  { allowsClockBitOn: true },
  { allowsSameInstant: true },
];
/** More steps than this would not fit in a scenario's file. */
const MOST_LINES = 10_000;

/** Turns the proof's findings into scenarios, and keeps only one that really fails. */
export class Counterexamples {
  private readonly tried = new Set<string>();
  private readonly usable = new Map<MaxScanGap, ReadonlySet<Edge>>();
  private spent = 0;

  constructor(private readonly graph: Graph) {}

  get isSpent(): boolean {
    return this.spent > EFFORT.most;
  }

  /** `maxGap` must be the one that the search used for this finding. */
  of({ path, trap }: Finding, maxGap: MaxScanGap): Counterexample | null {
    const { machine, program: proven } = this.graph.system;
    const failure = path.at(-1)?.to.failure;
    const counted = failure || trap ? this.counted(path, maxGap) : null;
    // A machine that stands still in a trial does not show that a guess on the way was right.
    const isGuessed = counted?.some(({ isGuess, counts }) => isGuess && counts.length === 0);
    if (!counted || (trap && isGuessed)) return null;
    const written = (job: number): Values => asWritten(machine.job, this.jobAt(job) ?? {});

    for (const timetable of this.timetables(counted)) {
      const [first] = timetable.scans;
      const job = first && first.command !== 'job' ? this.jobAt(first.job) : null;
      const unfolded = stepsOf(machine, timetable, written);
      const steps = withRepeats(unfolded);
      const json = JSON.stringify([job, steps, trap]);
      const isTooLong = steps.length > MOST_LINES || unfolded.length + MOST_LINES > MAX_STEPS;
      if (isTooLong || this.tried.has(json)) continue;
      this.tried.add(json);

      const program = { ...proven, job, debounceMs: 0, scanMs: timetable.periodMs };
      const trial = new Trial(machine, program);
      const end = (): WrittenStep[] | null =>
        failure ? endOfFailure(trial, failure) : endOfTrap(trial, trap ?? 'start', written(1));
      const ending = trial.run(steps) && end();
      this.spent += EFFORT.ofTrial + trial.scans;
      if (!ending) continue;
      const { waitingFor } = trial;
      return { program, steps: [...steps, ...ending], waitingFor, last: counted.at(-1) };
    }
    return null;
  }

  private counted(path: readonly Edge[], maxGap: MaxScanGap): readonly Edge[] | null {
    const { graph } = this;
    const goal = path.at(-1)?.to;
    if (!goal || !skipsCounts(path)) return path;
    const usable = this.usable.get(maxGap) ?? edgesAt(graph, maxGap);
    this.usable.set(maxGap, usable);
    this.spent += EFFORT.ofState * graph.nodes.size;
    return pathWithAllCounts(graph, usable, goal);
  }

  /** The timetables to try for a path, the plainest first. */
  private *timetables(path: readonly Edge[]): Generator<Timetable> {
    for (const relaxation of RELAXATIONS) {
      for (const pick of PICKS.keys()) {
        this.spent += EFFORT.ofPlannedScan * path.length;
        if (this.isSpent) return;
        const timed = this.timed(scansOf(this.graph, path, pick), relaxation);
        if (timed)
          yield* [false, true].map((setsInputsForWaits) => ({ ...timed, setsInputsForWaits }));
      }
    }
  }

  private timed(
    scans: PlannedScan[],
    relaxation: Relaxation,
  ): Omit<Timetable, 'setsInputsForWaits'> | null {
    const { scanMs } = this.graph.system.program;
    let timed = null;
    for (const periodMs of [scanMs, ...LONGER_SCANS_MS.filter((ms) => ms > scanMs)]) {
      const times = schedule(scans, periodMs, relaxation);
      if (!times) break;
      timed = { scans, times, periodMs };
      if ((times.at(-1) ?? 0) <= MANY_SCANS) break;
    }
    return timed;
  }

  /** One of the proof's jobs, with the configured job's stock, which the machine is known to accept. */
  private jobAt(index: number): Values | null {
    const { environment, program } = this.graph.system;
    const { all, groups } = environment.jobs;
    const job = all[index];
    const samples = groups.map((group) => all[environment.jobs.membersOf(group)[0] ?? 0] ?? {});
    const isStock = ([key]: [string, unknown]): boolean =>
      key !== 'batch' && !samples.some((sample) => key in sample);
    const stock = Object.fromEntries(Object.entries(program.job ?? {}).filter(isStock));
    return job ? { ...job, ...stock } : null;
  }
}
