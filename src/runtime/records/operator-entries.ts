import type { Database } from 'better-sqlite3';
import type { Recipe } from '../api/job.js';
import { sql } from './sqlite.js';
import type { Row } from './lists.js';
import type { Period } from './summary-totals.js';

type RecipeRow = Record<'name' | 'json', string>;

function recipeOf({ name, json }: RecipeRow): Recipe {
  return { name, job: JSON.parse(json) as Recipe['job'] };
}

export function recipes(db: Database): Recipe[] {
  return sql<RecipeRow>(db, 'SELECT name, json FROM recipes').all().map(recipeOf);
}

/** Saves a recipe. Returns false if there are `most` other recipes already. */
export function putRecipe(db: Database, { name, job }: Recipe, most: number): boolean {
  const put = sql(
    db,
    `REPLACE INTO recipes SELECT :name, :json
     WHERE (SELECT count(*) FROM recipes WHERE name <> :name) < :most`,
  );
  return put.run({ name, json: JSON.stringify(job), most }).changes > 0;
}

/** Returns the deleted recipe, or null if there is none of that name. */
export function deleteRecipe(db: Database, name: string): Recipe | null {
  const row = sql<RecipeRow>(db, 'DELETE FROM recipes WHERE name = ? RETURNING *').get(name);
  return row ? recipeOf(row) : null;
}

export interface RejectCount {
  readonly count: number;
  readonly reason: string | null;
}

type StoredReject = Row & RejectCount;

export function addReject(db: Database, reject: Omit<StoredReject, 'id'>): StoredReject {
  const insert = 'INSERT INTO rejects (time, count, reason) VALUES (:time, :count, :reason)';
  return { id: Number(sql(db, insert).run(reject).lastInsertRowid), ...reject };
}

/** Returns the deleted entry, or null if there is no such entry. */
export function deleteReject(db: Database, id: number): StoredReject | null {
  return sql<StoredReject>(db, 'DELETE FROM rejects WHERE id = ? RETURNING *').get(id) ?? null;
}

export function rejectsIn(db: Database, { from, to }: Period): RejectCount[] {
  return sql<RejectCount>(
    db,
    'SELECT reason, sum(count) AS count FROM rejects WHERE time >= ? AND time < ? GROUP BY reason',
  ).all(from, to);
}
