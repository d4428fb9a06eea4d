// Puts each millisecond in which the machine did not run down to one reason.
import type { Database } from 'better-sqlite3';
import type { StoredStop } from './lists.js';
import { quarterOf } from './schema.js';
import { sql } from './sqlite.js';

/** A reason of the machine's own, the code of a fault, or what the operator said. */
export interface Cause {
  readonly kind: 'stop' | 'fault' | 'given';
  readonly reason: string;
}

/** What the time at rest in an entry was spent on. */
export interface Standstill {
  /** The fault that was latched. */
  readonly code: string | null;
  /** The reason for being idle. Null for the last stop. */
  readonly idleAs: string | null;
}

export function addLosses(
  db: Database,
  time: number,
  { idleMs, faultMs }: Record<'idleMs' | 'faultMs', number>,
  { code, idleAs }: Standstill,
): void {
  if (idleMs + faultMs === 0) return;
  const quarter = quarterOf(time);
  const last = sql<StoredStop>(db, 'SELECT * FROM stops ORDER BY id DESC LIMIT 1');
  const stop = idleAs === null ? last.get() : undefined;
  // A fault that came at rest has its own time, whatever the stop was for.
  const ownMs = stop && stop.code === code ? faultMs : 0;
  lose(db, quarter, { kind: 'fault', reason: code ?? 'fault' }, faultMs - ownMs);
  if (!stop) {
    lose(db, quarter, { kind: 'stop', reason: idleAs ?? 'not recorded' }, idleMs);
    return;
  }
  lose(db, quarter, causeOf(stop), idleMs + ownMs);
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
      lose(db, quarter, causeOf(stop), -ms);
      lose(db, quarter, { kind: 'given', reason: given }, ms);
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

function lose(db: Database, quarter: number, { kind, reason }: Cause, ms: number): void {
  if (ms === 0) return;
  sql(
    db,
    'INSERT INTO quarterLosses VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET ms = ms + excluded.ms',
  ).run(quarter, kind, reason, ms);
}
