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

/** Every instruction, by its mnemonic. The reader, the interpreter, the drawing and the proof go by it. */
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

/** One for each operand, a call's parameters included. */
export function slotsOf(
  instruction: Pick<Instruction, 'mnemonic' | 'parameters'>,
): readonly Slot[] {
  const { slots } = specOf(instruction);
  const passed = instruction.parameters?.map(({ type, access, name }) =>
    parameter(type, access ?? 'read', name),
  );
  return passed ? [...slots, ...passed] : slots;
}

/** A string's length and its letters. */
const STRING_BYTES = 255;

/** For each operand, how many in a row it may stand for. */
export function lengthsOf(instruction: Instruction): number[] {
  const count = instruction.operands.at(-1);
  return slotsOf(instruction).map(({ extent: run }) => {
    if (run === 'string') return STRING_BYTES;
    return run && count?.kind === 'constant' ? Math.abs(count.value) : 1;
  });
}

/** For each operand, all that it may stand for. A string ends where memory does. */
export function extentsOf(instruction: Instruction): Operand[][] {
  const lengths = lengthsOf(instruction);
  return instruction.operands.map((first, at) =>
    lengths[at] === 1
      ? [first]
      : consecutive(first, lengths[at] ?? 0).filter((one) => !rangeMissed(one)),
  );
}
