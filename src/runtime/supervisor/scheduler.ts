// The control process stops the machine if the supervisor's keep-alive is late, and Node runs no
// timer until all ready work is done. These functions ration the work that clients cause.
import { setTimeout as sleep } from 'node:timers/promises';

/** Time slots are granted back to back for this long, and then timers and I/O run. */
const SLICE_MS = 1;

const waiting: (() => void)[] = [];
let isGranting = false;

/** Resolves once earlier callers have had their time slots, with timers running in between. */
export function nextTimeSlot(): Promise<void> {
  if (!isGranting) setImmediate(grantSlots);
  isGranting = true;
  return new Promise((resolve) => waiting.push(resolve));
}

export function waitingForSlot(): number {
  return waiting.length;
}

function grantSlots(untilMs = performance.now() + SLICE_MS): void {
  isGranting = waiting.length > 0;
  if (!isGranting) return;
  if (performance.now() > untilMs) {
    setImmediate(grantSlots);
    return;
  }
  waiting.shift()?.();
  // A tick queued from a microtask runs after all microtasks, and so after that slot's work.
  queueMicrotask(() => process.nextTick(grantSlots, untilMs));
}

type Queue = <T>(task: () => Promise<T>) => Promise<T>;

/** A queue that runs each task once those before it have ended. */
export function oneAtATime(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const run = last.then(task);
    last = run.catch(() => undefined);
    return run;
  };
}

/**
 * Runs `task` for any number of callers, with `restMs` between runs. Callers that arrive during a
 * run share the next, so none gets a result from before it asked. Each resumes in its own slot.
 */
export function coalesced<T>(task: () => Promise<T>, restMs = 0): () => Promise<T> {
  const queue = oneAtATime();
  let next: Promise<T> | null = null;
  const run = (): Promise<T> => {
    next = null;
    if (restMs > 0) void queue(() => sleep(restMs));
    return task();
  };
  return () => (next ??= queue(run)).finally(nextTimeSlot);
}
