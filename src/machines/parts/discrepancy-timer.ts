import { BOUNCE_MS, GLITCH_MS } from '../../safety/input-filter.js';
import { newTimer, onDelay, type Clock, type Timer } from '../../model/timer.js';

/** How long some reeds have made no sense, short breaks included; and how long a break has lasted. */
export interface Discrepancy {
  discrepancy: Timer;
  recovery: Timer;
}

export function noDiscrepancy(): Discrepancy {
  return { discrepancy: newTimer(), recovery: newTimer() };
}

/** Whether odd readings have outlasted a bounce. Call once a scan. */
export function outlastsBounce(
  { discrepancy, recovery }: Discrepancy,
  isOdd: boolean,
  clock: Clock,
): boolean {
  const hasRecovered = onDelay(recovery, !isOdd, GLITCH_MS, clock);
  const isDiscrepant = isOdd || (discrepancy.sinceMs !== null && !hasRecovered);
  return onDelay(discrepancy, isDiscrepant, BOUNCE_MS, clock) && isOdd;
}
