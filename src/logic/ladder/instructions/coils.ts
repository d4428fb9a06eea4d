import type { Data } from '../data.js';
import { ZERO, type Operand } from '../syntax.js';
import { coil, inSequence, whenOn, type InstructionSpec, type InstructionSpecs } from './spec.js';
import { COIL, COUNT, RESETTABLE, counted } from './slots.js';

function assign(caption: string): InstructionSpec {
  const spec = coil(caption, [COIL], (site) => {
    const [bit] = site.operands;
    const write = site.data.bitWriter(bit, site.alwaysRuns(bit));
    return (stack) => {
      write(stack & 1);
      return stack;
    };
  });
  return { ...spec, actsUnpowered: true };
}

/** What S or R does to one bit, timer or counter. */
function force(operand: Operand, level: number, data: Data): () => void {
  if (operand.kind === 'timer') {
    const box = data.timer(operand);
    return () => box.reset();
  }
  const writeBit = data.bitWriter(operand);
  if (operand.kind !== 'counter') return () => writeBit(level);
  return inSequence([() => writeBit(level), data.mover(ZERO, operand)]);
}

function latch(caption: string, level: number): InstructionSpec {
  return coil(
    caption,
    [counted(level ? COIL : RESETTABLE), COUNT],
    ({ extents: [targets = []], data }) =>
      whenOn(inSequence(targets.map((target) => force(target, level, data)))),
  );
}

/** An immediate coil acts as a plain one, so that no output bypasses the gate. */
export const COILS: InstructionSpecs = {
  '=': assign(''),
  '=I': assign('I'),
  S: latch('S', 1),
  SI: latch('SI', 1),
  R: latch('R', 0),
  RI: latch('RI', 0),
};
