import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Database } from 'better-sqlite3';
import { codeOf, reasonOf } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';
import { MB, MINUTE_MS } from '../../model/numbers.js';
import { builtTime } from '../../config/package.js';
import { noteWrongStart } from './clock.js';
import { QUERIES, type QueryName } from './queries.js';
import { countEdit, EDITS, noteOpening } from './store-identity.js';
import { FORMAT_VERSION, migrate, versionOf } from './schema.js';
import { loadDriver } from './sqlite.js';
import { finishRepair, repair } from './store-repair.js';
import { StoreFailure, type FailureKind } from './store-failure.js';
import { asIfWritten, type Batch } from './write.js';

export interface Question {
  readonly name: QueryName;
  readonly args: readonly unknown[];
  /** Entries that are not committed yet, which the answer is to include. */
  readonly pending?: Batch | undefined;
}

export type Answer =
  | { readonly type: 'value'; readonly value: unknown; readonly wasRepaired?: true }
  | { readonly type: 'failure'; readonly kind: FailureKind; readonly message: Text }
  | { readonly type: 'query-error'; readonly message: Text };

const LOCK_WAIT_MS = 2000;
/** A repair copies the whole store, so it is not repeated at once if it fails or damage returns. */
const REPAIR_EVERY_MS = MINUTE_MS;
/** Checking a larger store would delay start-up. Its damage shows when the pages are read. */
const CHECKED_UP_TO_BYTES = 16 * MB;
const KINDS: readonly (readonly [RegExp, FailureKind])[] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'full'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'damaged'],
  [/^SQLITE_(BUSY|LOCKED|PROTOCOL)/, 'busy'],
  [/^(SQLITE_(IOERR|READONLY|CANTOPEN|PERM)|E[A-Z]+$)/, 'unwritable'],
];

/** The SQLite file. It is opened on demand, so every query also retries a failed open. */
export class Store {
  private open: { readonly db: Database; readonly inode: number | undefined } | null = null;
  private repairedAtMs = -Infinity;
  /** Why the last repair failed, if it did. */
  private repairFailure: StoreFailure | null = null;

  /** `progress` is called now and then during a repair, which can take minutes. */
  constructor(
    private readonly file: string,
    private readonly progress: () => void = () => undefined,
  ) {}

  answer(question: Question): Answer {
    const answer = this.attempt(question);
    if (answer.type !== 'failure' || answer.kind !== 'damaged') return answer;
    if (performance.now() - this.repairedAtMs >= REPAIR_EVERY_MS) {
      this.repair();
      const again = this.repairFailure ? null : this.attempt(question);
      if (again) return again.type === 'value' ? { ...again, wasRepaired: true } : again;
    }
    return this.repairFailure ? answerOf(this.repairFailure) : answer;
  }

  close(): void {
    this.open?.db.close();
    this.open = null;
  }

  private attempt({ name, args, pending }: Question): Answer {
    try {
      const db = this.database();
      const query = QUERIES[name] as (db: Database, ...args: readonly unknown[]) => unknown;
      const run = (): unknown => query(db, ...args);
      if (pending) return { type: 'value', value: asIfWritten(db, pending, run) };
      const editKind = EDITS[name];
      if (!editKind) return { type: 'value', value: run() };
      const edit = db.transaction(() => {
        countEdit(db, editKind);
        return run();
      });
      return { type: 'value', value: edit.immediate() };
    } catch (error) {
      // SQLite falls back to read-only, and stays so until the file is opened again.
      if (codeOf(error)?.startsWith('SQLITE_READONLY')) this.close();
      const failure = failureOf(error);
      return failure ? answerOf(failure) : { type: 'query-error', message: reasonOf(error) };
    }
  }

  private repair(): void {
    this.repairFailure = null;
    try {
      this.close();
      repair(this.file, this.progress);
    } catch (error) {
      this.repairFailure = failureOf(error) ?? new StoreFailure('damaged', reasonOf(error));
    }
    this.repairedAtMs = performance.now();
  }

  private database(): Database {
    // Writes to a file that was moved or deleted would succeed, and be lost.
    if (this.open && this.open.inode !== this.inode()) this.close();
    if (this.open) return this.open.db;
    finishRepair(this.file);
    this.open = { db: openDatabase(this.file), inode: this.inode() };
    return this.open.db;
  }

  private inode(): number | undefined {
    return statSync(this.file, { throwIfNoEntry: false })?.ino;
  }
}

export function openDatabase(file: string): Database {
  const Driver = loadDriver();
  mkdirSync(dirname(file), { recursive: true });
  const db = new Driver(file, { timeout: LOCK_WAIT_MS });
  try {
    const version = versionOf(db);
    if (statSync(file).size <= CHECKED_UP_TO_BYTES) requireSound(db, 'quick_check');
    db.pragma('journal_mode = WAL');
    // With less than FULL, a power cut could take back what a reader has seen.
    db.pragma('synchronous = FULL');
    db.pragma('cache_size = -1000');
    db.pragma('journal_size_limit = 4194304');
    if (version < FORMAT_VERSION) {
      migrate(db);
      if (version === 0) noteWrongStart(db, builtTime());
      // The store's identity must not depend on the -wal file, or its loss would hide whose it was.
      db.pragma('wal_checkpoint(TRUNCATE)');
    }
    // A read must not write to disk, so sorts and the pages of `asIfWritten` stay in memory.
    db.pragma('temp_store = MEMORY');
    db.pragma('cache_spill = OFF');
    noteOpening(db);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

export function requireSound(db: Database, check: 'quick_check' | 'integrity_check'): void {
  if (db.pragma(`${check}(1)`, { simple: true }) === 'ok') return;
  throw new StoreFailure(
    'damaged',
    text("it fails SQLite's check", 'no supera la revisión de SQLite'),
  );
}

export function failureOf(error: unknown): StoreFailure | null {
  if (error instanceof StoreFailure) return error;
  // All the JSON that queries parse was written by cutpress, so the disk has garbled it.
  if (error instanceof SyntaxError) return new StoreFailure('damaged', reasonOf(error));
  const [, kind] = KINDS.find(([codes]) => codes.test(codeOf(error) ?? '')) ?? [];
  return kind ? new StoreFailure(kind, reasonOf(error)) : null;
}

function answerOf({ kind, words }: StoreFailure): Answer {
  return { type: 'failure', kind, message: words };
}
