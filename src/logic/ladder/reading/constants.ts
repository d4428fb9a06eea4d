import { BYTES, realOf, sizeOf, wrapped } from '../numbers.js';
import type { Slot } from '../instructions/slots.js';
import type { Constant } from '../syntax.js';

/** A constant as it is written. Hexadecimal, binary and letters spell out bits, and have no sign. */
export interface Literal {
  readonly kind: 'decimal' | 'bits' | 'real';
  readonly value: number;
}

export function parseLiteral(written: string): Literal | undefined {
  const [, letters] = /^'([ -~]{1,4})'$/.exec(written) ?? [];
  if (letters) {
    const value = letters.split('').reduce((sum, letter) => sum * 256 + letter.charCodeAt(0), 0);
    return { kind: 'bits', value };
  }
  // A call's constants may say their size, as in DW#12345.
  const text = written.replace(/^(?:B|W|DW)#/i, '');
  if (/^[+-]?\d+$/.test(text)) return { kind: 'decimal', value: Number(text) || 0 };
  if (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?$/i.test(text)) {
    return { kind: 'real', value: Number(text) };
  }
  const [, hex, binary] = /^(?:16#([\dA-F]+)|2#([01]+))$/i.exec(text.replaceAll('_', '')) ?? [];
  const digits = hex ?? binary;
  return digits ? { kind: 'bits', value: parseInt(digits, hex ? 16 : 2) } : undefined;
}

/** The literal as this slot takes it. Undefined if the slot takes no constant, or not this one. */
export function constantFor(
  { kind, value }: Literal,
  { type, constants }: Slot,
): Constant | undefined {
  if (!constants || type === 'bit') return undefined;
  const size = sizeOf(type);
  if (kind === 'bits' && value >= 256 ** BYTES[size]) return undefined;
  if (type === 'real') {
    const real = kind === 'bits' ? realOf(value) : value;
    return Number.isFinite(Math.fround(real)) ? { kind: 'real', value: real } : undefined;
  }
  // A pattern of bits wraps to the slot's size, so that 16#FFFF is -1.
  const whole = kind === 'bits' ? wrapped(value, size) : value;
  const fits = kind !== 'real' && whole >= constants[0] && whole <= constants[1];
  return fits ? { kind: 'constant', value: wrapped(whole, size) } : undefined;
}
