// A fresh press gives a permit for one start. The permit expires if the logic does not use it in time,
// so that a machine cannot start long after its operator has given up.
import type { Scan } from '../model/scan.js';
import { newTimer, onDelay, resetTimer, type Timer } from '../model/timer.js';
import { NO_WAY } from './two-hand-control.js';

export interface StartPermit {
  /** The way to start that was pressed, or `NO_WAY`. */
  permit: number;
  /** How long the permit has gone unused. */
  readonly permitAge: Timer;
}

export function noPermit(): StartPermit {
  return { permit: NO_WAY, permitAge: newTimer() };
}

/** Runs the permit's timer, and is true once `timers.startWithin` has passed. */
export function hasPermitExpired({ permitAge }: StartPermit, { setup, clock }: Scan): boolean {
  return onDelay(permitAge, true, setup.timersMs.startWithin ?? 0, clock);
}

export function withdrawPermit(memory: StartPermit): void {
  memory.permit = NO_WAY;
  resetTimer(memory.permitAge);
}
