import { performance } from 'node:perf_hooks';
import { setImmediate as nextImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Io } from '../../io/io.js';
import type { ScanMeter } from './scan-meter.js';

/** Node's timers can be wrong by this much, so the last stretch is slept in the kernel. */
const TIMER_SLACK_MS = 2;
/** The longest that Node's shortest timer takes. */
const SHORTEST_TIMER_MS = 1.4;
const FIRST_NAP_MS = 0.06;

interface Timebase {
  /** A monotonic clock. */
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

/** Keeps real time to within the kernel's wake-up latency, without spinning. */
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
    // A kernel sleep blocks the event loop, which would delay each step of a slow bus exchange.
    const staysAwake = (replies !== null || io.isBusy?.()) && leftMs() > SHORTEST_TIMER_MS;
    await (staysAwake ? replyOrShortestTimer(replies) : nextImmediate());

    // No timer is short enough for the time left, so poll for a reply between kernel sleeps.
    for (let napMs = FIRST_NAP_MS; leftMs() > 2 * napMs && io.replies(); napMs *= 1.5) {
      Atomics.wait(this.neverSignalled, 0, 0, napMs);
      await nextImmediate();
    }
    while (leftMs() > 0) Atomics.wait(this.neverSignalled, 0, 0, leftMs());
  }
}

/** Ends with a full pass of the event loop, so that the work that a reply triggers runs first. */
function replyOrShortestTimer(replies: Promise<void> | null): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      setImmediate(resolve);
    };
    const timer = setTimeout(end, 1);
    void replies?.then(end);
  });
}
