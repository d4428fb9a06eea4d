import { specialBit } from '../../logic/ladder/address.js';
import { jumpTargetsOf } from '../../logic/ladder/flow.js';
import { readBy, writtenBy } from '../../logic/ladder/footprint.js';
import { specOf } from '../../logic/ladder/instructions/index.js';
import { hasEno } from '../../logic/ladder/instructions/spec.js';
import { placesOf, type Place } from '../../logic/ladder/memory.js';
import { calleesIn, instructionsOf, rewritten } from '../../logic/ladder/syntax.js';
import type { Block, Instruction, Ladder, Operand } from '../../logic/ladder/syntax.js';

const ALWAYS = specialBit(0, 0);
/** These instructions only mark where something ends, and are always kept. */
const ENDS = ['LBL', 'SCRE'];

/** Given a mask of the stack values that matter after the instruction, gives those that do before. */
const NEEDED_BEFORE: Readonly<Partial<Record<string, (needed: number) => number>>> = {
  ALD: (needed) => (needed << 1) | (needed & 1),
  OLD: (needed) => (needed << 1) | (needed & 1),
  LPS: (needed) => (needed >> 1) | (needed & 1),
  LRD: (needed) => (needed & ~1) | ((needed & 1) << 1),
  LPP: (needed) => needed << 1,
};

/** The program without whatever can never affect `outputs`, such as a count of parts. */
export function slice(ladder: Ladder, outputs: readonly Operand[]): Ladder {
  const calleeOf = calleesIn(ladder.blocks);
  const matters = new Set<Place>(outputs.flatMap(placesOf));
  const kept = new Set<Instruction>();

  const acts = (instruction: Instruction): boolean => {
    const callee = calleeOf(instruction);
    if (callee && instructionsOf(callee).some((one) => kept.has(one))) return true;
    return writtenBy(instruction).some((one) => placesOf(one).some((place) => matters.has(place)));
  };
  const keepWhatMatters = (block: Block): void => {
    const instructions = instructionsOf(block);
    const targets = jumpTargetsOf(instructions);
    let [needed, nextKept, isEnoRead] = [0, Infinity, false];
    for (const [at, instruction] of [...instructions.entries()].reverse()) {
      const { mnemonic, roundCost } = instruction;
      const spec = specOf(instruction);
      const shuffle = NEEDED_BEFORE[mnemonic];
      if (shuffle) {
        if (needed !== 0) nextKept = at;
        needed = shuffle(needed);
        continue;
      }
      const isOutput = spec.role === 'output' || spec.role === 'unconditional';
      const mayAbort = roundCost !== undefined || mnemonic === 'STOP';
      const steers = mayAbort || nextKept <= (targets.get(at) ?? at) || (isEnoRead && hasEno(spec));
      if (!kept.has(instruction) && (isOutput ? steers || acts(instruction) : needed & 1)) {
        kept.add(instruction);
        for (const place of readBy(instruction).flatMap(placesOf)) matters.add(place);
      }
      if (kept.has(instruction)) nextKept = at;
      if (hasEno(spec)) isEnoRead = false;
      isEnoRead ||= mnemonic === 'AENO' && kept.has(instruction);
      if (spec.change > 0) needed >>= 1;
      else if (isOutput && kept.has(instruction)) needed |= (1 << spec.needs) - 1;
    }
  };
  for (let size = -1; size !== kept.size;) {
    size = kept.size;
    ladder.blocks.forEach(keepWhatMatters);
  }

  const remainsOf = (instruction: Instruction): Instruction[] => {
    const { mnemonic, line } = instruction;
    if (kept.has(instruction) || mnemonic in NEEDED_BEFORE || ENDS.includes(mnemonic))
      return [instruction];
    // The stack must keep its shape.
    return specOf(instruction).change > 0 ? [{ mnemonic: 'LD', operands: [ALWAYS], line }] : [];
  };
  return rewritten(ladder, remainsOf);
}
