// The numbers that pass between the scan and the I/O, beside the bits. Plain data.

/** Where an axis is sent: to an absolute position in mm, or to find its home. */
export type AxisTarget = number | 'home' | null;

/** An axis moves to its target only while its output is on, so a target by itself moves nothing. */
export interface Setpoints {
  /** One for each numeric output, in its unit. One that is left out is 0. */
  readonly values: readonly number[];
  /** One for each axis. */
  readonly targets: readonly AxisTarget[];
}

export const NO_SETPOINTS: Setpoints = { values: [], targets: [] };

/** A drive, as it stands against its axis's present target. */
export interface DriveReading {
  readonly positionMm: number;
  /** The drive has been seen standing still since it was last told anything. */
  readonly isAtRest: boolean;
  /** It is at rest on the target, or has been homed if that is the target. */
  readonly isInPosition: boolean;
  readonly isHomed: boolean;
}

/** `next`, or `last` if they hold the same, so that `===` detects a change. */
export function unlessSame<T extends object>(last: T | undefined, next: T): T {
  return last !== undefined && isSame(last, next) ? last : next;
}

function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const [first, second] = [Object.values(a), Object.values(b)];
  return first.length === second.length && first.every((one, at) => isSame(one, second[at]));
}
