import type { RunLength } from '../../model/machine.js';
import { strokeMs } from './settings.js';
import type { PressSetup } from './types.js';

export const TICK_MS = 100;
/** With a cam the run goes on to the next top, so its time is up this share of a stroke early. */
const LEAD = 0.1;

/**
 * The presets of T38 and T39, which time an Auto run one after the other: an S7-200 timer counts
 * 32767 ticks of 100 ms, and that is less than an hour. Both are 0 when the job has no time.
 */
export function runTimePresetsMs({ job, fitted, settings }: PressSetup): [number, number] {
  if (job?.runTime === undefined) return [0, 0];
  const ticks = fitted.TopCam
    ? Math.floor((job.runTime - LEAD * strokeMs(settings)) / TICK_MS)
    : Math.ceil(job.runTime / TICK_MS);
  return [Math.floor(ticks / 2) * TICK_MS, Math.ceil(ticks / 2) * TICK_MS];
}

export function hasAutoJob({ job }: PressSetup): boolean {
  return job?.runTime !== undefined || job?.strokes !== undefined;
}

export function runLength({ job }: PressSetup, mode: string): RunLength | null {
  if (mode !== 'auto') return null;
  if (job?.runTime !== undefined) return { ms: job.runTime };
  return job?.strokes === undefined ? null : { parts: job.strokes };
}
