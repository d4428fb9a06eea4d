// Gives each state a key, so that states that differ only in their timers' start times are one
// node.
import type { Timer } from '../../model/timer.js';
import { LONG_AGO, type ProofClock } from '../model/clock.js';
import type { State } from '../model/system.js';

const AT_REST = '@';
const DONE = '@done';

export interface Key {
  readonly key: string;
  /** The start times that the state had, in the order in which the key numbers them. */
  readonly starts: readonly number[];
  /** For each start time, the longest preset that runs from it. */
  readonly longestMs: readonly number[];
}

const isTimer = (value: object): value is Timer => 'sinceMs' in value;

/** Of a timer's start time, a key keeps only which other running timers share it. */
export function keyOf(state: Pick<State, 'runtime'>, clock: ProofClock): Key {
  const starts: number[] = [];
  const longestMs: number[] = [];
  const key = JSON.stringify(state, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null || !isTimer(value)) return value;
    const { sinceMs, presetMs, done } = value;
    if (done || sinceMs === null) return done ? DONE : AT_REST;
    if (!starts.includes(sinceMs)) starts.push(sinceMs);
    const at = starts.indexOf(sinceMs);
    longestMs[at] = Math.max(longestMs[at] ?? 0, clock.rangeOf(presetMs, state.runtime.job)[1]);
    return `@${at + 1} ${presetMs}`;
  });
  return { key, starts, longestMs };
}

export function stateFrom(key: string): State {
  let longAgo = LONG_AGO;
  return JSON.parse(key, (_, value: unknown): unknown => {
    if (typeof value !== 'string' || !value.startsWith('@')) return value;
    if (value === AT_REST) return { sinceMs: null, presetMs: 0, done: false } satisfies Timer;
    if (value === DONE) return { sinceMs: longAgo++, presetMs: 0, done: true } satisfies Timer;
    const [sinceMs = 0, presetMs = 0] = value.slice(1).split(' ').map(Number);
    return { sinceMs, presetMs, done: false } satisfies Timer;
  }) as State;
}

/** States with the same fingerprint have the same key, and a fingerprint is many times quicker. */
export function fingerprintOf(state: Pick<State, 'runtime'>): string {
  const codes: number[] = [];
  encode(state, codes);
  return String.fromCharCode(...codes);
}

/** Small whole numbers are their own codes, and these codes follow them. */
const CODE = { list: 0xf0, atRest: 0xf1, done: 0xf2, other: 0xf3 };
const others = new Map<unknown, number>();

function encode(value: unknown, codes: number[]): void {
  if (typeof value === 'boolean') codes.push(Number(value));
  else if (typeof value === 'number' && value < CODE.list && value >>> 0 === value)
    codes.push(value);
  else if (typeof value !== 'object' || value === null) {
    if (!others.has(value)) others.set(value, others.size);
    const id = others.get(value) ?? 0;
    codes.push(CODE.other, id & 0xff, id >> 8);
  } else if (Array.isArray(value)) {
    codes.push(CODE.list, value.length);
    for (const item of value) encode(item, codes);
  } else if (isTimer(value) && (value.done || value.sinceMs === null)) {
    codes.push(value.done ? CODE.done : CODE.atRest);
  } else for (const name in value) encode(value[name as keyof object], codes);
}
