// The S7-200's logic stack, held in one integer whose bit 0 is the top.

export const STACK_BITS = 9;
export const STACK = 2 ** STACK_BITS - 1;

/** A compiled instruction. It takes the logic stack and returns the stack that it leaves. */
export type Execute = (stack: number) => number;

export function push(stack: number, bit: number): number {
  return ((stack << 1) | bit) & STACK;
}

/** An instruction jumps by setting these bits above the stack. The scan continues after `index`. */
export const jumpTo = (index: number): number => (index + 1) << STACK_BITS;

/** The index that `jumpTo` was given. */
export const jumpIndexOf = (stack: number): number => (stack >> STACK_BITS) - 1;
