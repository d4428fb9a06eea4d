import type { ScanMeter } from './scan-meter.js';

export interface Timebase {
  /** Monotonic. */
  nowMs(): number;
  /** Serves I/O and messages until `deadlineMs`, and never returns before it. */
  sleepUntil(deadlineMs: number): Promise<void>;
}

/**
 * Calls `tick` on absolute deadlines until it returns false. A deadline that has passed by the end
 * of a tick is counted and skipped, so scans never come in a burst.
 */
export async function everyPeriod(
  periodMs: number,
  time: Timebase,
  meter: ScanMeter,
  tick: (nowMs: number) => boolean,
): Promise<void> {
  let deadlineMs = time.nowMs();
  for (;;) {
    const nowMs = time.nowMs();
    meter.woke(nowMs, nowMs - deadlineMs);
    if (!tick(nowMs)) return;
    const missed = Math.floor((time.nowMs() - deadlineMs) / periodMs);
    meter.overran(missed);
    deadlineMs += (missed + 1) * periodMs;
    await time.sleepUntil(deadlineMs);
  }
}
