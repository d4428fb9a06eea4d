import { LARGEST_WORD } from '../../../model/ladder-spec.js';
import { BYTES, LIMITS, sizeOf } from '../numbers.js';
import type { Access, Area, Operand, Type } from '../syntax.js';

/** What an instruction accepts as one of its operands. */
export interface Slot {
  /** What is accepted, in words for an error message. */
  readonly wanted: string;
  readonly kinds: readonly Operand['kind'][];
  readonly constants?: readonly [lowest: number, highest: number];
  readonly area?: Area;
  readonly type: Type;
  readonly access: Access;
  /** The operand's name inside a box. An operand with no label is written above the box. */
  readonly label: string;
  /** The operand is the first of several: as many as the last operand says, or as a string holds. */
  readonly extent?: 'counted' | 'string';
}

export type NumberType = Exclude<Type, 'bit'>;

const CELLS: Readonly<Record<NumberType, Pick<Slot, 'wanted' | 'kinds'>>> = {
  byte: { wanted: 'a byte such as VB0', kinds: ['byte'] },
  word: { wanted: 'a word such as VW0, T37 or C0', kinds: ['word', 'timer', 'counter'] },
  dword: { wanted: 'a double word such as VD0', kinds: ['dword'] },
  real: { wanted: 'a double word such as VD0', kinds: ['dword'] },
};

export function cell(type: NumberType, access: Access, label = 'OUT'): Slot {
  return { ...CELLS[type], type, access, label };
}

/** A cell that is read, or a constant. */
export function value(type: NumberType, label = 'IN'): Slot {
  const slot = cell(type, 'read', label);
  const constants = LIMITS[sizeOf(type)];
  const examples = type === 'real' ? 'a real such as 1.5' : constants.join(' to ');
  return { ...slot, wanted: `${slot.wanted}, or ${examples}`, constants };
}

/** Like `value`, but only the bits matter, so a constant may be signed or unsigned. */
export function pattern(type: NumberType, label = 'IN'): Slot {
  const slot = value(type, label);
  const count = 256 ** BYTES[sizeOf(type)];
  return { ...slot, constants: [-count / 2, count - 1] };
}

export function constant(what: string, lowest: number, highest: number, label = 'N'): Slot {
  const wanted = `${what} from ${lowest} to ${highest}, written as a number`;
  return { wanted, kinds: [], constants: [lowest, highest], type: 'word', access: 'read', label };
}

function bit(example: string, access: Access, ...kinds: Operand['kind'][]): Slot {
  return { wanted: example, kinds, type: 'bit', access, label: '' };
}

export const counted = (slot: Slot): Slot => ({ ...slot, extent: 'counted' });

export function string(access: Access, label = 'OUT'): Slot {
  return {
    ...cell('byte', access, label),
    wanted: 'the first byte of a string, such as VB0',
    extent: 'string',
  };
}

export const CONTACT = bit('a bit such as I0.0, T37 or C0', 'read', 'bit', 'timer', 'counter');
export const COIL = bit('a bit such as Q0.0 or M0.0', 'write', 'bit');
export const RESETTABLE = bit('a bit such as Q0.0, T37 or C0', 'write', 'bit', 'timer', 'counter');
export const SEGMENT: Slot = { ...bit('a bit such as S0.1', 'read', 'bit'), area: 'S' };
export const TIMER = bit('a timer such as T37', 'change', 'timer');
export const COUNTER = bit('a counter such as C0', 'change', 'counter');
export const SUBROUTINE = bit('a subroutine such as SBR0', 'read', 'subroutine');
export const COUNT = constant('a count', 1, 255);
export const LABEL = constant('a label', 0, 255, '');
export const TIME: Slot = {
  ...cell('word', 'read', 'PT'),
  wanted: `a preset from 0 to ${LARGEST_WORD} or a word such as VW100`,
  constants: [0, LARGEST_WORD],
};

/** What a call takes for one of its subroutine's parameters. */
export function parameter(type: Type, access: Access, label: string): Slot {
  if (type === 'bit') return { ...(access === 'read' ? CONTACT : COIL), access, label };
  return access === 'read' ? pattern(type, label) : cell(type, access, label);
}
