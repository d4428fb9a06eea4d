import type { Trace } from '../../runtime/api/index.js';

/** The part of a trace that is on the screen. */
export interface Sight {
  readonly fromMs: number;
  readonly toMs: number;
}

/** A stretch of time in which a signal kept one level. */
export interface Stretch {
  readonly fromMs: number;
  readonly toMs: number;
  readonly isHigh: boolean;
}

/** The signal between two times. Time before the trace begins is left empty, as it is not known. */
export function stretchesOf(trace: Trace, signal: string, fromMs: number, toMs: number): Stretch[] {
  const changes = trace.changes.filter((change) => change.signal === signal && change.ms <= toMs);
  return changes.flatMap(({ ms, value }, index) => {
    const nextMs = changes[index + 1]?.ms ?? toMs;
    return nextMs <= fromMs ? [] : [{ fromMs: Math.max(ms, fromMs), toMs: nextMs, isHigh: value }];
  });
}

/** The steps between two times, each with its own part of that time. */
export function staysOf({ steps }: Trace, { fromMs, toMs }: Sight): (Sight & { step: string })[] {
  return steps.flatMap(({ ms, step }, index) => {
    const nextMs = Math.min(steps[index + 1]?.ms ?? toMs, toMs);
    return ms > toMs || nextMs <= fromMs
      ? []
      : { fromMs: Math.max(ms, fromMs), toMs: nextMs, step };
  });
}

/** The whole multiples of `stepMs` between two times. */
export function ticksOf(fromMs: number, toMs: number, stepMs: number): number[] {
  const first = Math.ceil(fromMs / stepMs);
  const length = Math.floor(toMs / stepMs) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * stepMs);
}
