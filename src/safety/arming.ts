// An arming button opens a short window, in which a start is possible.
import type { Arming } from '../model/rulebook.js';
import type { Scan } from '../model/scan.js';
import { newTimer, onDelay, resetTimer, type Timer } from '../model/timer.js';

export interface ArmingMemory {
  /** The button was released in the last scan, with every permissive of the start true. */
  isReady: boolean;
  /** Runs for as long as the start is armed. */
  readonly window: Timer;
}

export function disarmed(): ArmingMemory {
  return { isReady: false, window: newTimer() };
}

export function isArmed({ window }: ArmingMemory): boolean {
  return window.sinceMs !== null;
}

/** Each fresh press opens the window anew. The window closes as soon as `mayArm` is false. */
export function followArming(
  memory: ArmingMemory,
  { option: button, within }: Arming,
  mayArm: boolean,
  { inputs, setup, clock }: Scan,
): void {
  const { window } = memory;
  const hasWindowRunOut = (): boolean => onDelay(window, true, setup.timersMs[within] ?? 0, clock);
  const isPressed = mayArm && inputs[button] === true;
  const isFreshPress = isPressed && memory.isReady;
  memory.isReady = mayArm && !isPressed;
  if (!mayArm || isFreshPress || (isArmed(memory) && hasWindowRunOut())) resetTimer(window);
  // Running the timer from its reset state opens the window.
  if (isFreshPress) hasWindowRunOut();
}
