import { jobRefusal } from '../../machines/job.js';
import { missingConditions } from '../../scan/status.js';
import type { Fault } from '../../model/fault.js';
import { formatDuration, type Values } from '../../model/fields.js';
import { withoutMonitors, type Machine } from '../../model/machine.js';
import { setupOf, type Program } from '../../model/program.js';
import { perform } from '../../sim/scenario/run.js';
import { stepsSchema } from '../../sim/scenario/steps.js';
import { SimulationRunner } from '../../sim/simulation-runner.js';
import type { WrittenStep } from './steps.js';
import { interlockFault, logicsDiffer } from '../../model/runtime-faults.js';
import { BRAKE_RULE } from '../model/checker.js';
import type { Failure } from '../model/system.js';
import type { Trap } from '../search/search.js';

/** Runs steps as `cutpress simulate` does, with no plant and no monitors. */
export class Trial {
  /** What the machine was waiting for in the scan that latched its fault. */
  waitingFor: readonly string[] = [];
  private readonly runner: SimulationRunner;
  private readonly schema: ReturnType<typeof stepsSchema>;

  constructor(
    readonly machine: Machine,
    readonly program: Program,
  ) {
    const runner = (this.runner = new SimulationRunner(withoutMonitors(machine), program, null));
    this.schema = stepsSchema(machine, program);
    runner.onScan = () => {
      if (!this.fault) return;
      this.waitingFor = missingConditions(runner.controller);
      runner.onScan = null;
    };
  }

  get fault(): Fault | null {
    return this.runner.controller.memory.latch.fault;
  }

  get hasJob(): boolean {
    return this.runner.controller.memory.job !== null;
  }

  get scans(): number {
    return this.runner.nowMs / this.program.scanMs;
  }

  /** Runs the steps, and returns whether every one passed. */
  run(written: readonly WrittenStep[]): boolean {
    if (jobRefusal(this.program)) return false;
    const steps = written.length > 0 ? this.schema.parse(written) : [];
    return steps.every((step) => {
      const { times, steps: once } = step.type === 'repeat' ? step : { times: 1, steps: [step] };
      for (let iteration = 0; iteration < times; iteration++) {
        if (once.some((one) => perform(this.runner, one).length > 0)) return false;
      }
      return true;
    });
  }

  /** Gives a fault some time to come, and returns the step that waits for just as long. */
  awaitFault(withinMs: number): WrittenStep[] {
    const { runner, program } = this;
    if (this.fault) return [];
    const fromMs = runner.nowMs;
    runner.until(() => this.fault !== null, withinMs);
    return [{ wait: formatDuration(runner.nowMs - fromMs + program.scanMs) }];
  }
}

/** A fault may come later than its scan: by a dead time, or by a stroke that is timed by the clock. */
const LATE_MS = { usual: 1200, byClock: 13_000 };
const SETTLE_MS = 10_000;

/** The last steps of a scenario, which expect no fault. Null unless the trial has this very failure. */
export function endOfFailure(trial: Trial, { differing, broken }: Failure): WrittenStep[] | null {
  const { machine, program } = trial;
  const isByClock = machine.estimatesParts?.(setupOf(machine, program));
  const wait = trial.awaitFault(isByClock ? LATE_MS.byClock : LATE_MS.usual);
  const { fault } = trial;
  if (!fault) return null;
  const ending = [...wait, { expect: { fault: 'none' } }];
  // Of the machine's own faults, a trial can have only the one that watches the brake.
  if (!differing && broken === BRAKE_RULE) return fault.code in machine.faults ? ending : null;
  const names = machine.outputs.namesOf(differing).join(', ');
  const expected = broken && !differing ? interlockFault(broken) : logicsDiffer(names);
  return fault.cause.en === expected.cause.en ? ending : null;
}

/** The steps that stop or start a run under a sound program. Null if they work in the trial too. */
export function endOfTrap(trial: Trial, trap: Trap, anyJob: Values): WrittenStep[] | null {
  const { machine, program } = trial;
  const { inputs } = machine;
  const { start, windDown } = machine.proof;
  if (!start || !windDown) return null;
  const set = (levels: Partial<Record<string, boolean>>): WrittenStep => {
    const fitted = Object.entries(levels).filter(([name]) => program.fitted.includes(name));
    return { set: Object.fromEntries(fitted) };
  };
  const only = (names: readonly string[]): WrittenStep =>
    set(Object.fromEntries(inputs.names.map((name) => [name, names.includes(name)])));
  const warmUpMs = program.timersMs[start.warmUp ?? ''] ?? 0;
  const toIdle = windDown.flatMap((levels) => [set(levels), { wait: '100ms' }]);
  const toStart = [
    only(start.ready),
    ...(trial.hasJob ? [] : [{ job: anyJob }]),
    { wait: formatDuration(warmUpMs + SETTLE_MS) },
    set(Object.fromEntries(start.buttons.map((name) => [name, true]))),
  ];
  const steps = trap === 'idle' ? [{ command: 'finish' }, ...toIdle] : toStart;
  const goal = { until: { state: trap === 'idle' ? 'idle' : 'running' } };
  return trial.run(steps) && !trial.run([goal]) ? [...steps, goal] : null;
}
