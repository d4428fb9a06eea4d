// How the S7-200 holds bytes, words, double words and reals.
import { LARGEST_WORD } from '../../model/ladder-spec.js';
import type { Constant, Size, Type } from './syntax.js';

export const BYTES: Readonly<Record<Size, number>> = { byte: 1, word: 2, dword: 4 };

/** Bytes have no sign. Words and double words do. */
export const LIMITS: Readonly<Record<Size, readonly [lowest: number, highest: number]>> = {
  byte: [0, 255],
  word: [-LARGEST_WORD - 1, LARGEST_WORD],
  dword: [-(2 ** 31), 2 ** 31 - 1],
};

export function sizeOf(type: Exclude<Type, 'bit'>): Size {
  return type === 'real' ? 'dword' : type;
}

/** What is read back once a cell of this size has been given `value`. */
export function wrapped(value: number, size: Size): number {
  if (size === 'byte') return value & 0xff;
  return size === 'word' ? (value << 16) >> 16 : value | 0;
}

const real = new Float32Array(1);
const bits = new Int32Array(real.buffer);

export function realOf(doubleWord: number): number {
  bits[0] = doubleWord;
  return real[0] ?? 0;
}

export function bitsOfReal(value: number): number {
  real[0] = value;
  return bits[0] ?? 0;
}

/** What memory holds for a constant. */
export function bitsOf({ kind, value }: Constant): number {
  return kind === 'real' ? bitsOfReal(value) : value;
}
