import type { Summary } from '../api/summary.js';
import { clamp, round } from '../../model/numbers.js';
import type { Totals } from './summary-totals.js';

/** A share is null where there is nothing to take it of. The manual has the definitions. */
export function oeeOf(totals: Totals, rejects: number, plannedStopMs: number): Summary['oee'] {
  const { parts, spoiled, runMs, idleMs, faultMs, idealMs, ratedMs } = totals;
  const availability = share(runMs, runMs + idleMs + faultMs - plannedStopMs);
  const performance = share(idealMs, ratedMs);
  const quality = share(parts - rejects, parts + spoiled);
  const factors = [availability, performance, quality];
  const isKnown = factors.includes(0) || !factors.includes(null);
  const total = isKnown ? (availability ?? 0) * (performance ?? 0) * (quality ?? 0) : null;
  const shown = (value: number | null): number | null => value && round(value, 4);
  return {
    availability: shown(availability),
    performance: shown(performance),
    quality: shown(quality),
    total: shown(total),
  };
}

function share(part: number, whole: number): number | null {
  return whole > 0 ? clamp(part / whole, 0, 1) : null;
}
