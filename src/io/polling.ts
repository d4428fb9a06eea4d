import { overlay, type Bits } from '../model/signals.js';
import { PRIORITY, type BusTask, type BusRequest, type Priority, type Schedule } from './bus.js';
import type { Connection } from './connection.js';
import type { NumberPoint } from './numbers/layout.js';
import { quirksOf } from './wiring.js';

/** Read-backs are this many round trips apart, so that they take a small share of any bus. */
const READ_BACK = { roundTrips: 16, idleMs: 50, longestMs: 1000 };
/** A Heartbeat edge yields to other outputs until the last edge is this many periods old. */
const HEARTBEAT_YIELDS_PERIODS = 1.25;

/** The cyclic requests that keep a device's process image up to date, and the priority of each. */
export class Polling implements Schedule {
  readonly reads: readonly BusTask[];
  readonly numberReads: readonly BusTask[];
  readonly requests: readonly BusRequest[];
  private isStopping = false;
  private stopSinceMs: number | null = null;
  /** The scan's last Heartbeat level, and whether it has changed since an edge was last queued. */
  private heartbeatLevel: Bits = 0;
  private edgeIsOwed = false;
  private heartbeatAtMs = 0;
  /** The shared outputs whose register has just been read for a write. */
  private prepared: Bits = 0;
  private readBacks = 0;
  private readBackAtMs = performance.now();
  private hasWritten = false;
  private readonly gapMs: number;

  constructor(
    private readonly connection: Connection,
    onError: (error: unknown) => void,
  ) {
    const { heartbeat, config, numberReads, numericOutputs, axis } = connection.owner.plan;
    const pendingDelay = (): Promise<void> | null => connection.pendingDelay();
    const failed = (error: unknown): boolean => (onError(error), false);
    const task = (run: BusTask['run']): BusTask => ({
      pendingDelay,
      run: () => run().catch(failed),
    });
    this.gapMs = quirksOf(config).gapMs ?? 0;
    const ofInputs = connection.parts.inputs.map((part) => task(() => connection.readInputs(part)));
    const ofNumbers = numberReads.map((span) => task(() => connection.numbers.read(span)));
    [this.reads, this.numberReads] = axis?.described ? [[], ofInputs] : [ofInputs, ofNumbers];
    const ofSetpoints = numericOutputs.map((point) => ({
      ...task(() => connection.numbers.write(point)),
      priority: () => this.setpointPriority(point),
    }));
    this.requests = [
      ...ofSetpoints,
      { ...task(() => this.writeChange()), priority: () => this.changePriority() },
      { ...task(() => this.write(heartbeat)), priority: (nowMs) => this.heartbeatPriority(nowMs) },
      { ...task(() => this.readBack()), priority: (nowMs) => this.readBackPriority(nowMs) },
    ];
  }

  /** Takes the scan's outputs. `isStopping` says that nothing at all is asked to move. */
  setOutputs(outputs: Bits, isStopping: boolean): void {
    const { connection } = this;
    const { image, plan } = connection.owner;
    const { heartbeat } = plan;
    const heartbeatLevel = outputs & heartbeat;
    this.edgeIsOwed ||= heartbeatLevel !== this.heartbeatLevel;
    this.heartbeatLevel = heartbeatLevel;
    image.desired = overlay(outputs & plan.outputs.mask, heartbeat, image.desired);
    // On a busy bus a Heartbeat edge is sent late rather than dropped.
    const isDue = this.edgeIsOwed || heartbeatLevel !== (image.desired & heartbeat);
    if (isDue && !(connection.unsent & heartbeat)) {
      image.desired ^= heartbeat;
      this.edgeIsOwed = false;
    }
    this.isStopping = isStopping;
    if (!connection.unsent) this.prepared = 0;
    this.stopSinceMs = this.unsentStop() ? (this.stopSinceMs ?? performance.now()) : null;
  }

  /** The outputs that a stop has yet to write: first motion off, and then a brake on. */
  private unsentStop(): Bits {
    const { unsent, owner } = this.connection;
    if (!unsent || !this.isStopping) return 0;
    return unsent & owner.plan.moving || unsent & owner.image.desired & owner.plan.safe.on;
  }

  private changePriority(): Priority {
    const { unsent, owner } = this.connection;
    if (!(unsent & ~owner.plan.heartbeat)) return PRIORITY.none;
    const { plan, image } = owner;
    if (!plan.axis?.described) return this.unsentStop() ? PRIORITY.stop : PRIORITY.normal;
    // A moving axis is halted at once, even while other outputs stay on.
    return image.desired || image.drive?.isAtRest ? PRIORITY.normal : PRIORITY.halt;
  }

  private setpointPriority(point: NumberPoint): Priority {
    if (this.connection.numbers.isSent(point)) return PRIORITY.none;
    return this.isStopping ? PRIORITY.halt : PRIORITY.normal;
  }

  private heartbeatPriority(nowMs: number): Priority {
    const { unsent, owner } = this.connection;
    const { heartbeat, heartbeatMs } = owner.plan;
    if (!(unsent & heartbeat)) return PRIORITY.none;
    return nowMs - this.heartbeatAtMs < HEARTBEAT_YIELDS_PERIODS * heartbeatMs
      ? PRIORITY.low
      : PRIORITY.normal;
  }

  private readBackPriority(nowMs: number): Priority {
    const { readBackAfterMs, requester, parts, owner } = this.connection;
    const { outputs, numericOutputs, numberReads, axis } = owner.plan;
    const isRead = parts.inputs.length + numberReads.length > 0;
    const isWatched = (readBackAfterMs === null && isRead) || axis?.described;
    if (isWatched || (!outputs.mask && numericOutputs.length === 0)) return PRIORITY.none;
    const { roundTrips, idleMs, longestMs } = READ_BACK;
    const shareMs = Math.min(longestMs, roundTrips * (requester.roundTripMs + this.gapMs));
    const lateMs = nowMs - this.readBackAtMs - Math.max(shareMs, this.hasWritten ? 0 : idleMs);
    if (lateMs < 0) return PRIORITY.none;
    return lateMs < longestMs ? PRIORITY.low : PRIORITY.normal;
  }

  private async writeChange(): Promise<boolean> {
    const { connection, stopSinceMs } = this;
    const { plan, meter } = connection.owner;
    const isAnswered = await this.write(this.unsentStop() || connection.unsent & ~plan.heartbeat);
    if (stopSinceMs !== null) meter.noteStop(stopSinceMs, performance.now());
    return isAnswered;
  }

  /** Sends one request towards `wanted`. If a change takes several, switching off goes first. */
  private async write(wanted: Bits): Promise<boolean> {
    const { connection } = this;
    const { unsent, device, owner } = connection;
    const { heartbeat, outputs } = owner.plan;
    const off = outputs.mask & ~owner.image.desired;
    // An output that stays on is not written again: that would restore a lost one, unnoticed.
    let batches = device.batches(unsent | off).filter((batch) => batch & unsent);
    if (batches.length > 1 && unsent & off & ~heartbeat) {
      batches = device.batches(off | (unsent & heartbeat) | this.unsentStop());
    }
    const batch = batches.find((candidate) => candidate & wanted) ?? 0;

    const part = connection.sharedWith(batch);
    if (part & ~this.prepared) {
      const isAnswered = await connection.checkOutputs(part);
      if (isAnswered) this.prepared |= part;
      return isAnswered;
    }
    this.prepared &= ~part;
    this.hasWritten = true;
    if (batch & unsent & heartbeat) this.heartbeatAtMs = performance.now();
    return connection.write(batch);
  }

  private async readBack(): Promise<boolean> {
    const { connection } = this;
    const { parts, owner, device, numbers } = connection;
    const { outputs, numericOutputs } = owner.plan;
    const { mask } = outputs;
    const checks = [
      ...parts.outputs.map((part) => () => connection.checkOutputs(part)),
      ...numericOutputs.map((point) => () => numbers.check(point)),
    ];
    // With nothing to read back, an unchanged output is written to show that the device is there.
    const [idle = 0] = device.batches(mask & ~owner.image.desired || mask);
    const check = checks[this.readBacks % checks.length] ?? (() => connection.write(idle));
    const isAnswered = await check();
    if (!isAnswered) return false;
    this.readBacks++;
    this.readBackAtMs = performance.now();
    this.hasWritten = false;
    return true;
  }
}
