// S7-200 addresses: how they are written, which of them exist, and what a timer's number implies.
import { BYTES } from './numbers.js';
import { SIZE_LETTERS, type Area, type Bit, type Operand, type Size } from './syntax.js';

/** The size of each memory area. Each block has an L area of its own. */
export const AREA_BYTES: Readonly<Record<Area, number>> = {
  ...{ I: 16, Q: 16, M: 32, S: 32, V: 8192 },
  ...{ SM: 30, AC: 16, L: 64 },
};
export const LAST_NUMBER = 255;
/** The bytes of SM that stand for a CPU's two trim pots. */
export const TRIM_POTS = [28, 29];

const STATUS_BYTES = [0, 1];
const GERMAN_AREAS: Readonly<Record<string, Area>> = { E: 'I', A: 'Q' };
const SIZES: Readonly<Record<string, Size>> = { B: 'byte', W: 'word', D: 'dword' };

/** Parses an address in English or German, in any case. It may lie outside the memory. */
export function parseAddress(text: string): Operand | undefined {
  const upper = text.toUpperCase().replace(/^%/, '');
  const [, letter, number] = /^([TCZ]|AC) ?(\d+)$/.exec(upper) ?? [];
  if (letter === 'AC') return { kind: 'dword', area: 'AC', byte: 4 * Number(number) };
  if (letter) return { kind: letter === 'T' ? 'timer' : 'counter', number: Number(number) };

  const [, name, size = '', byte, bit] =
    /^(SM|[IEQAMVSL])([BWD]?) ?(\d+)(?:\.(\d+))?$/.exec(upper) ?? [];
  if (!name) return undefined;
  const place = { area: GERMAN_AREAS[name] ?? (name as Area), byte: Number(byte) };
  const kind = SIZES[size];
  if (kind) return bit ? undefined : { kind, ...place };
  return bit ? { kind: 'bit', ...place, bit: Number(bit) } : undefined;
}

/** Parses these addresses, and leaves out any text that is not one. */
export const operandsAt = (addresses: readonly string[]): Operand[] =>
  addresses.flatMap((address) => parseAddress(address) ?? []);

export function specialBit(byte: number, bit: number): Bit {
  return { kind: 'bit', area: 'SM', byte, bit };
}

/** If the address does not exist, says which ones do, in words for an error message. */
export function rangeMissed(operand: Operand): string | undefined {
  if ('number' in operand) {
    if (operand.number <= LAST_NUMBER) return undefined;
    return `${operand.kind}s are numbered 0 to ${LAST_NUMBER}`;
  }
  if ('value' in operand) return undefined;
  const { area, byte } = operand;
  const bytes = operand.kind === 'bit' ? 1 : BYTES[operand.kind];
  const last = AREA_BYTES[area] - bytes;
  const isBitOfByte = operand.kind !== 'bit' || operand.bit < 8;
  if (area === 'SM') {
    const exists = [byte, byte + bytes - 1].every((one) =>
      [...STATUS_BYTES, ...TRIM_POTS].includes(one),
    );
    return exists && isBitOfByte ? undefined : 'of SM there are SM0.0 to SM1.7, SMB28 and SMB29';
  }
  if (byte <= last && isBitOfByte) return undefined;
  if (area === 'AC') return 'use AC0 to AC3';
  if (operand.kind === 'bit') return `use ${area}0.0 to ${area}${last}.7`;
  const prefix = area + SIZE_LETTERS[operand.kind];
  return `use ${prefix}0 to ${prefix}${last}`;
}

/** `count` operands from `first` on, such as the bits that an S acts on. */
export function consecutive(first: Operand, count: number): Operand[] {
  return Array.from({ length: count }, (_, index) => offsetBy(first, index));
}

export function offsetBy(first: Operand, offset: number): Operand {
  if ('number' in first) return { ...first, number: first.number + offset };
  if ('value' in first) return first;
  if (first.kind !== 'bit') return { ...first, byte: first.byte + offset * BYTES[first.kind] };
  const bit = first.bit + offset;
  return { ...first, byte: first.byte + (bit >> 3), bit: bit & 7 };
}

/** Whether this timer number is for TONR. The others are for TON and TOF. */
export function isRetentive(timer: number): boolean {
  return timer < 32 || (timer >= 64 && timer < 96);
}

/** T0, T32, T64 and T96 count 1 ms, the four after each count 10 ms, and the rest 100 ms. */
export function timeBaseMs(timer: number): 1 | 10 | 100 {
  if (timer > 100 || timer % 32 > 4) return 100;
  return timer % 32 === 0 ? 1 : 10;
}
