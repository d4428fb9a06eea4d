import type { Setup } from '../../model/machine.js';
import { CUT_TIMERS, sizeRange } from './settings.js';
import type { Cutter } from './types.js';

/** Down to a full stack and up again, and the arm out and home, at the design's speeds. */
const TRAVELS_MS = 2 * 2550 + 2 * 1000;

export function idealCycleMs({ timersMs, settings, job }: Setup<Cutter>): number {
  const cut = CUT_TIMERS[sizeRange(job?.sheetMm ?? 0, settings) - 1] ?? 'T41';
  return TRAVELS_MS + timersMs.T37 + timersMs.T33 + timersMs[cut] + timersMs.T42;
}
