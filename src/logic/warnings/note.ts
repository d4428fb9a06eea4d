import type { Instruction } from '../ladder/syntax.js';

/** Only the first about each address is given. */
export type Note = readonly [address: string, message: string];

export type Check = (instruction: Instruction) => Note[];
