// An instruction, once it is ready to run.
import type { TimerBox } from './timer-box.js';

export const STACK_BITS = 9;
export const STACK = 2 ** STACK_BITS - 1;

/** What an instruction makes of the stack and of one bit. What is not given stays as it is. */
export interface BitLogic {
  readonly stack?: (stack: number, bit: number) => number;
  readonly bit?: (stack: number, bit: number) => number;
}

/** A cell of so many bytes at this index, or with no bytes this number itself. */
export type PlainNumber = readonly [bytes: number, at: number];

/** Of two numbers as memory holds them. */
export type Compute = (first: number, second: number) => number;

/** What a step does, where that is simple enough for a `Routine` to do it from a few numbers. */
export type Plain =
  | { readonly kind: 'bit'; readonly logic: BitLogic; readonly place: number }
  /** A comparison gives `logic` its bit. A calculation writes over its first number, unless it gives NaN. */
  | {
      readonly kind: 'comparison' | 'calculation';
      readonly logic?: BitLogic;
      readonly compute: Compute;
      readonly numbers: readonly [PlainNumber, PlainNumber];
    }
  /** Its first number is its preset. */
  | {
      readonly kind: 'timer';
      readonly box: TimerBox;
      readonly numbers: readonly [PlainNumber, PlainNumber];
    }
  /** It does nothing without power. */
  | { readonly kind: 'powered' };

/** Takes the logic stack, whose top is bit 0, and returns what it leaves there. */
export interface Step {
  (stack: number): number;
  readonly plain?: Plain;
}

export function plainly(step: Step, plain: Plain | null): Step {
  return plain ? Object.assign(step, { plain }) : step;
}

export function push(stack: number, bit: number): number {
  return ((stack << 1) | bit) & STACK;
}

/** What a step adds to the stack, for the scan to go on after the step of this index. */
export const jumpTo = (index: number): number => (index + 1) << STACK_BITS;
