import { Gate, type GateMemory } from './gate.js';
import type { Scan } from '../model/machine.js';
import type { Bits } from '../model/signals.js';
import type { Text } from '../model/text.js';
import type { Timer } from '../model/timer.js';

/** Asked the same thing this often, the gate has nothing left to work out until a timer ends. */
const CHECKS_TO_SETTLE = 3;

/** The gate, for scans that mostly repeat the one before. It gives the same answers in less time. */
export class SteadyGate extends Gate {
  private last: { scan: Scan; demand: Bits; previous: Bits } | null = null;
  private checks = 0;
  private running: readonly Timer[] = [];

  /** A `scan` that differs from the last must be a new object. So must the first for another `memory`. */
  override check(memory: GateMemory, demand: Bits, previous: Bits, scan: Scan): Text | null {
    const { last } = this;
    if (last?.scan !== scan || last.demand !== demand || last.previous !== previous) {
      this.last = { scan, demand, previous };
      this.checks = 0;
    }
    for (const { sinceMs, presetMs } of this.running) {
      if (scan.clock.hasPassed(sinceMs ?? 0, presetMs)) this.checks = 0;
    }
    if (this.checks === CHECKS_TO_SETTLE) return null;

    const { driveOff, brakeOff, press, run } = memory;
    // Steps that switch nothing can follow one another while all else stands still.
    const rounds = run?.rounds;
    const broken = super.check(memory, demand, previous, scan);
    const ofRun = (run && this.machine.conductor?.timersOf(run)) ?? [];
    const { unused, warmUp, firstHand, arming, limits } = press;
    const ofPress = [unused, warmUp, firstHand, arming.window, limits.pulse];
    const timers = [driveOff, brakeOff, ...ofPress, ...ofRun];
    this.running = timers.filter(isRunning);
    this.checks = broken || run?.rounds !== rounds ? 0 : this.checks + 1;
    return broken;
  }
}

function isRunning({ sinceMs, done }: Timer): boolean {
  return sinceMs !== null && !done;
}
