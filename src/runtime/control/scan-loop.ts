import type { ScanMeter } from './scan-meter.js';
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Io } from '../../io/io.js';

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

/** Node's timers can be this far out, so the last stretch is slept in the kernel instead. */
const TIMER_SLACK_MS = 2;
/** The most that its shortest timer takes. */
const SHORTEST_TIMER_MS = 1.4;
const FIRST_NAP_MS = 0.06;

const turn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Real time, to within the kernel's wake-up latency and without spinning. */
export class RealTime implements Timebase {
  private readonly neverSignalled = new Int32Array(new SharedArrayBuffer(4));

  constructor(private readonly io: Pick<Io, 'replies' | 'isBusy'>) {}

  nowMs(): number {
    return performance.now();
  }

  async sleepUntil(deadlineMs: number): Promise<void> {
    const { io } = this;
    const leftMs = (): number => deadlineMs - performance.now();
    if (leftMs() >= TIMER_SLACK_MS + 1) await sleep(leftMs() - TIMER_SLACK_MS);
    const replies = io.replies();
    // A nap would hold up each step of a slow exchange.
    const staysAwake = (replies !== null || io.isBusy?.()) && leftMs() > SHORTEST_TIMER_MS;
    await (staysAwake ? soonOr(replies) : turn());

    // No timer is short enough now, so a reply is looked for between naps.
    for (let napMs = FIRST_NAP_MS; leftMs() > 2 * napMs && io.replies(); napMs *= 1.5) {
      Atomics.wait(this.neverSignalled, 0, 0, napMs);
      await turn();
    }
    while (leftMs() > 0) Atomics.wait(this.neverSignalled, 0, 0, leftMs());
  }
}

/** Ends with a whole turn of the event loop, so that all that the reply sets off is done first. */
function soonOr(replies: Promise<void> | null): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      setImmediate(resolve);
    };
    const timer = setTimeout(end, 1);
    void replies?.then(end);
  });
}
