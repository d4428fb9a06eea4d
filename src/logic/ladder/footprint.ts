// What an instruction reads and writes, according to its spec.
import { operandsAt } from './address.js';
import { extentsOf, specOf, slotsOf } from './instructions/index.js';
import { placesOf, type Place } from './memory.js';
import {
  instructionsOf,
  type Access,
  type Instruction,
  type Ladder,
  type Operand,
} from './syntax.js';

/** The operands that an instruction may change. */
export function writtenBy(instruction: Instruction): Operand[] {
  const { segment } = instruction;
  const { flags = [] } = specOf(instruction);
  return [...operandsExcept(instruction, 'read'), ...flags, ...(segment ? [segment] : [])];
}

/** The operands that an instruction reads. The logic stack is not among them. */
export function readBy(instruction: Instruction): Operand[] {
  return operandsExcept(instruction, 'write');
}

/** Each copy of a whole value that an instruction makes, as a source and a destination. */
export function movesOf(instruction: Instruction): (readonly Operand[])[] {
  const { mnemonic, operands, parameters = [] } = instruction;
  if (mnemonic === 'CTD') return [operands.toReversed()];
  if (specOf(instruction).moves) return [operands];
  return parameters.flatMap(({ access, local }, at) => {
    const inward = [operands[at + 1] ?? local, local];
    return [
      access === 'write' ? [] : [inward],
      access === 'read' ? [] : [inward.toReversed()],
    ].flat();
  });
}

/** Whether any instruction, or the data block, gives some of an operand a value. */
export function isWrittenIn({ blocks, data }: Ladder): (operand: Operand) => boolean {
  const given = data.map(({ operand }) => operand);
  return touches([...blocks.flatMap(instructionsOf).flatMap(writtenBy), ...given]);
}

/** Whether any instruction reads some of an address. */
export function readsIn({ blocks }: Ladder): (address: string) => boolean {
  const isRead = touches(blocks.flatMap(instructionsOf).flatMap(readBy));
  return (address) => operandsAt([address]).some(isRead);
}

/** Returns a test of whether an operand shares a bit with any of `operands`. */
export function touches(operands: readonly Operand[]): (operand: Operand) => boolean {
  const places = new Set<Place>();
  for (const operand of operands) for (const place of placesOf(operand)) places.add(place);
  return (operand) => placesOf(operand).some((place) => places.has(place));
}

/** A call does to its subroutine's variable the opposite of what it does to the caller's operand. */
function operandsExcept(instruction: Instruction, except: Access): Operand[] {
  const [slots, { parameters = [] }] = [slotsOf(instruction), instruction];
  const own = extentsOf(instruction).flatMap((extent, at) =>
    slots[at]?.access === except ? [] : extent,
  );
  const locals = parameters.filter(({ access }) => access === 'change' || access === except);
  return [...own, ...locals.map(({ local }) => local)];
}
