import { pressedOf, type Scan } from '../model/scan.js';
import { onDelay, type Timer } from '../model/timer.js';

export interface HandsMemory {
  /** The ways to start, a bit each, whose buttons were last seen released with their permissives true. */
  armed: number;
  firstHand: Timer;
}

/** One way to start: one button, or two for both hands. */
export interface Way {
  /** Those that are fitted must all be seen released, and then all pressed. */
  readonly buttons: readonly string[];
  /** Must hold from when the buttons are seen released until they are pressed. */
  permits(scan: Scan): boolean;
}

/** The index of the way whose buttons were freshly pressed in this scan, or -1. */
export function freshPress<W extends Way>(
  memory: HandsMemory,
  ways: readonly W[],
  bothWithinMs: number,
  scan: Scan,
  isBarred?: (way: W) => boolean,
): number {
  const { armed, firstHand } = memory;
  const { clock } = scan;
  let [oneHand, found] = [false, -1];
  memory.armed = 0;
  for (const [index, way] of ways.entries()) {
    if (isBarred?.(way) || !way.permits(scan)) continue;
    const pressed = pressedOf(way.buttons, scan);
    if (pressed === 'none') memory.armed |= 1 << index;
    if (pressed === 'none' || !(armed & (1 << index))) continue;
    if (firstHand.sinceMs !== null && clock.hasPassed(firstHand.sinceMs, bothWithinMs)) continue;
    oneHand = pressed === 'some';
    if (oneHand) memory.armed |= 1 << index;
    else found = index;
  }
  onDelay(firstHand, oneHand, bothWithinMs, clock);
  return found;
}

export function forgetHands(memory: HandsMemory): void {
  memory.armed = 0;
  memory.firstHand.sinceMs = null;
}
