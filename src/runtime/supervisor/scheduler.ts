// The control process stops the machine if the supervisor misses its beat, and Node runs no timer
// until it has done all the work that is ready. These ration the work that clients cause.
import { setTimeout as sleep } from 'node:timers/promises';

/** Turns are given for this long on end, and then timers and I/O come first. */
const SLICE_MS = 1;

const waiting: (() => void)[] = [];
let isGiving = false;

/** Resolves once those who asked before have had their turns, with timers running in between. */
export function takeTurn(): Promise<void> {
  if (!isGiving) setImmediate(giveTurns);
  isGiving = true;
  return new Promise((resolve) => waiting.push(resolve));
}

export function turnsAwaited(): number {
  return waiting.length;
}

function giveTurns(untilMs = performance.now() + SLICE_MS): void {
  isGiving = waiting.length > 0;
  if (!isGiving) return;
  if (performance.now() > untilMs) {
    setImmediate(giveTurns);
    return;
  }
  waiting.shift()?.();
  // A tick that a microtask asks for comes after all microtasks, and so after that turn's work.
  queueMicrotask(() => process.nextTick(giveTurns, untilMs));
}

export type Queue = <T>(task: () => Promise<T>) => Promise<T>;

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
 * Runs `task` for any number of callers, with `restMs` between runs. Those who come during a run
 * share the next, so none gets a result from before it asked. Each resumes in a turn of its own.
 */
export function shared<T>(task: () => Promise<T>, restMs = 0): () => Promise<T> {
  const queue = oneAtATime();
  let next: Promise<T> | null = null;
  const run = (): Promise<T> => {
    next = null;
    if (restMs > 0) void queue(() => sleep(restMs));
    return task();
  };
  return () => (next ??= queue(run)).finally(takeTurn);
}
