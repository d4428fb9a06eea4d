import type { TravelStep } from '../../model/machine.js';
import { median } from '../../model/numbers.js';
import { text, type Text } from '../../model/text.js';
import type { Cycle } from '../control/event-detector.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import type { Records } from './records.js';

export const BASELINE_CYCLES = 15;
const RECENT_CYCLES = 7;
/** However slow the baseline, a time past this share of the fault limit raises the warning. */
const NEAR_LIMIT = 0.9;
/** The share of the baseline by which a time must recover, so that a warning does not flicker. */
const HYSTERESIS = 0.03;
export const UNLEARNT: Drift = { baselineMs: null, timesMs: [], isDrifting: false };
const KEY = 'drift';

/** The baseline and recent travel times of one step. It is stored as JSON. */
interface Drift {
  /** Null while the baseline is being learnt. */
  readonly baselineMs: number | null;
  /** The latest times, oldest first. */
  readonly timesMs: readonly number[];
  readonly isDrifting: boolean;
}

/** The median of the recent times, so that one odd cycle changes nothing. */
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

/** The warning omits the recent time, because each new wording would be logged, at every cycle. */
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

interface MonitoredTravel {
  readonly travel: TravelStep;
  readonly limitMs: number;
  drift: Drift;
}

/** Never rejects. Without the store, the monitor learns in memory and loads its baselines later. */
export async function startDriftMonitor(
  proxy: MachineProxy,
  records: Records,
): Promise<DriftMonitor> {
  const monitor = new DriftMonitor(proxy, records);
  const load = (): Promise<void> =>
    monitor.load().catch(() => void records.once('stored', () => void load()));
  // A store that has not answered yet must not hold up the start.
  if (records.counters) await load();
  else records.once('stored', () => void load());
  return monitor;
}

/** Times a machine's actuators, and warns of those that drift from their baselines. */
export class DriftMonitor {
  readonly travels: readonly MonitoredTravel[];
  /** Nothing is saved before the baselines load, or a worn machine's times could replace them. */
  private isLoaded = false;
  /** The present cycle has been out of Auto, so its steps may include waits for the operator. */
  private wasStepped = false;

  constructor(
    private readonly proxy: MachineProxy,
    private readonly records: Records,
  ) {
    const { machine, config } = proxy;
    this.travels = (machine.travelSteps ?? []).map((travel) => ({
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
    for (const one of this.travels) this.update(one, stored?.[one.travel.step] ?? one.drift);
    this.save();
  }

  /** Forgets the baselines of these steps, so that they are learnt again. */
  async reset(steps: readonly string[]): Promise<void> {
    await this.load();
    for (const one of this.travels) if (steps.includes(one.travel.step)) this.update(one, UNLEARNT);
    this.save();
    await this.records.flush();
  }

  close(): void {
    this.save();
  }

  private note({ outcome, mode, stepsMs, travelsMs = stepsMs }: Cycle): void {
    const isGood = outcome === 'done' && mode === 'auto' && !this.wasStepped;
    this.wasStepped = false;
    if (!isGood) return;
    let needsSaving = false;
    for (const one of this.travels) {
      const { travel, limitMs, drift } = one;
      const timeMs = travelsMs[travel.step];
      if (timeMs === undefined) continue;
      const next = withTime(drift, timeMs, travel, limitMs);
      needsSaving ||= drift.baselineMs === null || next.isDrifting !== drift.isDrifting;
      this.update(one, next);
    }
    if (needsSaving) this.save();
  }

  private update(one: MonitoredTravel, drift: Drift): void {
    one.drift = drift;
    this.proxy.warn(`drift-${one.travel.step}`, driftWarning(drift, one.travel, one.limitMs));
  }

  private save(): void {
    if (!this.isLoaded || this.travels.length === 0) return;
    const value = Object.fromEntries(this.travels.map(({ travel, drift }) => [travel.step, drift]));
    this.records.enterValue(KEY, value);
  }
}
