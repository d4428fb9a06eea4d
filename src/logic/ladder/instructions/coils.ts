import type { Data } from '../data.js';
import { ZERO, type Operand } from '../syntax.js';
import { coil, inTurn, whenOn, type Row, type Rows } from './spec.js';
import { COIL, COUNT, RESETTABLE, run } from './slots.js';

function assign(mark: string): Row {
  const row = coil(mark, [COIL], (site) => {
    const [bit] = site.operands;
    const write = site.data.bitWriter(bit, site.isCertain(bit));
    return (stack) => {
      write(stack & 1);
      return stack;
    };
  });
  return { ...row, actsUnpowered: true };
}

/** What S or R does to one bit, timer or counter. */
function force(operand: Operand, level: number, data: Data): () => void {
  if (operand.kind === 'timer') {
    const box = data.timer(operand);
    return () => box.reset();
  }
  const writeBit = data.bitWriter(operand);
  if (operand.kind !== 'counter') return () => writeBit(level);
  return inTurn([() => writeBit(level), data.mover(ZERO, operand)]);
}

function latch(mark: string, level: number): Row {
  return coil(mark, [run(level ? COIL : RESETTABLE), COUNT], ({ extents: [targets = []], data }) =>
    whenOn(inTurn(targets.map((target) => force(target, level, data)))),
  );
}

/** An immediate coil acts as a plain one, so that no output goes round the gate. */
export const COILS: Rows = {
  '=': assign(''),
  '=I': assign('I'),
  S: latch('S', 1),
  SI: latch('SI', 1),
  R: latch('R', 0),
  RI: latch('RI', 0),
};
