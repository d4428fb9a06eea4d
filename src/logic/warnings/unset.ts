import { TRIM_POTS } from '../ladder/address.js';
import { movesOf, readBy } from '../ladder/footprint.js';
import { rowOf } from '../ladder/instructions/index.js';
import { addressOf, instructionsOf, spellingOf } from '../ladder/syntax.js';
import type { Instruction, Ladder, Operand } from '../ladder/syntax.js';
import type { Check, Note } from './note.js';

/** Finds the presets and the trim pots that had their values from somewhere that is gone. */
export function unsetValues({ blocks }: Ladder, hasValue: (operand: Operand) => boolean): Check {
  const sources = new Map<string, Operand[]>();
  for (const [from, to] of blocks.flatMap(instructionsOf).flatMap(movesOf)) {
    if (from && to && !sources.get(addressOf(to))?.push(from)) sources.set(addressOf(to), [from]);
  }
  const followed = new Set<string>();

  /** A preset and all that is copied to it, but for what has been looked at before. */
  const originsOf = (preset: Operand): Operand[] => {
    const [origins, pending] = [[] as Operand[], [preset]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (followed.has(addressOf(next))) continue;
      followed.add(addressOf(next));
      origins.push(next);
      for (const source of sources.get(addressOf(next)) ?? []) pending.push(source);
    }
    return origins;
  };
  const isUnset = (operand: Operand): boolean =>
    'area' in operand && operand.area !== 'I' && !hasValue(operand);

  return (instruction) => {
    const [, preset] = instruction.operands;
    const hasPreset = preset && ['PT', 'PV'].includes(rowOf(instruction).slots[1]?.label ?? '');
    const presets = hasPreset ? originsOf(preset).filter(isUnset) : [];
    const pots = readBy(instruction).filter((operand) => isPot(operand) && isUnset(operand));
    return [...pots.map(noteOnPot), ...presets.map((origin) => noteOnPreset(instruction, origin))];
  };
}

function isPot(operand: Operand): boolean {
  return 'area' in operand && operand.area === 'SM' && TRIM_POTS.includes(operand.byte);
}

function noteOnPot(pot: Operand): Note {
  const address = addressOf(pot);
  const advice = 'Give it a value from 0 to 255 in the data block, as in "SMB28 128"';
  return [address, `${address} is a trim pot, and there is none here, so it reads 0. ${advice}`];
}

function noteOnPreset({ operands: [own, preset] }: Instruction, origin: Operand): Note {
  const [box, address] = [own ? addressOf(own) : '', spellingOf(origin)];
  const effect = own?.kind === 'timer' ? `${box} fires at once` : `${box} is done from the start`;
  const what =
    origin === preset
      ? `nothing writes the preset ${address}, so it is 0 and ${effect}`
      : `nothing writes ${address}, which is copied to this preset. It is 0, and then ${effect}`;
  const inData = `Add the data block that has it, or a line such as "${address} 50"`;
  return [addressOf(origin), `${what}. ${address.startsWith('V') ? inData : 'Set it with a MOVW'}`];
}
