import type { Cycle } from '../control/event-detector.js';
import type { TravelStep } from '../../model/maintenance.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { driftWarning, UNLEARNT, withTime, type Drift } from './drift.js';
import type { Records } from './records.js';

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
