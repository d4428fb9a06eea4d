import { formatDuration } from '../../model/fields.js';
import type { Setup } from '../../model/machine.js';
import { LARGEST_SHEET_MM } from './dimensions.js';
import { BLADE_MM_PER_MS } from './plant.js';
import { CUT_TIMERS, sizeRange } from './settings.js';
import type { Cutter } from './types.js';

/** For the valves, and for blades that slow under load. */
const MARGIN = 1.1;
/** The time base of these timers in a ladder. */
const STEP_MS = 100;

/** The operator may enter any size, so each timer must do for the largest sheet of its range. */
export function advice({ timersMs, settings }: Setup<Cutter>): string[] {
  const largestMm = [settings.range1Mm, settings.range2Mm, settings.range3Mm];
  return CUT_TIMERS.flatMap((timer, index) => {
    const sheetMm = largestMm[index] ?? LARGEST_SHEET_MM;
    const neededMs = Math.ceil((Math.PI * sheetMm) / BLADE_MM_PER_MS);
    const isUsed = index < largestMm.length || sizeRange(sheetMm, settings) === index + 1;
    if (!isUsed || timersMs[timer] >= neededMs) return [];
    const enoughMs = STEP_MS * Math.ceil((neededMs * MARGIN) / STEP_MS);
    return `the cut timer ${timer} is ${formatDuration(timersMs[timer])}, too short for a sheet of ${sheetMm} mm, the largest of its size range. The blades need ${neededMs} ms to go round it, so the disc would be left uncut. Write "${timer}: ${formatDuration(enoughMs)}" under timers, or more.`;
  });
}
