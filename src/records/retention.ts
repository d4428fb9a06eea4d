import type { Database } from 'better-sqlite3';
import { DAY_MS } from '../core/units.js';
import { idsBetween, LISTS, type List } from './lists.js';
import { QUARTER_MS, quarterOf } from './schema.js';
import { sql } from './sql.js';

/** Rows deleted from a list in one go, so that no other query waits long. */
const SLICE = 1000;

/** Deletes a slice of what is over the count. */
export function trim(db: Database, keep: number): void {
  for (const list of LISTS) deleteBelow(db, list, lastIdOf(db, list) - keep + 1);
}

/** Deletes a slice of what is too old or over the count, and says whether there may be more. */
export function expire(db: Database, days: number, keep: number, now: number): boolean {
  const commit = db.transaction(() => {
    const cutoff = cutoffOf(db, days, now);
    const deleted = LISTS.map((list) => {
      const nextId = lastIdOf(db, list) + 1;
      const count = deleteBelow(db, list, Math.max(nextId - keep, keptFrom(list, nextId)));
      sql(
        db,
        `DELETE FROM spans WHERE list = ? AND lastId < coalesce((SELECT min(id) FROM ${list}), ?)`,
      ).run(list, nextId);
      return count;
    });
    return deleted.includes(SLICE);

    // Age goes by position: a row with a wrong date stays as long as its neighbours.
    function keptFrom(list: List, nextId: number): number {
      if (cutoff === null) return 0;
      const recent = idsBetween(db, list, cutoff, now).firstId;
      return recent ?? idsBetween(db, list, cutoff).firstId ?? nextId;
    }
  });
  return commit.immediate();
}

/** Only days on which cutpress ran count, so a date that jumps years ahead costs one day. */
function cutoffOf(db: Database, days: number, now: number): number | null {
  const oldest = sql<{ day: number }>(
    db,
    `SELECT DISTINCT quarter / ${DAY_MS / QUARTER_MS} AS day FROM quarters
     WHERE quarter < ? ORDER BY quarter DESC LIMIT 1 OFFSET ?`,
  ).get(quarterOf(now - (now % DAY_MS)), days - 1);
  return oldest ? oldest.day * DAY_MS : null;
}

function lastIdOf(db: Database, list: List): number {
  return sql<{ id: number | null }>(db, `SELECT max(id) AS id FROM ${list}`).get()?.id ?? 0;
}

function deleteBelow(db: Database, list: List, id: number): number {
  const slice = `SELECT id FROM ${list} WHERE id < ? ORDER BY id LIMIT ${SLICE}`;
  if (list === 'stops') sql(db, `DELETE FROM stopTimes WHERE stopId IN (${slice})`).run(id);
  return sql(db, `DELETE FROM ${list} WHERE id IN (${slice})`).run(id).changes;
}
