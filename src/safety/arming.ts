import type { Scan } from '../model/machine.js';
import type { Arming } from '../model/rulebook.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';

export interface ArmingMemory {
  /** The button was seen released in the last scan, with all that a start needs. */
  isReady: boolean;
  /** Runs for as long as it is armed. */
  window: Timer;
}

export function disarmed(): ArmingMemory {
  return { isReady: false, window: newTimer() };
}

export function isArmed({ window }: ArmingMemory): boolean {
  return window.sinceMs !== null;
}

/** Each fresh press opens the window anew, and all is forgotten once `mayArm` is false. */
export function followArming(
  memory: ArmingMemory,
  { option, within }: Arming,
  mayArm: boolean,
  { inputs, setup, clock }: Scan,
): void {
  const { window } = memory;
  const presetMs = setup.timersMs[within] ?? 0;
  const isPressed = mayArm && inputs[option] === true;
  const isFresh = isPressed && memory.isReady;
  memory.isReady = mayArm && !isPressed;
  const goesOn = mayArm && !isFresh && isArmed(memory) && !onDelay(window, true, presetMs, clock);
  if (!goesOn) onDelay(window, false, 0, clock);
  if (isFresh) onDelay(window, true, presetMs, clock);
}
