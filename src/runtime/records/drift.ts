import type { TravelStep } from '../../model/maintenance.js';
import { median } from '../../model/numbers.js';
import { text, type Text } from '../../model/text.js';

export const BASELINE_CYCLES = 15;
const RECENT_CYCLES = 7;
/** However slow the baseline, a time this close to the limit is worth a warning. */
const NEAR_LIMIT = 0.9;
/** The share of the baseline by which a time must come back, so that a warning does not flicker. */
const HYSTERESIS = 0.03;

/** What is known of one step's travel time. Plain data. */
export interface Drift {
  /** Null while it is being learnt. */
  readonly baselineMs: number | null;
  /** The latest times, oldest first. */
  readonly timesMs: readonly number[];
  readonly isDrifting: boolean;
}

export const UNLEARNT: Drift = { baselineMs: null, timesMs: [], isDrifting: false };

/** A median, so that one odd cycle moves nothing. */
export function recentMs({ timesMs }: Drift): number | null {
  return median(timesMs.slice(-RECENT_CYCLES));
}

/** The times between which there is no warning. */
export function bandOf(
  baselineMs: number,
  { tolerancePercent }: TravelStep,
  limitMs: number,
): { minMs: number; maxMs: number } {
  const toleranceMs = (baselineMs * tolerancePercent) / 100;
  return {
    minMs: Math.round(baselineMs - toleranceMs),
    maxMs: Math.round(Math.min(baselineMs + toleranceMs, limitMs * NEAR_LIMIT)),
  };
}

export function withTime(drift: Drift, timeMs: number, travel: TravelStep, limitMs: number): Drift {
  const timesMs = [...drift.timesMs, timeMs].slice(-BASELINE_CYCLES);
  const baselineMs =
    drift.baselineMs ?? (timesMs.length === BASELINE_CYCLES ? median(timesMs) : null);
  const next = { baselineMs, timesMs, isDrifting: false };
  const nowMs = recentMs(next);
  if (baselineMs === null || nowMs === null) return next;

  const { minMs, maxMs } = bandOf(baselineMs, travel, limitMs);
  const marginMs = drift.isDrifting ? baselineMs * HYSTERESIS : 0;
  return { ...next, isDrifting: nowMs < minMs + marginMs || nowMs > maxMs - marginMs };
}

/** It holds no recent time, because new words would be a new warning in the log at every cycle. */
export function driftWarning(drift: Drift, travel: TravelStep, limitMs: number): Text | null {
  const { baselineMs, isDrifting } = drift;
  if (!isDrifting || baselineMs === null) return null;
  const { actuator } = travel;
  const { minMs, maxMs } = bandOf(baselineMs, travel, limitMs);
  if ((recentMs(drift) ?? baselineMs) < Math.min(maxMs, (minMs + maxMs) / 2)) {
    return text(
      `Fast travel: ${actuator.en}. Its usual time is ${baselineMs} ms. Check the air pressure, the flow controls and the sensor's position.`,
      `Recorrido rápido: ${actuator.es}. Su tiempo habitual es de ${baselineMs} ms. Revise la presión de aire, los reguladores de caudal y la posición del sensor.`,
    );
  }
  return text(
    `Slow travel: ${actuator.en}. Its usual time is ${baselineMs} ms, and ${limitMs} ms is a fault. Check the air pressure, the seals and the guides.`,
    `Recorrido lento: ${actuator.es}. Su tiempo habitual es de ${baselineMs} ms, y ${limitMs} ms es un fallo. Revise la presión de aire, las juntas y las guías.`,
  );
}
