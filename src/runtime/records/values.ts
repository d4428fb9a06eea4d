// The store's lifetime counters, and its table of keys and values.
import type { Database } from 'better-sqlite3';
import { sql } from './sqlite.js';

export interface Counters {
  readonly lifetimeParts: number;
  readonly lifetimeRunMs: number;
  readonly toolParts: number;
  /** The time in ms since 1970, or null if the tool counter was never reset. */
  readonly toolResetTime: number | null;
}

export function counters(db: Database): Counters {
  return sql(db, 'SELECT * FROM counters').get() as Counters;
}

export function resetTool(db: Database, time: number): Counters {
  sql(db, 'UPDATE counters SET toolParts = 0, toolResetTime = ?').run(time);
  return counters(db);
}

/** Null if the key has no value. */
export function getValue(db: Database, key: string): unknown {
  const row = sql<{ json: string }>(db, 'SELECT json FROM keyValues WHERE key = ?').get(key);
  return row ? JSON.parse(row.json) : null;
}

/** The rest of each key that begins with `prefix`, in alphabetical order. */
export function keysUnder(db: Database, prefix: string): string[] {
  const rows = sql<{ key: string }>(db, 'SELECT key FROM keyValues WHERE instr(key, ?) = 1');
  return rows
    .all(prefix)
    .map(({ key }) => key.slice(prefix.length))
    .sort();
}

/** `value` is anything that JSON can hold. */
export function putValue(db: Database, key: string, value: unknown): void {
  sql(db, 'REPLACE INTO keyValues VALUES (?, ?)').run(key, JSON.stringify(value));
}

/** A random id, made with the store. Together with a row's id, it names that row for ever. */
export function storeId(db: Database): string {
  return getValue(db, 'storeId') as string;
}
