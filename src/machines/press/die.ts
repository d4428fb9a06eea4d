// Holds PartOut to the strokes that Auto drove, however each of them comes to the top.
import { hasPartLeft, partOutAfter, type PartOut } from '../../safety/run-limits.js';
import type { Code } from './faults.js';
import { modeOf } from './panel.js';
import type { Outputs, PressScan } from './types.js';

export interface Die {
  partOut: PartOut;
  onCam: boolean;
  /** Auto has driven some of this stroke, so a part must come out of it. */
  owesPart: boolean;
  /** Kept until it has been latched, so that another fault cannot hide it. */
  miss: Code | null;
  wasFaulted: boolean;
}

export function newDie(): Die {
  return { partOut: 'awaitingClear', onCam: true, owesPart: false, miss: null, wasFaulted: false };
}

/** `onCam` is the cam as far as it is believed. */
export function watchDie(
  die: Die,
  { inputs }: PressScan,
  { Clutch }: Outputs,
  onCam: boolean,
): Code | null {
  die.owesPart ||= Clutch && !die.onCam && modeOf(inputs) === 'auto';
  if (onCam && die.owesPart) {
    if (!hasPartLeft(die.partOut, inputs.PartOut))
      die.miss = inputs.PartOut ? 'part-out-blocked' : 'part-not-out';
    die.owesPart = false;
  }
  die.onCam = onCam;
  die.partOut = partOutAfter(die.partOut, onCam, inputs.PartOut);
  // As a cause that is present, it would keep the other fault from being reset.
  const { wasFaulted } = die;
  die.wasFaulted = false;
  return wasFaulted ? null : die.miss;
}

/** Call in each scan under a fault. */
export function noteFault(die: Die, code: string): void {
  die.wasFaulted = true;
  if (die.miss === code) die.miss = null;
}
