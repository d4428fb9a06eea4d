import { jobRefusal } from '../../machines/job/check.js';
import { isArmed } from '../../safety/arming.js';
import type { Fault } from '../../model/fault.js';
import { formatDuration } from '../../model/fields.js';
import { withoutMonitors, type Machine } from '../../model/machine.js';
import type { Program } from '../../model/program.js';
import { perform } from '../../sim/scenario/run.js';
import { stepsSchema } from '../../sim/scenario/steps.js';
import { SimulationRunner } from '../../sim/simulation-runner.js';
import type { Written } from './steps.js';

/** Steps as `cutpress simulate` runs them, with no plant and no monitors. */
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
      const { memory, view } = runner.controller;
      const armed = isArmed(memory.gate.press.arming);
      this.waitingFor = machine.tracker.waitingFor(memory.production.progress, view, armed);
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

  /** Whether every step passes. */
  run(written: readonly Written[]): boolean {
    if (jobRefusal(this.program)) return false;
    const steps = written.length > 0 ? this.schema.parse(written) : [];
    return steps.every((step) => {
      const { times, steps: once } = step.type === 'repeat' ? step : { times: 1, steps: [step] };
      for (let round = 0; round < times; round++) {
        if (once.some((one) => perform(this.runner, one).length > 0)) return false;
      }
      return true;
    });
  }

  /** Gives a fault some time to come, and returns the step that waits for just as long. */
  awaitFault(withinMs: number): Written[] {
    const { runner, program } = this;
    if (this.fault) return [];
    const fromMs = runner.nowMs;
    runner.until(() => this.fault !== null, withinMs);
    return [{ wait: formatDuration(runner.nowMs - fromMs + program.scanMs) }];
  }
}
