// A store that loses its -wal file goes back to its last checkpoint, and SQLite says nothing. So the
// state file keeps a mark of what was committed, and the store is held against it when it opens.
import type { Database } from 'better-sqlite3';
import type { Text } from '../../model/text.js';
import { storeRolledBack } from './data-loss-messages.js';
import { keepIdsUsed } from './salvage.js';
import { sql } from './sqlite.js';
import { counters, getValue, putValue, storeId } from './values.js';

/** Counts that only grow: the parts, the last id of each table, and the edits of each kind. */
export type CommitMark = Readonly<Record<string, number>>;

export interface Identity {
  readonly storeId: string | null;
  readonly committed?: CommitMark | undefined;
}

export interface Reconciled extends Identity {
  readonly storeId: string;
  /** It is not the store that was expected, nor one that was made from it. */
  readonly isAnother: boolean;
  /** The warnings of losses that nobody has acknowledged, by their codes. */
  readonly warnings: Readonly<Record<string, Text>>;
}

const LOSS_CODES = ['records-salvaged', 'records-rolled-back'] as const;
const TABLES_WITH_IDS = ['cycles', 'stops', 'faults', 'logbook', 'rejects'];

/** The queries that save what a person entered. Those that add no id are counted, under this name. */
export const EDITS: Readonly<Record<string, string | null>> = {
  logWork: null,
  addReject: null,
  putRecipe: 'recipeEdits',
  deleteRecipe: 'recipeEdits',
  deleteReject: 'otherEdits',
  giveReason: 'otherEdits',
  resetTool: 'otherEdits',
};

/** New records would hide a shortfall, so the mark is taken before anything is written. */
const marksAtOpening = new WeakMap<Database, CommitMark>();

export function noteOpening(db: Database): void {
  marksAtOpening.set(db, markOf(db));
}

export function countEdit(db: Database, kind: string): void {
  const edits = editsIn(db);
  putValue(db, 'edits', { ...edits, [kind]: (edits[kind] ?? 0) + 1 });
}

/** `expected` is what this last answered, perhaps in an earlier run. */
export function reconcile(db: Database, expected: Identity): Reconciled {
  const atOpening = marksAtOpening.get(db);
  if (atOpening && expected.committed && expected.storeId === storeId(db)) {
    noteRollback(db, atOpening, expected.committed);
  }
  marksAtOpening.delete(db);

  const warnings = Object.fromEntries(
    LOSS_CODES.flatMap((code) => {
      const words = getValue(db, warningKey(code)) as Text | null;
      return words ? [[code, words]] : [];
    }),
  ) as Reconciled['warnings'];
  const knownIds = [null, storeId(db), getValue(db, 'formerStoreId')];
  // A salvage that loses the store's identity has said so already.
  const isAnother = !knownIds.includes(expected.storeId) && !('records-salvaged' in warnings);
  return { storeId: storeId(db), committed: markOf(db), isAnother, warnings };
}

/** For a store that has gone back in time, whose next ids may have been sent over MQTT already. */
export function renewIdentity(db: Database): void {
  putValue(db, 'formerStoreId', storeId(db));
  db.exec(`REPLACE INTO keyValues VALUES ('storeId', json_quote(lower(hex(randomblob(8)))))`);
}

export function keepWarning(db: Database, code: (typeof LOSS_CODES)[number], words: Text): void {
  putValue(db, warningKey(code), words);
}

export function warningKey(code: string): string {
  return `warning/${code}`;
}

function noteRollback(db: Database, found: CommitMark, committed: CommitMark): void {
  const missing = Object.entries(committed)
    .map(([kind, count]) => [kind, count - (found[kind] ?? 0)] as const)
    .filter(([, count]) => count > 0);
  if (missing.length === 0) return;
  db.transaction(() => {
    keepWarning(db, 'records-rolled-back', storeRolledBack(db.name, missing));
    for (const table of TABLES_WITH_IDS) keepIdsUsed(db, table, committed[table] ?? 0);
    renewIdentity(db);
  }).immediate();
}

function markOf(db: Database): CommitMark {
  const lastIds = sql<[string, number]>(db, 'SELECT name, seq FROM sqlite_sequence').raw().all();
  return { parts: counters(db).lifetimeParts, ...Object.fromEntries(lastIds), ...editsIn(db) };
}

function editsIn(db: Database): CommitMark {
  return (getValue(db, 'edits') ?? {}) as CommitMark;
}
