// Why the machine stood still in some periods: how often, and for how long.
import type { Database } from 'better-sqlite3';
import { text, type Text } from '../../model/text.js';
import type { Cause } from './losses.js';
import { sql } from './sql.js';
import { lossesIn, stopsIn, type Period } from './summary-totals.js';

/** `count` is of those that began in the periods. A fault has its `cause` while its row is kept. */
export interface Reason extends Cause {
  cause: Text | null;
  count: number;
  ms: number;
}

/** Most frequent first. */
export function reasonsIn(
  db: Database,
  periods: readonly Period[],
  now: number,
): { reasons: Reason[]; isExact: boolean } {
  const all = new Map<string, Reason>();
  const at = (kind: Cause['kind'], reason: string): Reason => {
    const key = `${kind} ${reason}`;
    const found = all.get(key) ?? { kind, reason, cause: null, count: 0, ms: 0 };
    all.set(key, found);
    return found;
  };
  // A stop for a fault is listed under its code. It stays a plain `fault` once that has expired.
  const ofStop = (reason: string): Reason => at(reason === 'fault' ? 'fault' : 'stop', reason);

  let isExact = true;
  for (const period of periods) {
    const stops = stopsIn(db, period, now);
    isExact &&= stops.isExact;
    for (const { reason, count } of stops.counts) ofStop(reason).count += count;
    for (const { code, count } of faultsIn(db, period)) {
      at('fault', code).count += count;
      ofStop('fault').count -= count;
    }
    for (const { reason, given, count } of givenIn(db, period)) {
      at('given', given).count += count;
      if (reason !== 'fault') ofStop(reason).count -= count;
    }
    for (const { kind, reason, ms } of lossesIn(db, period, now)) at(kind, reason).ms += ms;
  }

  const reasons = [...all.values()]
    .map((one) => ({ ...one, count: Math.max(0, Math.round(one.count)) }))
    .filter(({ count, ms }) => count > 0 || ms >= 1)
    .map((one) => ({
      ...one,
      cause: one.kind === 'fault' ? causeOf(db, one.reason, periods) : null,
    }))
    .sort((a, b) => b.count - a.count || (a.reason < b.reason ? -1 : 1));
  return { reasons, isExact };
}

function faultsIn(db: Database, { from, to }: Period): { code: string; count: number }[] {
  return sql<{ code: string; count: number }>(
    db,
    'SELECT code, count(*) AS count FROM faults WHERE time >= ? AND time < ? GROUP BY code',
  ).all(from, to);
}

function givenIn(db: Database, { from, to }: Period): Given[] {
  return sql<Given>(
    db,
    `SELECT reason, given, count(*) AS count FROM stops
     WHERE given IS NOT NULL AND time >= ? AND time < ? GROUP BY reason, given`,
  ).all(from, to);
}

interface Given {
  readonly reason: string;
  readonly given: string;
  readonly count: number;
}

/** The latest wording up to the end of the periods. */
function causeOf(db: Database, code: string, periods: readonly Period[]): Text | null {
  const row = sql<Record<'causeEn' | 'causeEs', string>>(
    db,
    'SELECT causeEn, causeEs FROM faults WHERE code = ? AND time < ? ORDER BY time DESC LIMIT 1',
  ).get(code, periods.at(-1)?.to);
  return row ? text(row.causeEn, row.causeEs) : null;
}
