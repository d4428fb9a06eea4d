// The counts are plain data, so counting begins at start-up and prom-client loads at a scrape.
import type { Machine } from '../../model/machine.js';
import { allNumerics } from '../../model/numerics.js';
import type { Status } from '../api/status.js';
import { VERSION } from '../../config/package.js';
import type { Spread } from '../control/scan-meter.js';
import { STATES } from '../../scan/status.js';
import type { DeviceStatus } from '../../io/link-meter.js';
import type { Records } from '../records/records.js';
import type { Counters } from '../records/values.js';
import type { MachineProxy, DatedEvent } from '../supervisor/machine-proxy.js';
import { OUTCOMES } from '../control/event-detector.js';
import { phrasesOf } from '../../scan/production.js';
import { COMMON_CODES } from '../../io/faults.js';

const BUCKETS_MS = [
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

class Durations {
  /** For each of `BUCKETS_MS`, the number of durations that were no longer. */
  within = BUCKETS_MS.map(() => 0);
  count = 0;
  sumMs = 0;

  add(durationMs: number): void {
    this.within = BUCKETS_MS.map((ms, i) => (this.within[i] ?? 0) + Number(durationMs <= ms));
    this.count++;
    this.sumMs += durationMs;
  }
}

// Prometheus sees no increase in a series that first appears at 1, so every series starts at 0.
const zeros = (keys: readonly string[]): Map<string, number> =>
  new Map(keys.map((key) => [key, 0]));

function count(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** Counts the events since start-up. Every key comes from the code, so each map is bounded. */
class EventCounters {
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

  private note(event: DatedEvent): void {
    if (event.type === 'stopped') count(this.stops, event.reason);
    if (event.type === 'fault') count(this.faults, event.fault.code);
    if (event.type !== 'cycle') return;

    const { outcome, durationMs, stepsMs } = event.cycle;
    count(this.cycles, outcome);
    // A cycle that was cut short would distort the cycle time.
    if (outcome !== 'done') return;
    this.cycleTimes.add(durationMs);
    for (const [step, ms] of Object.entries(stepsMs)) {
      const times = this.stepTimes.get(step) ?? new Durations();
      this.stepTimes.set(step, times);
      times.add(ms);
    }
  }
}

type Labels = Readonly<Record<string, string>>;
type Entries = Iterable<readonly [string, number | boolean]>;

interface Sample {
  readonly labels: Labels;
  readonly value: number;
  readonly metricName?: string;
}

interface Metric {
  readonly name: string;
  readonly type: 'gauge' | 'counter' | 'histogram';
  readonly help: string;
  readonly values: readonly Sample[];
}

/** Starts counting, and returns a function that gives the text of one scrape. */
export function metricsOf(
  proxy: MachineProxy,
  records: Pick<Records, 'counters'>,
): () => Promise<string> {
  const counters = new EventCounters(proxy);
  const { machine, config } = proxy;
  return async () => {
    // Loading a module delays the keep-alive, so only the part of prom-client in use is loaded.
    const { default: AggregatorRegistry } = await import('prom-client/lib/cluster.js');
    const { snapshot, isScanning } = proxy;
    const status = snapshot && proxy.status('en', snapshot);
    const metrics = [
      gauge('build_info', 'The version of cutpress.', by('version', [[VERSION, 1]])),
      gauge('scanning', '1 while scans advance.', only(isScanning)),
      ...(records.counters ? lifetime(records.counters) : []),
      ...counted(counters),
      // Once scans have stopped, the last status must not pass for the present one.
      ...(status && isScanning
        ? [...present(status), ...numbers(machine, status), ...timing(status), ...links(status)]
        : []),
    ];
    const registry = AggregatorRegistry.aggregate([
      metrics.map((metric) => ({ ...metric, aggregator: 'first' })),
    ]);
    registry.setDefaultLabels({ machine: machine.name, simulated: String(!config.wiring) });
    return registry.metrics();
  };
}

function lifetime({ lifetimeParts, lifetimeRunMs, toolParts }: Counters): Metric[] {
  return [
    counter('lifetime_parts', 'Parts made, across restarts.', only(lifetimeParts)),
    counter(
      'lifetime_run_seconds',
      'Time spent running, across restarts.',
      only(lifetimeRunMs / 1000),
    ),
    gauge('tool_parts', 'Parts made since the tool counter was reset.', only(toolParts)),
  ];
}

function counted({ cycles, stops, faults, cycleTimes, stepTimes }: EventCounters): Metric[] {
  const steps = [...stepTimes].map(([step, times]) => [{ step }, times] as const);
  return [
    counter('cycles', 'Cycles ended, by outcome.', by('outcome', cycles)),
    counter('stops', 'Runs ended, by reason.', by('reason', stops)),
    counter('faults', 'Faults latched, by code.', by('code', faults)),
    histogram('cycle_duration', 'How long a completed cycle took.', [[{}, cycleTimes]]),
    histogram('step_duration', 'How long each step of a completed cycle took.', steps),
  ];
}

function present(status: Status): Metric[] {
  const { state, step, mode, fault, warnings, parts, batch, inputs, outputs, stale } = status;
  const codes = warnings.map(({ code }) => code);
  const states = STATES.map((name) => [name, name === state] as const);
  const readable = Object.entries(inputs).filter(([name]) => !stale.includes(name));
  return [
    gauge('state', '1 for the present state.', by('state', states)),
    gauge('step', '1 for the present step.', ones('step', [step])),
    gauge('mode', '1 for the selected mode.', ones('mode', [mode])),
    ...(status.ready === undefined
      ? []
      : [gauge('ready', '1 while the machine is ready.', only(status.ready))]),
    gauge('fault', '1 for the latched fault.', ones('code', fault ? [fault.code] : [])),
    gauge('warning', '1 for each warning.', ones('code', codes)),
    counter('parts', 'Parts made since start-up.', only(parts)),
    gauge('batch_size', 'Parts wanted in this batch; 0 without one.', only(batch?.size ?? 0)),
    gauge('batch_made', 'Parts made in this batch.', only(batch?.made ?? 0)),
    gauge('input', 'The level of each input that can be read.', by('signal', readable)),
    gauge('output', 'The level of each output.', by('signal', Object.entries(outputs))),
  ];
}

function numbers({ numerics }: Machine, { values }: Status): Metric[] {
  if (!numerics) return [];
  const samples = allNumerics(numerics).flatMap(({ name: signal, unit }) => {
    const value = values[signal] ?? null;
    return value === null ? [] : { labels: { signal, unit }, value };
  });
  return [gauge('value', 'Each number, numeric output and axis that can be read.', samples)];
}

function timing({ scan }: Status): Metric[] {
  const spread = (us: Spread): Sample[] =>
    Object.entries(us).map(([stat, value]) => ({ labels: { stat }, value: value / 1e6 }));
  return [
    counter('scans', 'Scans run.', only(scan.count)),
    counter('scan_overruns', 'Scan deadlines missed.', only(scan.overruns)),
    gauge('scan_period_seconds', 'The configured scan period.', only(scan.periodMs / 1000)),
    gauge('scan_lateness_seconds', 'How late recent scans woke.', spread(scan.lateUs)),
    gauge('scan_compute_seconds', 'How long recent scans computed.', spread(scan.computeUs)),
  ];
}

function links({ devices }: Status): Metric[] {
  const each = (key: keyof DeviceStatus, unit = 1): Sample[] =>
    Object.entries(devices).flatMap(([device, { [key]: value }]) =>
      value === null ? [] : [{ labels: { device }, value: Number(value) / unit }],
    );
  return [
    gauge('device_connected', '1 while the device answers.', each('connected')),
    gauge(
      'device_read_period_seconds',
      'The usual time between two reads of its inputs.',
      each('readEveryMs', 1000),
    ),
    gauge(
      'device_longest_gap_seconds',
      'The longest such time in the last minute.',
      each('longestGapMs', 1000),
    ),
    counter('device_retries', 'Requests that had to be sent again.', each('retries')),
  ];
}

function only(value: number | boolean): Sample[] {
  return [{ labels: {}, value: Number(value) }];
}

function by(label: string, entries: Entries): Sample[] {
  return [...entries].map(([key, value]) => ({ labels: { [label]: key }, value: Number(value) }));
}

function ones(label: string, keys: readonly string[]): Sample[] {
  return keys.map((key) => ({ labels: { [label]: key }, value: 1 }));
}

function gauge(name: string, help: string, values: Sample[]): Metric {
  return { name: `cutpress_${name}`, type: 'gauge', help, values };
}

function counter(name: string, help: string, values: Sample[]): Metric {
  return { name: `cutpress_${name}_total`, type: 'counter', help, values };
}

function histogram(stem: string, help: string, series: (readonly [Labels, Durations])[]): Metric {
  const name = `cutpress_${stem}_seconds`;
  const values = series.flatMap(([labels, { within, sumMs, count }]) => [
    ...BUCKETS_MS.map((ms, i) => ({
      metricName: `${name}_bucket`,
      labels: { ...labels, le: ms === Infinity ? '+Inf' : String(ms / 1000) },
      value: within[i] ?? 0,
    })),
    { metricName: `${name}_sum`, labels, value: sumMs / 1000 },
    { metricName: `${name}_count`, labels, value: count },
  ]);
  return { name, type: 'histogram', help, values };
}
