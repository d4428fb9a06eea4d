// Assigns each millisecond of downtime to one reason. The summary serves the totals as `losses`.
import type { Database } from 'better-sqlite3';
import type { StoredStop } from './lists.js';
import { quarterOf } from './schema.js';
import { sql } from './sqlite.js';

/** A stop reason of the machine's own, a fault's code, or a reason that the operator gave. */
export interface Cause {
  readonly kind: 'stop' | 'fault' | 'given';
  readonly reason: string;
}

/** The reason to which an entry's idle and faulted time is assigned. */
export interface DowntimeReason {
  /** The code of the latched fault, if any. */
  readonly code: string | null;
  /** The reason for being idle. Null assigns the idle time to the last stop. */
  readonly idleAs: string | null;
}

export function addDowntime(
  db: Database,
  time: number,
  { idleMs, faultMs }: Record<'idleMs' | 'faultMs', number>,
  { code, idleAs }: DowntimeReason,
): void {
  if (idleMs + faultMs === 0) return;
  const quarter = quarterOf(time);
  const last = sql<StoredStop>(db, 'SELECT * FROM stops ORDER BY id DESC LIMIT 1');
  const stop = idleAs === null ? last.get() : undefined;
  // Fault time belongs to the stop only if that fault caused it, and not if it came at rest.
  const ownMs = stop && stop.code === code ? faultMs : 0;
  addToQuarter(db, quarter, { kind: 'fault', reason: code ?? 'fault' }, faultMs - ownMs);
  if (!stop) {
    addToQuarter(db, quarter, { kind: 'stop', reason: idleAs ?? 'not recorded' }, idleMs);
    return;
  }
  addToQuarter(db, quarter, causeOf(stop), idleMs + ownMs);
  sql(
    db,
    'INSERT INTO stopTimes VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET ms = ms + excluded.ms',
  ).run(stop.id, quarter, idleMs + ownMs);
  sql(db, 'UPDATE stops SET durationMs = durationMs + ? WHERE id = ?').run(
    idleMs + faultMs,
    stop.id,
  );
}

/** Moves a stop's time to the reason that the operator gives. Null if there is no such stop. */
export function giveReason(db: Database, id: number, given: string): StoredStop | null {
  const commit = db.transaction(() => {
    const stop = sql<StoredStop>(db, 'SELECT * FROM stops WHERE id = ?').get(id);
    if (!stop) return null;
    const times = sql<Record<'quarter' | 'ms', number>>(
      db,
      'SELECT quarter, ms FROM stopTimes WHERE stopId = ?',
    );
    for (const { quarter, ms } of times.all(id)) {
      addToQuarter(db, quarter, causeOf(stop), -ms);
      addToQuarter(db, quarter, { kind: 'given', reason: given }, ms);
    }
    sql(db, 'UPDATE stops SET given = ? WHERE id = ?').run(given, id);
    return { ...stop, given };
  });
  return commit.immediate();
}

function causeOf({ reason, code, given }: StoredStop): Cause {
  if (given !== null) return { kind: 'given', reason: given };
  return code === null ? { kind: 'stop', reason } : { kind: 'fault', reason: code };
}

function addToQuarter(db: Database, quarter: number, { kind, reason }: Cause, ms: number): void {
  if (ms === 0) return;
  sql(
    db,
    'INSERT INTO quarterLosses VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET ms = ms + excluded.ms',
  ).run(quarter, kind, reason, ms);
}
