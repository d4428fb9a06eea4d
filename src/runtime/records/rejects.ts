import type { Database } from 'better-sqlite3';
import type { Row } from './lists.js';
import { sql } from './sql.js';
import type { Period } from './summary-totals.js';

export interface RejectCount {
  readonly count: number;
  readonly reason: string | null;
}

export type StoredReject = Row & RejectCount;

export function addReject(db: Database, reject: Omit<StoredReject, 'id'>): StoredReject {
  const insert = 'INSERT INTO rejects (time, count, reason) VALUES (:time, :count, :reason)';
  return { id: Number(sql(db, insert).run(reject).lastInsertRowid), ...reject };
}

/** Null if there is no such entry. */
export function deleteReject(db: Database, id: number): StoredReject | null {
  return sql<StoredReject>(db, 'DELETE FROM rejects WHERE id = ? RETURNING *').get(id) ?? null;
}

export function rejectsIn(db: Database, { from, to }: Period): RejectCount[] {
  return sql<RejectCount>(
    db,
    'SELECT reason, sum(count) AS count FROM rejects WHERE time >= ? AND time < ? GROUP BY reason',
  ).all(from, to);
}
