import type { Database } from 'better-sqlite3';
import type { Cycle } from '../control/event-detector.js';
import { quarterOf } from './schema.js';
import { FAR, sql } from './sqlite.js';

export const LISTS = ['cycles', 'stops', 'faults'] as const;
export type List = (typeof LISTS)[number];

export interface Row {
  readonly id: number;
  /** The time in ms since 1970. */
  readonly time: number;
}

/** `job` is as a user would write it, with its defaults filled in. */
export type StoredCycle = Row & Cycle & { readonly scrapKg: number | null };
export interface StoredStop extends Row {
  readonly reason: string;
  /** The code of the fault that caused the stop. */
  readonly code: string | null;
  /** The reason that the operator gave for the stop. */
  readonly given: string | null;
  readonly durationMs: number | null;
}
export type StoredFault = Row & { readonly clearedTime: number | null } & Readonly<
    Record<'eventId' | 'code' | 'step' | `${'cause' | 'remedy'}${'En' | 'Es'}`, string>
  >;

/** Rows dated from `from` up to but not including `to`, with ids below `before`. */
export interface Page {
  readonly limit: number;
  readonly from?: number | undefined;
  readonly to?: number | undefined;
  readonly before?: number | undefined;
}

interface CycleRow extends Omit<StoredCycle, 'job' | 'stepsMs' | 'values'> {
  readonly job: string | null;
  readonly stepsMs: string;
  readonly peaks: string | null;
}

const CYCLE = `id, time, outcome, durationMs, mode,
  (SELECT json FROM jobs WHERE jobs.id = jobId) AS job, stepsMs, scrapKg, peaks`;

function cycleOf({ peaks, ...row }: CycleRow): StoredCycle {
  const job = JSON.parse(row.job ?? 'null') as Cycle['job'];
  const values = peaks !== null && { values: JSON.parse(peaks) as Cycle['values'] };
  return { ...row, job, stepsMs: JSON.parse(row.stepsMs) as Cycle['stepsMs'], ...values };
}

/** The cycles after an id, oldest first. */
export function cyclesAfter(db: Database, id: number, limit: number): StoredCycle[] {
  const select = `SELECT ${CYCLE} FROM cycles WHERE id > ? ORDER BY id LIMIT ?`;
  return sql<CycleRow>(db, select).all(id, limit).map(cycleOf);
}

export function cycles(db: Database, page: Page): StoredCycle[] {
  return newest<CycleRow>(db, 'cycles', CYCLE, page).map(cycleOf);
}

export function stops(db: Database, page: Page): StoredStop[] {
  return newest(db, 'stops', '*', page);
}

export function faults(db: Database, page: Page): StoredFault[] {
  return newest(db, 'faults', '*', page);
}

/** Orders the rows by id, because the date can jump. */
function newest<T>(db: Database, list: List, columns: string, page: Page): T[] {
  const { limit, from = -FAR, to = FAR, before = FAR } = page;
  const dated = page.from !== undefined || page.to !== undefined;
  const { firstId, lastId } = dated ? idsBetween(db, list, from, to) : { firstId: 0, lastId: FAR };
  return sql<T>(
    db,
    `SELECT ${columns} FROM ${list} NOT INDEXED
     WHERE id BETWEEN ? AND ? AND time >= ? AND time < ? ORDER BY id DESC LIMIT ?`,
  ).all(firstId ?? 0, Math.min(lastId ?? 0, before - 1), from, to, limit);
}

type Span = Record<'firstId' | 'lastId', number | null>;

/** Every row of the period lies between the returned ids, which are null if it has no rows. */
export function idsBetween(db: Database, list: List, from: number, to = FAR): Span {
  return sql(
    db,
    `SELECT min(firstId) AS firstId, max(lastId) AS lastId FROM spans
     WHERE list = ? AND quarter BETWEEN ? AND ?`,
  ).get(list, quarterOf(from), quarterOf(to)) as Span;
}
