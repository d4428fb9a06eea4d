// What the store can tell about the computer's date. A Pi has no clock battery.
import type { Database } from 'better-sqlite3';
import { DAY_MS, MINUTE_MS } from '../../model/units.js';
import { QUARTER_MS, QUARTERS_A_DAY, quarterOf } from './schema.js';
import { sql } from './sql.js';
import { getValue, putValue } from './values.js';

/** A time server may step the clock back by a little, which is no reason to doubt it. */
export const CLOCK_TOLERANCE_MS = MINUTE_MS;
/** A clock that was never set gives a date before this, such as 1970 or 2000. */
const UNSET_BEFORE = Date.UTC(2020, 0, 1);
const FAR = Number.MAX_SAFE_INTEGER;

interface Lag {
  /** The UTC days on which cutpress has run with a date before its newest record. */
  readonly days: readonly number[];
  /** Records from this quarter on were made under a date that was too late. */
  readonly misdatedFrom: number | null;
}

/**
 * The time of the newest record, if that is after `now`. Either date may be the wrong one. Once
 * the present date has been in use on more days than the later one was, the later is disregarded.
 */
export function recordAfter(db: Database, now: number): number | null {
  const from = quarterOf(now + CLOCK_TOLERANCE_MS) + 1;
  const lag = (getValue(db, 'clockLag') ?? { days: [], misdatedFrom: null }) as Lag;
  const misdatedFrom = (lag.misdatedFrom ?? 0) >= from ? lag.misdatedFrom : null;
  const ahead = sql(
    db,
    `SELECT min(quarter) AS first, max(quarter) AS last,
       count(DISTINCT quarter / ${QUARTERS_A_DAY}) AS days
     FROM quarters WHERE quarter >= ? AND quarter < ?`,
  ).get(from, misdatedFrom ?? FAR) as Record<'first' | 'last' | 'days', number>;

  const days = ahead.days === 0 ? [] : [...new Set([...lag.days, Math.floor(now / DAY_MS)])];
  // The first and the last of those days may each be only minutes long.
  const isOutlasted = days.length > ahead.days + 2;
  const next = isOutlasted ? { days: [], misdatedFrom: ahead.first } : { days, misdatedFrom };
  if (JSON.stringify(next) !== JSON.stringify(lag)) putValue(db, 'clockLag', next);
  return next.days.length > 0 ? ahead.last * QUARTER_MS : null;
}

/** Call for a new store. One that is made before its release was built has a wrong first date. */
export function noteWrongStart(db: Database, builtTime: number): void {
  const createdTime = getValue(db, 'createdTime') as number;
  if (createdTime < builtTime - CLOCK_TOLERANCE_MS) putValue(db, 'misdatedBefore', builtTime);
}

/** What the store holds from before this time was written before the clock was set. */
export function earliestTrueTime(db: Database): number {
  return (getValue(db, 'misdatedBefore') as number | null) ?? UNSET_BEFORE;
}

/** When the records began, going by the first dates that can be true. The likeliest comes first. */
export function startTimes(db: Database): number[] {
  const earliest = earliestTrueTime(db);
  const createdTime = getValue(db, 'createdTime') as number;
  const first = sql<{ quarter: number }>(
    db,
    'SELECT quarter FROM quarters WHERE quarter >= ? ORDER BY quarter LIMIT 1',
  ).get(quarterOf(earliest));
  return [
    ...(createdTime >= earliest ? [createdTime] : []),
    ...(first ? [first.quarter * QUARTER_MS] : []),
  ];
}
