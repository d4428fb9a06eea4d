import type { Database, Statement } from 'better-sqlite3';

const prepared = new WeakMap<Database, Map<string, Statement>>();

/** A statement, prepared once. Values go in parameters, never in `source`. */
export function sql<Row = unknown>(db: Database, source: string): Statement<unknown[], Row> {
  const statements = prepared.get(db) ?? new Map<string, Statement>();
  const statement = statements.get(source) ?? db.prepare(source);
  prepared.set(db, statements.set(source, statement));
  return statement as Statement<unknown[], Row>;
}
