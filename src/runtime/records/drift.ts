import type { TravelStep } from '../../model/maintenance.js';
import { median } from '../../model/numbers.js';
import { text, type Text } from '../../model/text.js';
import type { Cycle } from '../control/event-detector.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import type { Records } from './records.js';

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

const KEY = 'drift';

export interface Watched {
  readonly travel: TravelStep;
  readonly limitMs: number;
  drift: Drift;
}

/** Never rejects: without the store it learns in memory, and reads the baselines when it can. */
export async function watchDrift(proxy: MachineProxy, records: Records): Promise<DriftWatch> {
  const watch = new DriftWatch(proxy, records);
  const load = (): Promise<void> =>
    watch.load().catch(() => void records.once('stored', () => void load()));
  // A store that has not answered yet must not hold up the start.
  if (records.counters) await load();
  else records.once('stored', () => void load());
  return watch;
}

/** Times a station's actuators, and warns of those that drift from their baselines. */
export class DriftWatch {
  readonly watched: readonly Watched[];
  /** Until then nothing is saved, or a worn machine's times could replace its baselines. */
  private isLoaded = false;
  /** The cycle in hand has been out of Auto, so its steps may include waiting for the operator. */
  private wasStepped = false;

  constructor(
    private readonly proxy: MachineProxy,
    private readonly records: Records,
  ) {
    const { machine, config } = proxy;
    this.watched = (machine.travelSteps ?? []).map((travel) => ({
      travel,
      limitMs:
        typeof travel.limit === 'number'
          ? travel.limit
          : (config.program.timersMs[travel.limit] ?? Infinity),
      drift: UNLEARNT,
    }));
    proxy.on('status', () => {
      const { snapshot } = proxy;
      this.wasStepped ||= snapshot?.state === 'running' && snapshot.mode !== 'auto';
    });
    proxy.on('event', (event) => {
      if (event.type === 'cycle') this.note(event.cycle);
    });
  }

  async load(): Promise<void> {
    const stored = (await this.records.ask('getValue', KEY)) as Record<string, Drift> | null;
    if (this.isLoaded) return;
    this.isLoaded = true;
    for (const one of this.watched) this.update(one, stored?.[one.travel.step] ?? one.drift);
    this.save();
  }

  /** Learns these steps anew. */
  async reset(steps: readonly string[]): Promise<void> {
    await this.load();
    for (const one of this.watched) if (steps.includes(one.travel.step)) this.update(one, UNLEARNT);
    this.save();
    await this.records.flush();
  }

  close(): Promise<void> {
    this.save();
    return Promise.resolve();
  }

  private note({ outcome, mode, stepsMs, travelsMs = stepsMs }: Cycle): void {
    const isGood = outcome === 'done' && mode === 'auto' && !this.wasStepped;
    this.wasStepped = false;
    if (!isGood) return;
    let isNews = false;
    for (const one of this.watched) {
      const { travel, limitMs, drift } = one;
      const timeMs = travelsMs[travel.step];
      if (timeMs === undefined) continue;
      const next = withTime(drift, timeMs, travel, limitMs);
      isNews ||= drift.baselineMs === null || next.isDrifting !== drift.isDrifting;
      this.update(one, next);
    }
    if (isNews) this.save();
  }

  private update(one: Watched, drift: Drift): void {
    one.drift = drift;
    this.proxy.warn(`drift-${one.travel.step}`, driftWarning(drift, one.travel, one.limitMs));
  }

  private save(): void {
    if (!this.isLoaded || this.watched.length === 0) return;
    const value = Object.fromEntries(this.watched.map(({ travel, drift }) => [travel.step, drift]));
    this.records.enter({ type: 'value', time: Date.now(), key: KEY, value });
  }
}
