// Converts between a number's registers, its raw count, and its value in its unit.
import { clamp } from '../../model/numbers.js';
import { exact } from '../../model/numerics.js';
import type { Coding } from '../wiring.js';

/** A reading may lie this share of the span outside `raw` before it is a fault. */
const RANGE_MARGIN = 0.025;

const TYPES = {
  uint16: { words: 1, range: [0, 2 ** 16 - 1] },
  int16: { words: 1, range: [-(2 ** 15), 2 ** 15 - 1] },
  uint32: { words: 2, range: [0, 2 ** 32 - 1] },
  int32: { words: 2, range: [-(2 ** 31), 2 ** 31 - 1] },
  float32: { words: 2, range: [-3.4e38, 3.4e38] },
} as const;

type Layout = Pick<Coding, 'type' | 'isLowFirst'>;

export function wordCountOf({ type }: Pick<Coding, 'type'>): number {
  return TYPES[type].words;
}

export function rangeOfType({ type }: Pick<Coding, 'type'>): readonly [number, number] {
  return TYPES[type].range;
}

export function rawIn(words: readonly number[], { type, isLowFirst }: Layout): number {
  const bytes = Buffer.alloc(2 * words.length);
  for (const [at, word] of (isLowFirst ? words.toReversed() : words).entries())
    bytes.writeUInt16BE(word, 2 * at);
  if (type === 'float32') return bytes.readFloatBE();
  return type.startsWith('u')
    ? bytes.readUIntBE(0, bytes.length)
    : bytes.readIntBE(0, bytes.length);
}

export function wordsOf(raw: number, { type, isLowFirst }: Layout): number[] {
  const bytes = Buffer.alloc(2 * TYPES[type].words);
  if (type === 'float32') bytes.writeFloatBE(raw);
  else if (type.startsWith('u')) bytes.writeUIntBE(Math.round(raw), 0, bytes.length);
  else bytes.writeIntBE(Math.round(raw), 0, bytes.length);
  const words = Array.from({ length: bytes.length / 2 }, (_, at) => bytes.readUInt16BE(2 * at));
  return isLowFirst ? words.reverse() : words;
}

/** False for what a broken loop gives: a reading well outside `raw`, or one that is not a number. */
export function isInRange(raw: number, { rawRange }: Coding): boolean {
  if (!rawRange) return Number.isFinite(raw);
  const [lowest, highest] = rawRange;
  const margin = RANGE_MARGIN * (highest - lowest);
  return raw >= lowest - margin && raw <= highest + margin;
}

export function scaled(raw: number, { rawAtZero, perUnit }: Coding): number {
  return exact((raw - rawAtZero) / perUnit);
}

/** A value outside the scale is refused long before this, which only keeps rounding inside it. */
export function rawOf(value: number, coding: Coding): number {
  const { rawAtZero, perUnit, rawRange } = coding;
  return clamp(rawAtZero + perUnit * value, ...(rawRange ?? rangeOfType(coding)));
}

/** The lowest and the highest value that the registers can stand for. */
export function scaleOf(coding: Coding): [number, number] {
  const ends = (coding.rawRange ?? rangeOfType(coding)).map((raw) => scaled(raw, coding));
  return [Math.min(...ends), Math.max(...ends)];
}

/** The change of a counter, taken the shorter way round the end of its type. */
export function countsBetween(from: number, to: number, { type }: Coding): number {
  if (type === 'float32') return to - from;
  const turn = 2 ** (16 * TYPES[type].words);
  return to - from - turn * Math.round((to - from) / turn);
}
