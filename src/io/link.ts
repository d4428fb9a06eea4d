import { setTimeout as sleep } from 'node:timers/promises';
import type { Fault } from '../model/fault.js';
import type { Setpoints } from '../model/setpoints.js';
import type { Bits } from '../model/signals.js';
import type { HeartbeatWatch } from './heartbeat-watch.js';
import type { Bus } from './bus.js';
import { Connection, type ProcessImage, type ConnectionOwner } from './connection.js';
import { CLOSED, detailOf, NOT_CONNECTED } from './device.js';
import { createDevice } from './drivers.js';
import { faultOf, linkLost } from './faults.js';
import { LinkMeter, type DeviceStatus } from './link-meter.js';
import { NumberImage } from './numbers/image.js';
import { pointsOf, type Plan } from './plan.js';
import type { Requester } from './requester.js';
import { SafeSequences } from './safe-sequences.js';
import { Polling } from './polling.js';
import { isModbus } from './wiring.js';

const FIRST_BACK_OFF_MS = 10;
const LONGEST_BACK_OFF_MS = 1000;
const SAFE_RETRY_MS = 100;

/** Keeps one device connected. The safe state is written first, and again after any failure. */
export class Link implements ConnectionOwner {
  readonly image: ProcessImage = { inputs: 0, desired: 0, energised: 0, target: null, drive: null };
  readonly numbers = new NumberImage();
  readonly meter = new LinkMeter();
  readonly numberMeter = new LinkMeter();
  /** While there is a fault, the inputs are stale and writes are ignored. */
  fault: Fault | null;
  /** The fault has not been in a sample yet, so it stays even if the link recovers. */
  faultIsNew = false;

  private connection: Connection | null = null;
  /** Null unless the link is up. */
  private polling: Polling | null = null;
  private opening: Promise<void> | null = null;
  private closed: Promise<string | null> | null = null;
  private backOffMs = FIRST_BACK_OFF_MS;
  private reconnection: NodeJS.Timeout | undefined;

  /** `onChange` is called when a reply, or the lack of one, may have changed the image or fault. */
  constructor(
    readonly plan: Plan,
    readonly bus: Bus,
    readonly onChange: () => void,
    readonly heartbeatWatch: HeartbeatWatch | null,
  ) {
    this.fault = linkLost(plan.name, NOT_CONNECTED);
  }

  /** Null unless the link is up. */
  get requester(): Requester | null {
    return this.polling && (this.connection?.requester ?? null);
  }

  open(): Promise<void> {
    return (this.opening = this.bringUp().catch((error: unknown) => this.fail(error)));
  }

  /** Returns whether there is something to send. The caller wakes the bus. */
  write(outputs: Bits, { values, targets }: Setpoints, isStopping: boolean): boolean {
    const { connection, polling, plan } = this;
    if (this.fault || !connection || !polling) return false;
    polling.setOutputs(outputs, isStopping);
    this.numbers.desired = values;
    if (plan.axis) this.image.target = targets[plan.axis.index] ?? null;
    connection.followTarget();
    return (
      connection.unsent !== 0 || plan.numericOutputs.some((one) => !connection.numbers.isSent(one))
    );
  }

  /** Whether this device may still be moving something. */
  get isEnergised(): boolean {
    return (this.image.energised & this.plan.moving) !== 0 || this.numbers.energised.size > 0;
  }

  /** When its oldest input was requested, or the last of its bus's numbers if that is earlier. */
  get oldestAtMs(): number {
    const { meter, bus, plan } = this;
    if (plan.axis?.described) return bus.numbersAtMs;
    return Math.min(meter.oldestAtMs, plan.numberReads.length > 0 ? bus.numbersAtMs : Infinity);
  }

  /** Forgets the last reads, so that a pause that the bus did not cause is not counted as a gap. */
  interruptMeters(): void {
    this.meter.interrupt();
    this.numberMeter.interrupt();
  }

  faultWasRead(): void {
    this.faultIsNew = false;
    if (this.polling) this.fault = null;
  }

  status(nowMs: number): DeviceStatus {
    const { meter, numberMeter, plan } = this;
    const hasOnlyNumbers = !plan.inputs.mask && plan.numberReads.length > 0;
    const status = (hasOnlyNumbers ? numberMeter : meter).status(this.polling !== null, nowMs);
    return { ...status, retries: meter.retries };
  }

  /** Raises a fault but keeps the connection, which must still carry the stop. */
  raise(error: unknown): void {
    const fault = faultOf(this.plan.name, error);
    // The first cause is the one to show, so it is not replaced until the scan has read it.
    if (!this.faultIsNew && fault.cause.en !== this.fault?.cause.en) {
      this.fault = fault;
      this.faultIsNew = true;
    }
    this.onChange();
  }

  fail(error: unknown): void {
    this.disconnect();
    this.image.desired = 0;
    this.raise(error);
    if (this.closed) return;
    this.reconnection = setTimeout(() => void this.open(), this.backOffMs);
    this.backOffMs = Math.min(2 * this.backOffMs, LONGEST_BACK_OFF_MS);
  }

  /** Resolves with a sentence if the device could not be made safe. */
  close(retryForMs: number): Promise<string | null> {
    return (this.closed ??= this.shutDown(performance.now() + retryForMs));
  }

  private async connect(): Promise<Connection> {
    const device = await createDevice(this.plan.config, pointsOf(this.plan));
    const connection = new Connection(this, device);
    this.connection = connection;
    connection.requester.mayRetry = !this.closed;
    await connection.connect();
    return connection;
  }

  private makeSafe(connection: Connection): Promise<void> {
    return new SafeSequences(connection, this.bus).makeSafe();
  }

  /**
   * The `onConnect` writes come before the safe state, as a module whose watchdog has tripped
   * refuses outputs. If they fail, the safe state is still written, on a fresh connection.
   */
  private async bringUp(): Promise<void> {
    const connection = await this.connect();
    const sequences = new SafeSequences(connection, this.bus);
    // A drive may be moving, so its stop goes before anything else.
    if (this.plan.axis && isModbus(this.plan.config)) await sequences.makeSafe();
    try {
      await sequences.arm();
    } catch (error) {
      this.disconnect();
      await this.makeSafe(await this.connect());
      throw error;
    }
    await sequences.makeSafe();
    this.interruptMeters();
    await sequences.readInputs();
    if (this.closed) return;

    this.backOffMs = FIRST_BACK_OFF_MS;
    if (!this.faultIsNew) this.fault = null;
    this.polling = new Polling(connection, (error) => {
      if (this.connection === connection) this.fail(error);
    });
    this.bus.add(this.polling);
    this.onChange();
  }

  private stopPolling(): void {
    if (this.polling) this.bus.remove(this.polling);
    this.polling = null;
  }

  private disconnect(): void {
    this.stopPolling();
    this.connection?.close();
    this.connection = this.image.drive = null;
  }

  private async shutDown(untilMs: number): Promise<string | null> {
    const { name, outputs, numericOutputs } = this.plan;
    this.stopPolling();
    clearTimeout(this.reconnection);
    if (this.connection) this.connection.requester.mayRetry = false;
    await this.opening;
    try {
      if (outputs.mask || numericOutputs.length > 0) await this.leaveSafe(untilMs);
      return null;
    } catch (error) {
      return `Device "${name}" could not be made safe (${detailOf(error).en}). Its outputs may still be on.`;
    } finally {
      this.disconnect();
      this.fault ??= linkLost(name, CLOSED);
    }
  }

  /** The safe state waits for the request in flight, since an abandoned write could land later. */
  private async leaveSafe(untilMs: number): Promise<void> {
    // The connection may have died unnoticed, so a failure here is retried on a fresh one.
    if (this.connection) await this.makeSafe(this.connection).catch(() => this.disconnect());
    while (!this.connection) {
      try {
        await this.makeSafe(await this.connect());
      } catch (error) {
        this.disconnect();
        if (performance.now() >= untilMs) throw error;
        await sleep(SAFE_RETRY_MS);
      }
    }
  }
}
