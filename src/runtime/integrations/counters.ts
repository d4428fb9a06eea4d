// Counts are plain data, so that they run from start-up while prom-client waits for the first scrape.
import { OUTCOMES } from '../control/event-detector.js';
import { phrasesOf } from '../../scan/production.js';
import type { MachineProxy, StationEvent } from '../supervisor/machine-proxy.js';
import { COMMON_CODES } from './numbering.js';

export const BUCKETS_MS = [
  100,
  250,
  500,
  1000,
  2000,
  5000,
  10_000,
  15_000,
  20_000,
  30_000,
  60_000,
  Infinity,
];

export class Durations {
  /** For each of `BUCKETS_MS`, how many took no longer. */
  within = BUCKETS_MS.map(() => 0);
  count = 0;
  sumMs = 0;

  add(durationMs: number): void {
    this.within = BUCKETS_MS.map((ms, i) => (this.within[i] ?? 0) + Number(durationMs <= ms));
    this.count++;
    this.sumMs += durationMs;
  }
}

// A series that first appears at 1 shows no increase, so every one starts at 0.
const zeros = (keys: readonly string[]): Map<string, number> =>
  new Map(keys.map((key) => [key, 0]));

function count(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** What has happened since start-up. Every key comes from the code, so each map is bounded. */
export class Tally {
  readonly cycles = zeros(OUTCOMES);
  readonly stops: Map<string, number>;
  readonly faults: Map<string, number>;
  readonly cycleTimes = new Durations();
  readonly stepTimes: Map<string, Durations>;

  constructor(proxy: MachineProxy) {
    const { faults, steps } = proxy.machine;
    // Nothing marks which phrases are stop reasons. A spare series is better than a missing one.
    this.stops = zeros(Object.keys(phrasesOf(proxy.machine)));
    this.faults = zeros([...Object.keys(faults), ...COMMON_CODES]);
    this.stepTimes = new Map(Object.keys(steps).map((step) => [step, new Durations()]));
    proxy.on('event', (event) => this.note(event));
  }

  private note(event: StationEvent): void {
    if (event.type === 'stopped') count(this.stops, event.reason);
    if (event.type === 'fault') count(this.faults, event.fault.code);
    if (event.type !== 'cycle') return;

    const { outcome, durationMs, stepsMs } = event.cycle;
    count(this.cycles, outcome);
    // A cycle that was cut short says nothing of how long one takes.
    if (outcome !== 'done') return;
    this.cycleTimes.add(durationMs);
    for (const [step, ms] of Object.entries(stepsMs)) {
      const times = this.stepTimes.get(step) ?? new Durations();
      this.stepTimes.set(step, times);
      times.add(ms);
    }
  }
}
