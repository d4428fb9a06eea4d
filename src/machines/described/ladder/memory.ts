// Where an exported program keeps what it remembers.
import type { JobWord } from '../../../model/sequence-timers.js';

export const PRESET_WORDS = { step: 'VW100', travel: 'VW102' };

export const roundWord = (block: number): string => `VW${200 + 2 * block}`;

export function timesOperand(times: number | string, words: readonly JobWord[]): string {
  return words.find(({ field }) => field === times)?.address ?? `+${times}`;
}

const bitAt = (area: string, index: number): string => `${area}${index >> 3}.${index & 7}`;

/** Steps begin at M0.0. Two hundred and their homing fill M, so the other bits are in V. */
export const stepBit = (step: number): string => bitAt('M', step);
export const workBit = (index: number): string => bitAt('V', index);
