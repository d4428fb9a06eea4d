import { rangeMissed, consecutive } from '../address.js';
import type { Instruction, Operand } from '../syntax.js';
import { ARITHMETIC } from './arithmetic.js';
import { COILS } from './coils.js';
import { CONTACTS } from './contacts.js';
import { CONTROL } from './control.js';
import { MOVES } from './moves.js';
import { PATTERNS } from './patterns.js';
import type { InstructionSpec } from './spec.js';
import { parameter, type Slot } from './slots.js';
import { STRINGS } from './strings.js';
import { TIMERS_AND_COUNTERS } from './timers.js';

/** Every instruction's spec, by mnemonic. The parser, compiler, drawing and proof all use it. */
export const INSTRUCTIONS: ReadonlyMap<string, InstructionSpec> = new Map(
  [CONTACTS, COILS, TIMERS_AND_COUNTERS, MOVES, ARITHMETIC, PATTERNS, STRINGS, CONTROL].flatMap(
    (specs) => Object.entries(specs),
  ),
);

export function specOf({ mnemonic }: Pick<Instruction, 'mnemonic'>): InstructionSpec {
  const spec = INSTRUCTIONS.get(mnemonic);
  if (!spec) throw new Error(`${mnemonic} is not an instruction.`);
  return spec;
}

/** The slot of each operand, a call's parameters included. */
export function slotsOf(
  instruction: Pick<Instruction, 'mnemonic' | 'parameters'>,
): readonly Slot[] {
  const { slots } = specOf(instruction);
  const passed = instruction.parameters?.map(({ type, access, name }) =>
    parameter(type, access ?? 'read', name),
  );
  return passed ? [...slots, ...passed] : slots;
}

/** The most bytes that a string takes: one for its length, and then its letters. */
const STRING_BYTES = 255;

/** For each operand, how many consecutive addresses it may stand for. */
export function lengthsOf(instruction: Instruction): number[] {
  const count = instruction.operands.at(-1);
  return slotsOf(instruction).map(({ extent }) => {
    if (extent === 'string') return STRING_BYTES;
    return extent && count?.kind === 'constant' ? Math.abs(count.value) : 1;
  });
}

/** For each operand, every address that it may stand for. A string ends where memory does. */
export function extentsOf(instruction: Instruction): Operand[][] {
  const lengths = lengthsOf(instruction);
  return instruction.operands.map((first, at) =>
    lengths[at] === 1
      ? [first]
      : consecutive(first, lengths[at] ?? 0).filter((one) => !rangeMissed(one)),
  );
}
