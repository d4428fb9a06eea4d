import { bitsOfReal, realOf, wrapped } from '../numbers.js';
import type { Size } from '../syntax.js';
import {
  calculation,
  DIVIDED_BY_ZERO,
  IS_NEGATIVE,
  IS_ZERO,
  OVERFLOW,
  type Flag,
} from './calculation.js';
import type { InstructionSpec, InstructionSpecs } from './spec.js';
import { cell, value, type NumberType } from './slots.js';

const decoded = (held: number, type: NumberType): number =>
  type === 'real' && !Number.isNaN(held) ? realOf(held) : held;

/** The number as memory holds it, or NaN if it does not fit the type. */
function encoded(exact: number, type: NumberType): number {
  if (type === 'real') return Number.isFinite(Math.fround(exact)) ? bitsOfReal(exact) : NaN;
  return wrapped(exact, type) === exact ? exact | 0 : NaN;
}

const OVERFLOWS: readonly Flag[] = [[OVERFLOW, (result) => Number.isNaN(result)]];

function signFlags(type: NumberType): Flag[] {
  const zero: Flag = [IS_ZERO, (result) => decoded(result, type) === 0];
  return type === 'byte' ? [zero] : [zero, [IS_NEGATIVE, (result) => decoded(result, type) < 0]];
}

interface Operation {
  readonly apply: (left: number, right: number) => number;
  /** Set only for an operation that writes the division-by-zero flag. */
  readonly isByZero?: (right: number) => boolean;
}

/** The result replaces the second operand, which is also the left side of the operation. */
function binary(
  caption: string,
  type: NumberType,
  operation: Operation,
  by = type,
): InstructionSpec {
  const { apply } = operation;
  const isByZero = (right: number): boolean => operation.isByZero?.(decoded(right, by)) === true;
  // A division by zero changes no other flag.
  const flags = [...signFlags(type), ...OVERFLOWS].map(([bit, test]): Flag => [
    bit,
    (result, left, right) => (isByZero(right) ? null : test(result, left, right)),
  ]);
  if (operation.isByZero) flags.push([DIVIDED_BY_ZERO, (_, __, right) => isByZero(right)]);
  return calculation(caption, [value(by, 'IN2'), cell(type, 'change', 'IN1, OUT')], {
    compute: (left, right) => encoded(apply(decoded(left, type), decoded(right, by)), type),
    flags,
  });
}

function convert(
  caption: string,
  [from, to]: readonly [NumberType, NumberType],
  flags: readonly Flag[] = [],
  convertOne = (input: number): number => input,
): InstructionSpec {
  return calculation(caption, [value(from), cell(to, 'write')], {
    compute: (_, input) => encoded(convertOne(decoded(input, from)), to),
    flags,
  });
}

/** An increment or a decrement. Unlike an addition, it wraps around on overflow. */
function byOne(caption: string, size: Size, by: 1 | -1): InstructionSpec {
  const hasWrapped = (result: number, own: number): boolean => result !== own + by;
  return calculation(caption, [cell(size, 'change')], {
    compute: (own) => wrapped(own + by, size),
    flags: [...signFlags(size), [OVERFLOW, hasWrapped]],
    fails: hasWrapped,
    symbolic({ data, operands }) {
      const count = data.counter(operands[0]);
      return () => count(by);
    },
  });
}

const isByZero = (right: number): boolean => right === 0;
const add: Operation = { apply: (left, right) => left + right };
const subtract: Operation = { apply: (left, right) => left - right };
const multiply: Operation = { apply: (left, right) => left * right, isByZero: () => false };
const divide: Operation = { apply: (left, right) => left / right, isByZero };
const quotient: Operation = { apply: (left, right) => Math.trunc(left / right), isByZero };
const lowWordTimes: Operation = {
  ...multiply,
  apply: (left, right) => wrapped(left, 'word') * right,
};

/** The remainder goes in the high word. */
const quotientAndRemainder: Operation = {
  apply(doubleWord, right) {
    const left = wrapped(doubleWord, 'word');
    const whole = quotient.apply(left, right);
    return whole === wrapped(whole, 'word') ? ((left % right) << 16) | (whole & 0xffff) : NaN;
  },
  isByZero,
};

const OF_REALS = [...signFlags('real'), ...OVERFLOWS];
const halfAwayFromZero = (real: number): number => Math.sign(real) * Math.round(Math.abs(real));

export const ARITHMETIC: InstructionSpecs = {
  '+I': binary('ADD_I', 'word', add),
  '-I': binary('SUB_I', 'word', subtract),
  '*I': binary('MUL_I', 'word', multiply),
  '/I': binary('DIV_I', 'word', quotient),
  '+D': binary('ADD_DI', 'dword', add),
  '-D': binary('SUB_DI', 'dword', subtract),
  '*D': binary('MUL_DI', 'dword', multiply),
  '/D': binary('DIV_DI', 'dword', quotient),
  '+R': binary('ADD_R', 'real', add),
  '-R': binary('SUB_R', 'real', subtract),
  '*R': binary('MUL_R', 'real', multiply),
  '/R': binary('DIV_R', 'real', divide),
  MUL: binary('MUL', 'dword', lowWordTimes, 'word'),
  DIV: binary('DIV', 'dword', quotientAndRemainder, 'word'),
  SQRT: convert('SQRT', ['real', 'real'], OF_REALS, Math.sqrt),
  LN: convert('LN', ['real', 'real'], OF_REALS, Math.log),
  EXP: convert('EXP', ['real', 'real'], OF_REALS, Math.exp),

  INCB: byOne('INC_B', 'byte', 1),
  INCW: byOne('INC_W', 'word', 1),
  INCD: byOne('INC_DW', 'dword', 1),
  DECB: byOne('DEC_B', 'byte', -1),
  DECW: byOne('DEC_W', 'word', -1),
  DECD: byOne('DEC_DW', 'dword', -1),

  BTI: convert('B_I', ['byte', 'word']),
  ITB: convert('I_B', ['word', 'byte'], OVERFLOWS),
  ITD: convert('I_DI', ['word', 'dword']),
  DTI: convert('DI_I', ['dword', 'word'], OVERFLOWS),
  DTR: convert('DI_R', ['dword', 'real']),
  ROUND: convert('ROUND', ['real', 'dword'], OVERFLOWS, halfAwayFromZero),
  TRUNC: convert('TRUNC', ['real', 'dword'], OVERFLOWS, Math.trunc),
};
