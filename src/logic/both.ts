import type { Fault } from '../model/fault.js';
import type { Retention, SavableLogic } from '../model/logic.js';
import type { Scan } from '../model/scan.js';
import { logicsDiffer } from '../model/runtime-faults.js';
import type { Bits, SignalSet } from '../model/signals.js';
import type { Timer } from '../model/timer.js';

/** Runs the statechart and the ladder side by side. Any difference in a fitted output is a fault. */
export class BothLogics implements SavableLogic {
  readonly timers: ReadonlyMap<string, Timer>;
  readonly retention: Retention | undefined;
  readonly heeds: SavableLogic['heeds'];
  fault: Fault | null = null;

  constructor(
    readonly chart: SavableLogic,
    readonly ladder: SavableLogic,
    private readonly outputs: SignalSet,
    private readonly fitted: Bits,
  ) {
    this.timers = chart.timers;
    this.retention = ladder.retention;
    this.heeds = ladder.heeds;
  }

  get isAborted(): boolean {
    return this.ladder.isAborted === true;
  }

  scan(scan: Scan): Bits {
    const demand = this.chart.scan(scan);
    const differing = (demand ^ this.ladder.scan(scan)) & this.fitted;
    const names = differing ? this.outputs.namesOf(differing).join(', ') : '';
    this.fault = this.ladder.fault ?? (names ? logicsDiffer(names) : null);
    return demand;
  }

  save(): unknown {
    return [this.chart.save(), this.ladder.save()];
  }

  restore(saved: unknown): void {
    const [chart, ladder] = saved as unknown[];
    this.chart.restore(chart);
    this.ladder.restore(ladder);
  }
}
