import type { Database } from 'better-sqlite3';
import type { Values } from '../../model/fields.js';
import { sql } from './sql.js';

/** `job` is as a user would write it. */
export interface StoredRecipe {
  readonly name: string;
  readonly job: Values;
}

export function recipes(db: Database): StoredRecipe[] {
  return sql<{ name: string; json: string }>(db, 'SELECT name, json FROM recipes')
    .all()
    .map(({ name, json }) => ({ name, job: JSON.parse(json) as Values }));
}

/** False if there are `most` others already. */
export function putRecipe(db: Database, { name, job }: StoredRecipe, most: number): boolean {
  const put = sql(
    db,
    `REPLACE INTO recipes SELECT :name, :json
     WHERE (SELECT count(*) FROM recipes WHERE name <> :name) < :most`,
  );
  return put.run({ name, json: JSON.stringify(job), most }).changes > 0;
}

/** Null if there is none of that name. */
export function deleteRecipe(db: Database, name: string): StoredRecipe | null {
  const row = sql<{ json: string }>(db, 'DELETE FROM recipes WHERE name = ? RETURNING json').get(
    name,
  );
  return row ? { name, job: JSON.parse(row.json) as Values } : null;
}
