import type { Machine } from '../../model/machine.js';
import { operandsAt } from '../ladder/address.js';
import { readBy, touches, writtenBy } from '../ladder/footprint.js';
import { rowOf } from '../ladder/instructions/index.js';
import { addressOf, type Instruction, type Operand } from '../ladder/syntax.js';
import { addressed } from '../ports.js';
import type { Check, Note } from './note.js';

/** Finds the inputs and outputs that the machine has no signal at. */
export function unwired(
  { inputs, outputs }: Machine,
  isWritten: (operand: Operand) => boolean,
): Check {
  const signals = [inputs, outputs].flatMap(addressed).map(([, address]) => address);
  const hasSignal = touches(operandsAt(signals));

  /** A row of bits, or a byte, need only have some signal in it. */
  const lacking = (
    instruction: Instruction,
    area: string,
    operands: readonly Operand[],
  ): Operand[] => {
    const found = operands.filter((operand) => 'area' in operand && operand.area === area);
    if (!rowOf(instruction).slots.some(({ run }) => run))
      return found.filter((one) => !hasSignal(one));
    return found.some(hasSignal) ? [] : found.slice(0, 1);
  };

  return (instruction) => [
    ...lacking(instruction, 'I', readBy(instruction))
      .filter((input) => !isWritten(input))
      .map((input) => noteOn(input, 'it reads 0')),
    ...lacking(instruction, 'Q', writtenBy(instruction)).map((output) =>
      noteOn(output, 'it switches nothing'),
    ),
  ];
}

function noteOn(operand: Operand, effect: string): Note {
  const address = addressOf(operand);
  const advice = 'Give a signal that address, or remove it';
  return [address, `the machine has no signal at ${address}, so ${effect}. ${advice}`];
}
