import { placeOf } from '../memory.js';
import { ZERO, type Size } from '../syntax.js';
import { calculation } from './calculation.js';
import { box, inSequence, type InstructionSpec, type InstructionSpecs } from './spec.js';
import { cell, COUNT, pattern, counted, type NumberType } from './slots.js';

function move(caption: string, type: NumberType): InstructionSpec {
  const spec = calculation(caption, [pattern(type), cell(type, 'write')], {
    compute: (_, input) => input,
    symbolic: ({ operands: [from, to], data }) => data.mover(from, to),
  });
  return { ...spec, moves: true };
}

function blockMove(caption: string, size: Size): InstructionSpec {
  const slots = [counted(cell(size, 'read', 'IN')), counted(cell(size, 'write')), COUNT];
  return box(
    caption,
    slots,
    ({ operands: [from, to], extents: [sources = [], targets = []], data }) => {
      const moves = sources.map((source, at) => data.mover(source, targets[at] ?? ZERO));
      // Where source and destination overlap, each value must be read before it is overwritten.
      const isUpwards = 'area' in from && 'area' in to && placeOf(to) > placeOf(from);
      return inSequence(isUpwards ? moves.reverse() : moves);
    },
  );
}

export const MOVES: InstructionSpecs = {
  MOVB: move('MOV_B', 'byte'),
  MOVW: move('MOV_W', 'word'),
  MOVD: move('MOV_DW', 'dword'),
  MOVR: move('MOV_R', 'real'),
  BIR: move('MOV_BIR', 'byte'),
  BIW: move('MOV_BIW', 'byte'),
  BMB: blockMove('BLKMOV_B', 'byte'),
  BMW: blockMove('BLKMOV_W', 'word'),
  BMD: blockMove('BLKMOV_D', 'dword'),
  FILL: box(
    'FILL_N',
    [pattern('word'), counted(cell('word', 'write')), COUNT],
    ({ operands: [from], extents: [, targets = []], data }) =>
      inSequence(targets.map((target) => data.mover(from, target))),
  ),
};
