import type { Database } from 'better-sqlite3';
import { sum } from '../../model/numbers.js';
import { HOUR_MS, MINUTE_MS } from '../../model/units.js';
import { midnight } from './calendar.js';
import { rejectsIn, type RejectCount } from './rejects.js';
import { reasonsIn, type Reason } from './summary-reasons.js';
import { addedUp, totalsIn, type Period, type Totals } from './summary-totals.js';

/** Three days, one of which may be the long one when the clocks go back. */
const HOURLY_UP_TO_MS = 73 * HOUR_MS;

export interface StoredSummary {
  /** From the first of the periods to the last. */
  readonly period: Period;
  /** How much of them has passed. */
  readonly elapsedMs: number;
  readonly totals: Totals;
  readonly reasons: readonly Reason[];
  readonly rejects: readonly RejectCount[];
  readonly per: 'hour' | 'day';
  readonly series: readonly (Totals & Period)[];
}

/**
 * Reads the quarter-hour totals, and single rows only where a period cuts a quarter. The periods
 * are in order, and do not overlap. Shifts are not divided at midnight.
 */
export function summary(
  db: Database,
  periods: readonly Period[],
  now: number,
  areShifts = false,
): StoredSummary {
  const period = { from: periods[0]?.from ?? now, to: periods.at(-1)?.to ?? now };
  const per = period.to - period.from > HOURLY_UP_TO_MS ? 'day' : 'hour';
  const pieces = areShifts && per === 'day' ? periods : periods.flatMap((one) => slices(one, per));
  const series = pieces.map((slice) => ({ ...slice, ...totalsIn(db, slice, now) }));
  const totals = addedUp(series);
  const { reasons, isExact } = reasonsIn(db, periods, now);
  return {
    period,
    elapsedMs: sum(periods.map(({ from, to }) => Math.max(0, Math.min(to, now) - from))),
    totals: { ...totals, isExact: totals.isExact && isExact },
    reasons,
    rejects: ranked(periods.flatMap((one) => rejectsIn(db, one))),
    per,
    series,
  };
}

/** The period, divided at each local hour or midnight. */
function slices({ from, to }: Period, per: StoredSummary['per']): Period[] {
  const all: Period[] = [];
  for (let start = from; start < to;) {
    const end = Math.min(to, per === 'day' ? midnight(start, 1) : nextHour(start));
    all.push({ from: start, to: end });
    start = end;
  }
  return all;
}

function nextHour(time: number): number {
  const local = time - new Date(time).getTimezoneOffset() * MINUTE_MS;
  return time + (Math.floor(local / HOUR_MS) + 1) * HOUR_MS - local;
}

function ranked(rejects: readonly RejectCount[]): RejectCount[] {
  const counts = new Map<string | null, number>();
  for (const { reason, count } of rejects) counts.set(reason, (counts.get(reason) ?? 0) + count);
  return [...counts]
    .map(([reason, count]) => ({ reason, count }))
    .sort((a, b) => b.count - a.count);
}
