// Reads the rows of a damaged table that SQLite can still reach. A sequential read ends at a
// damaged page, but a search by key can land beyond it, so reading resumes from there.
import type { Database } from 'better-sqlite3';
import { codeOf } from '../../model/errors.js';
import { FAR, sql } from './sqlite.js';

/** A stride over unreadable keys is this share of the gap so far, so any gap is soon crossed. */
const STRIDE_SHARE = 1 / 64;

export interface Table {
  readonly name: string;
  /** The integer column by which the table is ordered, or which begins its key. */
  readonly key: string;
  readonly columns: readonly string[];
}

/** The keys between which rows may be missing. */
export interface Gap {
  readonly afterKey: number;
  readonly beyondKey: number;
}

/** One pass over readable pages. */
interface Pass {
  readonly startKey: number;
  /** The key of the last row that was taken. */
  readonly lastKey: number | null;
  /** The pass reached its end without meeting damage. */
  readonly isWhole: boolean;
}

/**
 * Passes `take` each readable row, some perhaps twice. `take` returns false for a garbled row. The
 * returned gap spans all of the damage, and is null if there is none.
 */
export function readRows(
  db: Database,
  { name, key, columns }: Table,
  take: (values: unknown[]) => boolean,
): Gap | null {
  let gap: Gap | null = null;
  const widenGap = (afterKey: number, beyondKey: number): void => {
    gap = {
      afterKey: Math.min(afterKey, gap?.afterKey ?? FAR),
      beyondKey: Math.max(beyondKey, gap?.beyondKey ?? -FAR),
    };
  };

  function pass(startKey: number, endKey: number): Pass {
    const isUp = endKey >= startKey;
    const order = isUp ? `>= ? ORDER BY ${key}` : `<= ? ORDER BY ${key} DESC`;
    const source = `SELECT ${key}, ${columns.join()} FROM ${name} WHERE ${key} ${order}`;
    let lastKey: number | null = null;
    try {
      for (const [at, ...values] of sql<[number]>(db, source).raw().iterate(startKey)) {
        if (isUp ? at > endKey : at < endKey) break;
        // A garbled key can be out of order, and must not send the next pass backwards.
        if (take(values)) lastKey = isUp ? Math.max(at, startKey) : Math.min(at, startKey);
        else widenGap(lastKey ?? at - 1, at);
      }
      return { startKey, lastKey, isWhole: true };
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      return { startKey, lastKey, isWhole: false };
    }
  }

  /** Reads from one key to another, up or down, and strides across what cannot be read. */
  function sweep(startKey: number, endKey: number): Pass[] {
    const direction = endKey >= startKey ? 1 : -1;
    const passes: Pass[] = [];
    for (let at = startKey; direction * (endKey - at) >= 0 && !passes.at(-1)?.isWhole;) {
      const one = pass(at, endKey);
      if (one.isWhole || one.lastKey !== null) passes.push(one);
      const from = one.lastKey ?? at;
      const distance = Math.abs(from - (passes.at(-1)?.lastKey ?? startKey));
      at = from + direction * Math.max(1, Math.floor(distance * STRIDE_SHARE));
    }
    return passes;
  }

  let readTo = -1;
  for (const { startKey, lastKey, isWhole } of sweep(0, FAR)) {
    if (startKey > 0) {
      // The last stride may have passed readable rows.
      sweep(startKey, readTo);
      widenGap(readTo, startKey - 1);
    }
    if (isWhole) return gap;
    readTo = lastKey ?? readTo;
  }
  widenGap(readTo, FAR);
  return gap;
}

/** A table that the damaged schema no longer lists gives a plain SQLITE_ERROR. */
export function isUnreadable(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB|ERROR|TOOBIG|IOERR_(READ|SHORT_READ|DATA|CORRUPTFS))/.test(
    codeOf(error) ?? '',
  );
}
