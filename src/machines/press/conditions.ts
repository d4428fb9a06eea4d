// The conditions on the press's inputs and job that its statechart, gate and tracker share.
import type { RunLength } from '../../model/machine.js';
import { strokeMs } from './settings.js';
import type { Inputs, PressScan, PressSetup } from './signals.js';

export type Mode = 'off' | 'manual' | 'auto' | 'inch';

/** Two contacts at once is a fault, and no mode. */
export function modeOf(inputs: Inputs): Mode {
  if (contactsOf(inputs) !== 1) return 'off';
  return inputs.SelManual ? 'manual' : inputs.SelAuto ? 'auto' : 'inch';
}

/** How many of the selector's contacts are closed. */
export function contactsOf({ SelManual, SelAuto, SelInch }: Inputs): number {
  return Number(SelManual) + Number(SelAuto) + Number(SelInch);
}

export function stopReason(inputs: Inputs, setup: PressSetup): string | null {
  if (inputs.EStop) return 'emergency stop';
  if (inputs.GuardOpen) return 'guard open';
  if (!inputs.Power) return 'power off';
  if (!motorRuns({ inputs, setup })) return 'motor stopped';
  if (inputs.ManualBrake || inputs.AutoStop) return 'red button';
  if (modeOf(inputs) === 'off') return 'selector moved';
  return isMisfed(inputs) ? 'misfeed' : null;
}

export function handsAreOn({ inputs, setup }: PressScan): boolean {
  return inputs.ManualClutch && (!setup.fitted.SecondHand || inputs.SecondHand);
}

export function motorRuns({ inputs, setup }: Pick<PressScan, 'inputs' | 'setup'>): boolean {
  return inputs.Power && (!setup.fitted.MotorRunning || inputs.MotorRunning);
}

/** Misfeed does not count in Inch, which is how a misfed strip is freed. */
export function isMisfed(inputs: Inputs): boolean {
  return !inputs.SelInch && inputs.Misfeed;
}

export function stripOut({ setup, inputs }: PressScan): boolean {
  return setup.fitted.StripPresent && !inputs.StripPresent;
}

/** An armed run begins only at the top, where a cam can tell. */
export function needsTop({ setup, inputs }: PressScan): boolean {
  return setup.fitted.AutoArm && setup.fitted.TopCam && !inputs.TopCam;
}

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
