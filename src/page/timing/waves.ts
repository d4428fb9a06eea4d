import { fromTo } from '../../model/numbers.js';
import type { Trace } from '../../runtime/api/index.js';

/** The part of a trace that is on the screen. */
export interface TimeWindow {
  readonly fromMs: number;
  readonly toMs: number;
}

/** An interval in which a signal kept one level. */
export interface LevelInterval extends TimeWindow {
  readonly isHigh: boolean;
}

/** Returns a signal's levels between two times. Unknown time before the trace is left empty. */
export function levelIntervalsOf(
  trace: Trace,
  signal: string,
  fromMs: number,
  toMs: number,
): LevelInterval[] {
  const changes = trace.changes.filter((change) => change.signal === signal && change.ms <= toMs);
  return changes.flatMap(({ ms, value }, index) => {
    const nextMs = changes[index + 1]?.ms ?? toMs;
    return nextMs <= fromMs ? [] : [{ fromMs: Math.max(ms, fromMs), toMs: nextMs, isHigh: value }];
  });
}

/** Returns a number's values in the window. Null is a time in which it could not be read. */
export function valueIntervalsOf(
  { values = [] }: Trace,
  signal: string,
  { fromMs, toMs }: TimeWindow,
): (TimeWindow & { value: number | null })[] {
  const changes = values.filter((change) => change.signal === signal && change.ms <= toMs);
  return changes.flatMap(({ ms, value }, index) => {
    const nextMs = changes[index + 1]?.ms ?? toMs;
    return nextMs <= fromMs ? [] : { fromMs: Math.max(ms, fromMs), toMs: nextMs, value };
  });
}

/** Returns the interval of each step that was active in the window, clipped to the window. */
export function stepIntervalsOf(
  { steps }: Trace,
  { fromMs, toMs }: TimeWindow,
): (TimeWindow & { step: string })[] {
  return steps.flatMap(({ ms, step }, index) => {
    const nextMs = Math.min(steps[index + 1]?.ms ?? toMs, toMs);
    return ms > toMs || nextMs <= fromMs
      ? []
      : { fromMs: Math.max(ms, fromMs), toMs: nextMs, step };
  });
}

/** Returns the whole multiples of `stepMs` between two times. */
export function ticksOf(fromMs: number, toMs: number, stepMs: number): number[] {
  return fromTo(Math.ceil(fromMs / stepMs), Math.floor(toMs / stepMs)).map((n) => n * stepMs);
}
