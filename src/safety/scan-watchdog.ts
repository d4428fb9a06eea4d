import type { Fault } from '../model/fault.js';
import { relayClosesWithinMs, type Program } from '../model/program.js';
import { stalled } from '../model/runtime-faults.js';

/** Finds gaps between scans, in which the machine went on with nothing watching it. */
export class ScanWatchdog {
  private scannedAtMs: number | null = null;
  private fault: Fault | null = null;
  private untilMs = 0;

  constructor(
    private readonly program: Program,
    private readonly watchdogMs: number,
  ) {}

  /** Makes the next scan a first one, with no gap before it. */
  forget(): void {
    this.scannedAtMs = this.fault = null;
  }

  /** Call before every scan. */
  check(nowMs: number): Fault | null {
    const gapMs = nowMs - (this.scannedAtMs ?? nowMs);
    this.scannedAtMs = nowMs;
    if (gapMs > this.watchdogMs) {
      this.fault = stalled(String(Math.round(gapMs)));
      this.untilMs = nowMs + relayClosesWithinMs(this.program);
    } else if (nowMs > this.untilMs) this.fault = null;
    return this.fault;
  }
}
