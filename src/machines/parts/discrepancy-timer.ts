import { BOUNCE_MS, GLITCH_MS } from '../../safety/input-filter.js';
import { newTimer, onDelay, type Clock, type Timer } from '../../model/timer.js';

/** How long some reeds have made no sense, short breaks included; and how long a break has lasted. */
export interface Doubt {
  doubt: Timer;
  calm: Timer;
}

export function noDoubt(): Doubt {
  return { doubt: newTimer(), calm: newTimer() };
}

/** Whether odd readings have outlasted a bounce. Call once a scan. */
export function outlastsBounce({ doubt, calm }: Doubt, isOdd: boolean, clock: Clock): boolean {
  const isCalm = onDelay(calm, !isOdd, GLITCH_MS, clock);
  const inDoubt = isOdd || (doubt.sinceMs !== null && !isCalm);
  return onDelay(doubt, inDoubt, BOUNCE_MS, clock) && isOdd;
}
