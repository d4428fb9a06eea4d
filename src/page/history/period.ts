import { DAY_MS } from '../../model/units.js';

/** Dates of the controller's, as YYYY-MM-DD. Both are included. */
export interface Period {
  readonly from: string;
  readonly to: string;
}

export function lastDays(days: number, today: string): Period {
  const from = new Date(Date.parse(today) - (days - 1) * DAY_MS);
  return { from: from.toISOString().slice(0, 10), to: today };
}
