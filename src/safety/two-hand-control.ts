// Finds a fresh press of one button, or of two for both hands. A press is fresh if every button was
// first seen released with the permissives true, so a tied-down button starts nothing.
import { pressedOf, type Scan } from '../model/scan.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';

export const NO_WAY = -1;

export interface TwoHandMemory {
  /** One bit for each way to start whose buttons were seen released with its permissives true. */
  armed: number;
  /** How long only one of two buttons has been pressed. */
  readonly firstHand: Timer;
}

export interface WayToStart {
  /** A button that is not fitted does not count. */
  readonly buttons: readonly string[];
  /** The permissives, which must hold from when the buttons are seen released until they are pressed. */
  permits(scan: Scan): boolean;
}

export function newTwoHandMemory(): TwoHandMemory {
  return { armed: 0, firstHand: newTimer() };
}

/** The index of the way whose buttons were freshly pressed in this scan, or `NO_WAY`. */
export function freshPress(
  memory: TwoHandMemory,
  ways: readonly WayToStart[],
  bothWithinMs: number,
  scan: Scan,
): number {
  const { armed, firstHand } = memory;
  const { clock } = scan;
  const isSecondHandLate = (): boolean =>
    firstHand.sinceMs !== null && clock.hasPassed(firstHand.sinceMs, bothWithinMs);
  let awaitsSecondHand = false;
  let pressedWay = NO_WAY;
  memory.armed = 0;
  for (const [index, way] of ways.entries()) {
    if (!way.permits(scan)) continue;
    const bit = 1 << index;
    const pressed = pressedOf(way.buttons, scan);
    if (pressed === 'none') {
      memory.armed |= bit;
    } else if (armed & bit && !isSecondHandLate()) {
      awaitsSecondHand = pressed === 'some';
      if (awaitsSecondHand) memory.armed |= bit;
      else pressedWay = index;
    }
  }
  onDelay(firstHand, awaitsSecondHand, bothWithinMs, clock);
  return pressedWay;
}

/** Makes every button need a new release. Call it in each scan that does not call `freshPress`. */
export function forgetButtons(memory: TwoHandMemory): void {
  memory.armed = 0;
  memory.firstHand.sinceMs = null;
}
