// The S7-200's timers and words that a sequence uses. The statechart counts time just as they do.
import type { CycleStep, Description } from './description.js';
import type { Field, Values } from './fields.js';
import { jobWordAt, LARGEST_WORD } from './ladder-spec.js';
import type { Setup } from './scan.js';

export const TWO_HAND_MS = 500;

export interface TimerBox {
  readonly name: string;
  readonly baseMs: number;
  /** A 100 ms timer is brought up to date only by its box, so its end is seen a scan later. */
  readonly isLate?: true;
}

const COARSEST: TimerBox = { name: 'T37', baseMs: 100, isLate: true };
/** A step's `for` runs on the first of these timers that can count so far. */
export const STEP_TIMERS: readonly TimerBox[] = [
  { name: 'T32', baseMs: 1 },
  { name: 'T33', baseMs: 10 },
  COARSEST,
];
export const TRAVEL_TIMER: TimerBox = { name: 'T34', baseMs: 10 };
export const TWO_HAND_TIMER: TimerBox = { name: 'T35', baseMs: 10 };
export const SETTLE_TIMER: TimerBox = { name: 'T36', baseMs: 10 };

/** The ticks are rounded up, so that no timer is early. */
export function ticksOf(ms: number, { baseMs }: TimerBox): number {
  return Math.ceil(ms / baseMs);
}

export function countable(ms: number, timer: TimerBox): number {
  return ticksOf(ms, timer) * timer.baseMs;
}

function timerFor(longestMs: number): TimerBox {
  return STEP_TIMERS.find((timer) => ticksOf(longestMs, timer) <= LARGEST_WORD) ?? COARSEST;
}

/** A job field as a program sees it. */
export interface JobWord {
  readonly field: string;
  readonly address: string;
  /** Null for a count. */
  readonly timer: TimerBox | null;
  readonly min: number;
  readonly max: number;
  /** The value in ms, or a count. With no job, a field that has no default is at its minimum. */
  valueIn(job: Values | null): number;
}

/** A field with a unit has no word, as only comparisons, numeric outputs and axes read it. */
export function jobWordsOf({ job: fields }: Description): JobWord[] {
  return Object.entries(fields).flatMap(([field, spec], index): JobWord | [] => {
    if (spec.kind === 'number') return [];
    const { kind, min, max, default: usual = min } = spec as Exclude<Field, { kind: 'choice' }>;
    return {
      ...{ field, address: jobWordAt(index), min, max },
      timer: kind === 'duration' ? timerFor(max) : null,
      valueIn: (job) => Number(job?.[field] ?? usual),
    };
  });
}

/** Where a job's time is among `timersMs`. No configured timer has a space in its name. */
export const timerKeyOf = ({ field }: JobWord): string => `job ${field}`;

export interface Dwell {
  readonly timer: TimerBox;
  /** The preset as the ladder's operand. */
  readonly preset: string;
  presetMs(setup: Setup): number;
}

export function dwellOf({ for: time }: CycleStep, words: readonly JobWord[]): Dwell | null {
  if (typeof time === 'number') {
    const timer = timerFor(time);
    return { timer, preset: `+${ticksOf(time, timer)}`, presetMs: () => countable(time, timer) };
  }
  const word = words.find(({ field }) => field === time);
  if (!word?.timer) return null;
  const key = timerKeyOf(word);
  return {
    timer: word.timer,
    preset: word.address,
    presetMs: ({ timersMs }) => timersMs[key] ?? 0,
  };
}
