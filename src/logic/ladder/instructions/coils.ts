import type { Data } from '../data.js';
import type { BitLogic } from '../steps.js';
import { ZERO, type Operand } from '../syntax.js';
import { bitStep, coil, inTurn, whenOn, type Row, type Rows } from './spec.js';
import { COIL, COUNT, RESETTABLE, run } from './slots.js';

const ASSIGN: BitLogic = { bit: (stack) => stack & 1 };
const SET: BitLogic = { bit: (stack, bit) => bit | (stack & 1) };
const RESET: BitLogic = { bit: (stack, bit) => bit & ~stack };

function assign(mark: string): Row {
  const row = coil(mark, [COIL], (site) => {
    const [{ data }, [bit]] = [site, site.operands];
    const [write, place] = [data.bitWriter(bit, site.isCertain(bit)), data.plainPlace(bit)];
    if (place !== null) return bitStep(ASSIGN, data, place);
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
    box.isDisturbed = true;
    return () => box.reset();
  }
  const writeBit = data.bitWriter(operand);
  if (operand.kind !== 'counter') return () => writeBit(level);
  return inTurn([() => writeBit(level), data.mover(ZERO, operand)]);
}

function latch(mark: string, level: number): Row {
  return coil(
    mark,
    [run(level ? COIL : RESETTABLE), COUNT],
    ({ extents: [targets = []], data }) => {
      const step = whenOn(inTurn(targets.map((target) => force(target, level, data))));
      const [only] = targets;
      const place = only?.kind === 'bit' && targets.length === 1 ? data.plainPlace(only) : null;
      return place === null ? step : bitStep(level ? SET : RESET, data, place);
    },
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
