import { jobRefusal } from '../../machines/job/check.js';
import { isArmed } from '../../safety/arming.js';
import type { Fault } from '../../model/fault.js';
import { formatDuration } from '../../model/fields.js';
import { withoutMonitors, type Machine } from '../../model/machine.js';
import type { Program } from '../../model/program.js';
import { perform } from '../../sim/scenario/run.js';
import { stepsSchema } from '../../sim/scenario/steps.js';
import { Bench } from '../../sim/simulation-runner.js';
import type { Written } from './steps.js';

/** Steps as `cutpress simulate` runs them, with no plant and no monitors. */
export class Trial {
  /** What the machine was waiting for in the scan that latched its fault. */
  waitingFor: readonly string[] = [];
  private readonly bench: Bench;
  private readonly schema: ReturnType<typeof stepsSchema>;

  constructor(
    readonly machine: Machine,
    readonly program: Program,
  ) {
    const bench = (this.bench = new Bench(withoutMonitors(machine), program, null));
    this.schema = stepsSchema(machine, program);
    bench.onScan = () => {
      if (!this.fault) return;
      const { memory, view } = bench.controller;
      const armed = isArmed(memory.gate.press.arming);
      this.waitingFor = machine.tracker.waitingFor(memory.production.progress, view, armed);
      bench.onScan = null;
    };
  }

  get fault(): Fault | null {
    return this.bench.controller.memory.latch.fault;
  }

  get hasJob(): boolean {
    return this.bench.controller.memory.job !== null;
  }

  get scans(): number {
    return this.bench.nowMs / this.program.scanMs;
  }

  /** Whether every step passes. */
  run(written: readonly Written[]): boolean {
    if (jobRefusal(this.program)) return false;
    const steps = written.length > 0 ? this.schema.parse(written) : [];
    return steps.every((step) => {
      const { times, steps: once } = step.type === 'repeat' ? step : { times: 1, steps: [step] };
      for (let round = 0; round < times; round++) {
        if (once.some((one) => perform(this.bench, one).length > 0)) return false;
      }
      return true;
    });
  }

  /** Gives a fault some time to come, and returns the step that waits for just as long. */
  awaitFault(withinMs: number): Written[] {
    const { bench, program } = this;
    if (this.fault) return [];
    const fromMs = bench.nowMs;
    bench.until(() => this.fault !== null, withinMs);
    return [{ wait: formatDuration(bench.nowMs - fromMs + program.scanMs) }];
  }
}
