import { rowOf } from './instructions/index.js';
import type { Instruction } from './syntax.js';

/** A block of contacts that cannot change the result when the top of the stack is `settled`. */
export interface Shortcut {
  readonly settled: 0 | 1;
  /** The index of the ALD or OLD that ends it. */
  readonly last: number;
}

const LONGEST_BLOCK = 64;

/** Skipping such a block saves the prover from branching on all that it would read. */
export function shortcutAt(instructions: readonly Instruction[], first: number): Shortcut | null {
  let depth = 0;
  for (const [offset, instruction] of instructions.slice(first, first + LONGEST_BLOCK).entries()) {
    const { mnemonic } = instruction;
    const { role } = rowOf(instruction);
    if (role === 'load') depth++;
    else if (depth === 0) return null;
    else if (mnemonic === 'ALD' || mnemonic === 'OLD') {
      if (--depth === 0) return { settled: mnemonic === 'ALD' ? 0 : 1, last: first + offset };
    } else if (role !== 'and' && role !== 'or' && mnemonic !== 'NOT') return null;
  }
  return null;
}
