import { placeOf } from '../memory.js';
import { ZERO, type Size } from '../syntax.js';
import { calculation } from './calculation.js';
import { box, inTurn, type Row, type Rows } from './spec.js';
import { cell, COUNT, pattern, run, type NumberType } from './slots.js';

function move(mark: string, type: NumberType): Row {
  const row = calculation(mark, [pattern(type), cell(type, 'write')], {
    compute: (_, input) => input,
    inGeneral: ({ operands: [from, to], data }) => data.mover(from, to),
  });
  return { ...row, moves: true };
}

function blockMove(mark: string, size: Size): Row {
  const slots = [run(cell(size, 'read', 'IN')), run(cell(size, 'write')), COUNT];
  return box(
    mark,
    slots,
    ({ operands: [from, to], extents: [sources = [], targets = []], data }) => {
      const moves = sources.map((source, at) => data.mover(source, targets[at] ?? ZERO));
      // Where the two overlap, each value is read before it is written over.
      const isUpwards = 'area' in from && 'area' in to && placeOf(to) > placeOf(from);
      return inTurn(isUpwards ? moves.reverse() : moves);
    },
  );
}

export const MOVES: Rows = {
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
    [pattern('word'), run(cell('word', 'write')), COUNT],
    ({ operands: [from], extents: [, targets = []], data }) =>
      inTurn(targets.map((target) => data.mover(from, target))),
  ),
};
