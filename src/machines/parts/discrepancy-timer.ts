import { newTimer, onDelay, type Clock, type Timer } from '../../model/timer.js';
import { BOUNCE_MS, GLITCH_MS } from '../../safety/input-filter.js';

/** How long some sensors have been implausible, short breaks included, and how long a break is. */
export interface Discrepancy {
  discrepancy: Timer;
  recovery: Timer;
}

export function noDiscrepancy(): Discrepancy {
  return { discrepancy: newTimer(), recovery: newTimer() };
}

/** Whether implausible readings have outlasted a bounce. Call once a scan. */
export function outlastsBounce(
  { discrepancy, recovery }: Discrepancy,
  isImplausible: boolean,
  clock: Clock,
): boolean {
  const hasRecovered = onDelay(recovery, !isImplausible, GLITCH_MS, clock);
  const isDiscrepant = isImplausible || (discrepancy.sinceMs !== null && !hasRecovered);
  return onDelay(discrepancy, isDiscrepant, BOUNCE_MS, clock) && isImplausible;
}
