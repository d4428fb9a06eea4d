// Checks the computer's date against the build and the store, because a Pi has no clock battery.
import type { Database } from 'better-sqlite3';
import { DAY_MS, MINUTE_MS } from '../../model/numbers.js';
import { text, type Text } from '../../model/text.js';
import { builtTime } from '../../config/package.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { QUARTER_MS, QUARTERS_A_DAY, quarterOf } from './schema.js';
import { FAR, sql } from './sqlite.js';
import { getValue, putValue } from './values.js';
import { localTime } from './calendar.js';

/** A time server may step the clock back a little, which does not make the date suspect. */
const CLOCK_TOLERANCE_MS = MINUTE_MS;
/** A clock that was never set gives an earlier date, such as 1970 or 2000. */
const UNSET_BEFORE = Date.UTC(2020, 0, 1);
const CODE = 'clock-wrong';

interface Lag {
  /** The UTC days on which cutpress has run with a date before its newest record. */
  readonly days: readonly number[];
  /** Records from this quarter on were made under a date that was too late. */
  readonly misdatedFrom: number | null;
}

/**
 * The time of the newest record, if that is after `now`. Either date may be the wrong one. Once the
 * present date has been in use on more days than the later date, the later is disregarded.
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
  // Allow two days, because the first and the last of `days` may each be only minutes long.
  const isOutlasted = days.length > ahead.days + 2;
  const next = isOutlasted ? { days: [], misdatedFrom: ahead.first } : { days, misdatedFrom };
  if (JSON.stringify(next) !== JSON.stringify(lag)) putValue(db, 'clockLag', next);
  return next.days.length > 0 ? ahead.last * QUARTER_MS : null;
}

/** Call for a new store. A store dated before its release was built has a wrong first date. */
export function noteWrongStart(db: Database, builtTime: number): void {
  const createdTime = getValue(db, 'createdTime') as number;
  if (createdTime < builtTime - CLOCK_TOLERANCE_MS) putValue(db, 'misdatedBefore', builtTime);
}

/** Rows dated before the returned time were written before the clock was set. */
export function earliestTrueTime(db: Database): number {
  return (getValue(db, 'misdatedBefore') as number | null) ?? UNSET_BEFORE;
}

/** The plausible times at which the records began, likeliest first. */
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

/** Warns while the computer's date is suspect. */
export class ClockCheck {
  private readonly builtTime = builtTime();
  /** The date less the monotonic time, which changes only when the date is set. */
  private offsetMs = Date.now() - performance.now();

  constructor(
    private readonly proxy: MachineProxy,
    private readonly recordAfter: (now: number) => Promise<number | null>,
  ) {}

  /** Whether the date was set since the last call. */
  hasJumped(): boolean {
    const before = this.offsetMs;
    this.offsetMs = Date.now() - performance.now();
    return Math.abs(this.offsetMs - before) > CLOCK_TOLERANCE_MS;
  }

  /** Raises or withdraws the warning. Rejects if the check needs the store and the store fails. */
  async isSuspect(now: number): Promise<boolean> {
    const warning = await this.warningAt(now);
    this.proxy.warn(CODE, warning);
    return warning !== null;
  }

  private async warningAt(now: number): Promise<Text | null> {
    if (now < this.builtTime - CLOCK_TOLERANCE_MS) {
      const built = localTime(this.builtTime).slice(0, 16);
      return dateIsBefore(text(`cutpress was built, on ${built}`, `la de cutpress, ${built}`));
    }
    const newest = await this.recordAfter(now);
    if (newest === null) return null;
    const time = localTime(newest).slice(0, 16);
    return dateIsBefore(text(`its newest record, of ${time}`, `la de su último registro, ${time}`));
  }
}

function dateIsBefore(what: Text): Text {
  return text(
    `This computer's date is before ${what.en}. Check the date: connect it to a time server, or set it by hand. Until then no record is deleted by age, and reports and the maintenance schedule may be wrong.`,
    `La fecha de este equipo es anterior a ${what.es}. Revise la fecha: conéctelo a un servidor de hora o ajústela a mano. Mientras tanto no se borra ningún registro por antigüedad, y los informes y el plan de mantenimiento pueden estar mal.`,
  );
}
