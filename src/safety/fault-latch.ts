import type { Fault } from '../model/fault.js';
import type { Machine } from '../model/machine.js';
import { EARLIER_FAULT } from '../model/runtime-faults.js';
import type { Levels } from '../model/signals.js';
import { newTimer, onDelay, type Clock, type Timer } from '../model/timer.js';

/** Keeps the first fault until its cause is gone and the operator acknowledges it. */
export interface Latch {
  fault: Fault | null;
  /** How many moves of the machine's acknowledgement the operator has made. */
  moves: number;
  /** How long the next move has lasted. The first move may have begun before the fault. */
  held: Timer;
}

export function newLatch(fault: Fault | null): Latch {
  return { fault, moves: 0, held: newTimer() };
}

/** An acknowledgement that a reset cuts short must not count towards the next fault's. */
export function unlatch(latch: Latch): void {
  if (latch.moves > 0) latch.held = newTimer();
  latch.moves = 0;
  latch.fault = null;
}

/** The fault to latch again after a restart. An edited description may no longer have that code. */
export function keptFault({ faults }: Machine, code: string): Fault | undefined {
  return Object.values(faults).find((fault) => fault.code === code) ?? faults[EARLIER_FAULT.code];
}

/**
 * Follows the operator's acknowledgement, and is true in the scan that completes it.
 * Stale inputs (null) start the acknowledgement over, so a link coming back never passes for a button.
 */
export function acknowledged(
  latch: Latch,
  machine: Machine,
  inputs: Levels | null,
  clock: Clock,
): boolean {
  const { acknowledgement, monitors } = machine;
  const { fault } = latch;
  if (!fault || !inputs) latch.moves = 0;
  const isMade = inputs !== null && acknowledgement[latch.moves]?.(inputs) === true;
  const isLast = latch.moves === acknowledgement.length - 1;
  const ownMs = isLast && fault && inputs ? machine.acknowledgementMs?.(fault.code, inputs) : 0;
  const neededMs = Math.max(monitors.glitchMs, ownMs ?? 0);
  if (!onDelay(latch.held, isMade, neededMs, clock) || !fault) return false;
  latch.held = newTimer();
  latch.moves = (latch.moves + 1) % acknowledgement.length;
  return latch.moves === 0;
}
