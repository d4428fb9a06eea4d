import { NOW } from '../model/clock.js';
import type { Answers, Timing } from '../model/oracle.js';
import { FINISH } from '../model/environment.js';
import type { Edge, Graph } from '../search/graph.js';

/** A timer that began in the scan of this index, and whether it must have run out. */
export interface Deadline {
  readonly from: number;
  readonly afterMs: number;
  readonly hasPassed: boolean;
}

export interface Demands {
  readonly answers: Answers;
  readonly deadlines: readonly Deadline[];
}

/** One scan of a counter-example. */
export interface PlannedScan extends Demands {
  readonly command: 'stop' | 'finish' | 'job' | 'restart' | null;
  /** An index into `Jobs.all`: the job in this scan, or the one that its command enters. */
  readonly job: number;
  /** A scan that changes nothing, and so lets time pass before this one. */
  readonly rest: Demands | null;
}

/** The first, second or last of a set of jobs. Neighbours and ends differ the most. */
export const PICKS = [0, 1, -1];

/** A path as scans, each with a job from its set. A job that is there at power-up needs no scan. */
export function scansOf(graph: Graph, whole: readonly Edge[], pick: number): PlannedScan[] {
  const { jobs } = graph.system.world;
  const path = whole.filter((edge) => !graph.isRest(edge));
  const picked: number[] = [];
  let job: number | null = null;
  // A set of jobs is at its narrowest just before the next job.
  for (const [at, { to, record, isPowerCut }] of [...path.entries()].reverse()) {
    const members = jobs.membersOf(to.state.runtime.job);
    job ??= members.at(PICKS[pick++ % PICKS.length] ?? 0) ?? members[0] ?? 0;
    picked[at] = job;
    if (record === null && !isPowerCut) job = null;
  }

  const scans: PlannedScan[] = [];
  let begunIn: readonly (number | undefined)[] = [];
  for (const [at, edge] of path.entries()) {
    const job = picked[at] ?? 0;
    const deadline = ([timing, hasPassed]: readonly [Timing, boolean]): Deadline[] => {
      const from = begunIn[timing.sinceMs - 1];
      const afterMs = timing.byJob?.[job] ?? timing.maxMs;
      return from === undefined ? [] : [{ from, afterMs, hasPassed }];
    };
    const demandsOf = (one: Edge): Demands => ({
      answers: graph.answersOf(one),
      deadlines: one.timings.flatMap(deadline),
    });
    const rest = graph.restAt(edge.from);
    const scan = { ...demandsOf(edge), job, rest: rest ? demandsOf(rest) : null };
    begunIn = edge.starts.map((start) => (start === NOW ? scans.length : begunIn[start - 1]));
    const isAtPowerUp = edge.record === null && scans.length === 0 && at < path.length - 1;
    if (!isAtPowerUp) scans.push({ ...scan, command: commandOf(edge, scan.answers) });
  }
  return scans;
}

function commandOf({ record, isHalt, isPowerCut }: Edge, answers: Answers): PlannedScan['command'] {
  if (record === null) return isPowerCut ? 'restart' : 'job';
  if (isHalt) return 'stop';
  return answers.get(FINISH) ? 'finish' : null;
}
