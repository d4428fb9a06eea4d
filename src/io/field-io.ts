import type { Numerics } from '../model/numerics.js';
import type { Sample } from '../model/scan.js';
import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import { type DriveReading, NO_SETPOINTS, type Setpoints, unlessSame } from '../model/setpoints.js';
import type { Bits } from '../model/signals.js';
import { verbatim } from '../model/text.js';
import { HeartbeatWatch } from './heartbeat-watch.js';
import { Bus } from './bus.js';
import { DeviceError } from './device.js';
import type { Io, Lag } from './io.js';
import type { DeviceStatus } from './link-meter.js';
import { Link } from './link.js';
import { plansOf, type Plan } from './plan.js';
import type { Wiring } from './wiring.js';

/** GPIO writes take no time, so a change of several pins is not spread out between reads. */
const PIN_WRITES_IN_A_ROW = 8;
/** A fault that is caused by a late stop appears within this time. */
const LAG_WINDOW_S = 3;

/**
 * The real devices of a wiring. Nothing is loaded or contacted before `open` or `close`.
 * While anything is to move, inputs older than `oldestInputMs` are a fault.
 */
export function createFieldIo(
  machine: Machine,
  program: Program,
  wiring: Wiring,
  oldestInputMs = Infinity,
): Io {
  return new FieldIo(machine, program, plansOf(machine, program, wiring), oldestInputMs);
}

/** Joins the links into one process image. Only links on one bus wait for each other. */
class FieldIo implements Io {
  private readonly links: readonly Link[];
  private readonly buses: readonly Bus[];
  private readonly heartbeatWatch: HeartbeatWatch | null;
  private readonly heartbeat: Bits;
  /** The bits of the sample that the scan read last, and its numbers. */
  private sample: Sample = { inputs: 0, stale: 0, live: 0, fault: null };
  private numbers: Pick<Sample, 'numbers' | 'drives'> | undefined;
  private onInputChange: (() => void) | undefined;

  constructor(
    private readonly machine: Machine,
    program: Program,
    plans: readonly Plan[],
    private readonly oldestInputMs: number,
  ) {
    const heartbeatPlan = plans.find(({ heartbeat }) => heartbeat);
    const buses = new Map<string, Bus>();
    this.heartbeat = heartbeatPlan?.heartbeat ?? 0;
    this.heartbeatWatch = heartbeatPlan ? new HeartbeatWatch(heartbeatPlan.name, program) : null;
    this.links = plans.map((plan) => {
      const inARow = plan.config.driver === 'gpio' ? PIN_WRITES_IN_A_ROW : 1;
      const bus = buses.get(plan.bus) ?? new Bus(inARow);
      buses.set(plan.bus, bus);
      return new Link(
        plan,
        bus,
        () => this.reportInputChange(),
        plan === heartbeatPlan ? this.heartbeatWatch : null,
      );
    });
    this.buses = [...buses.values()];
  }

  async open(onInputChange?: () => void): Promise<void> {
    await Promise.all(this.links.map((link) => link.open()));
    for (const link of this.links) link.interruptMeters();
    this.onInputChange = onInputChange;
  }

  poll(): void {
    for (const bus of this.buses) bus.poll();
  }

  replies(): Promise<void> | null {
    let all: Promise<void> | null = null;
    for (const { requester, bus } of this.links) if (requester?.isQuick) all = both(all, bus.work);
    return all;
  }

  isBusy(): boolean {
    return this.buses.some(({ work }) => work !== null);
  }

  read(): Sample {
    this.sample = this.current();
    const { numerics } = this.machine;
    if (numerics) this.numbers = unlessSame(this.numbers, this.currentNumbers(numerics));
    this.faulty()?.faultWasRead();
    return numerics ? { ...this.sample, ...this.numbers } : this.sample;
  }

  write(outputs: Bits, setpoints: Setpoints = NO_SETPOINTS): void {
    const isStopping =
      (outputs & this.machine.outputs.moving) === 0 && !setpoints.values.some(Boolean);
    if (!isStopping && this.faultsOnOldInputs()) return;
    // Only the watchdog relay can stop an output that was left on in an unreachable device, so
    // Heartbeat is withheld.
    const mayMoveOutOfReach = this.links.some((link) => link.fault && link.isEnergised);
    const levels = mayMoveOutOfReach ? outputs & ~this.heartbeat : outputs;
    let hasWork = false;
    for (const link of this.links) hasWork = link.write(levels, setpoints, isStopping) || hasWork;
    // The buses start only when every link has its outputs, or a lamp could go ahead of a stop.
    if (hasWork) for (const bus of this.buses) bus.wake();
  }

  devices(): Record<string, DeviceStatus> {
    const nowMs = performance.now();
    return Object.fromEntries(this.links.map((link) => [link.plan.name, link.status(nowMs)]));
  }

  lag(input: Bits, output: Bits): Lag | null {
    const from = this.links.find(({ plan }) => plan.inputs.mask & input);
    const to = this.links.find(({ plan }) => plan.outputs.mask & output);
    if (!from || !to) return null;
    const nowMs = performance.now();
    const inputMs = from.meter.worstMs(nowMs, LAG_WINDOW_S).input;
    const stopMs = to.meter.worstMs(nowMs, LAG_WINDOW_S).stop;
    // A brake takes a write of its own.
    const outputMs = to.plan.safe.on ? 2 * stopMs : stopMs;
    const { name, config } = (inputMs >= outputMs ? from : to).plan;
    return config.driver === 'gpio' ? null : { device: name, lagMs: inputMs + outputMs };
  }

  async close(retryForMs = 0): Promise<string[]> {
    this.onInputChange = undefined;
    const problems = await Promise.all(this.links.map((link) => link.close(retryForMs)));
    return problems.filter((problem) => problem !== null);
  }

  /** Raises a fault if inputs are too old. It names the device that is holding up their bus. */
  private faultsOnOldInputs(): boolean {
    const { links, oldestInputMs } = this;
    const nowMs = performance.now();
    const old = links.find(({ oldestAtMs }) => nowMs - oldestAtMs > oldestInputMs);
    if (!old || links.some(({ fault }) => fault)) return false;
    const neighbours = links.filter(({ bus }) => bus === old.bus);
    const hung = neighbours.find(
      ({ requester }) => requester?.isWaiting && nowMs - requester.sentAtMs > oldestInputMs / 2,
    );
    const error = new DeviceError('old-inputs', verbatim(`${oldestInputMs} ms`));
    // The stop must not wait out a long timeout.
    if (hung) hung.fail(error);
    else (neighbours.find(({ requester }) => requester?.isRetrying) ?? old).raise(error);
    return true;
  }

  private reportInputChange(): void {
    // The callback is deferred, so that an error in the scan is not taken for a device's fault.
    if (this.onInputChange && this.current() !== this.sample)
      queueMicrotask(() => this.onInputChange?.());
  }

  /** A sample holds one fault, so a fault that the scan has not seen yet goes first. */
  private faulty(): Link | undefined {
    return this.links.find((link) => link.faultIsNew) ?? this.links.find((link) => link.fault);
  }

  /** A number on a link that is at fault is not known. */
  private currentNumbers({ inputs, axes }: Numerics): Pick<Sample, 'numbers' | 'drives'> {
    const numbers = inputs.map((): number | null => null);
    const drives = axes.map((): DriveReading | null => null);
    for (const link of this.links.filter(({ fault }) => !fault)) {
      for (const [index, value] of link.numbers.inputs) numbers[index] = value;
      if (link.plan.axis) drives[link.plan.axis.index] = link.image.drive;
    }
    return { numbers, drives };
  }

  private current(): Sample {
    let inputs = 0;
    let stale = 0;
    let live = 0;
    for (const { image, plan, fault } of this.links) {
      if (fault) stale |= plan.inputs.mask;
      else inputs |= image.inputs;
      live |= image.desired | image.energised;
    }
    const fault = this.faulty()?.fault ?? this.heartbeatWatch?.check(performance.now()) ?? null;
    const last = this.sample;
    const same = inputs === last.inputs && stale === last.stale && live === last.live;
    return same && fault === last.fault ? last : { inputs, stale, live, fault };
  }
}

function both(first: Promise<void> | null, second: Promise<void> | null): Promise<void> | null {
  return first && second ? first.then(() => second) : (first ?? second);
}
