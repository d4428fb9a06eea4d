import { WordedError } from '../model/errors.js';
import type { AxisTarget, DriveReading } from '../model/setpoints.js';
import { overlay, type Bits } from '../model/signals.js';
import { verbatim } from '../model/text.js';
import type { HeartbeatWatch } from './heartbeat-watch.js';
import { CLOSED, DeviceError, type Device } from './device.js';
import type { LinkMeter } from './link-meter.js';
import { type NumberOwner, NumberRegisters } from './numbers/registers.js';
import { applyPolarity } from './plan.js';
import { MISSED, Requester } from './requester.js';
import { quirksOf } from './wiring.js';

/** A device's signals, after polarity. The image is kept across reconnections. */
export interface ProcessImage {
  inputs: Bits;
  /** The outputs that the scan asks for. */
  desired: Bits;
  /** The outputs that may be on: sent as on, and not acknowledged as off since. */
  energised: Bits;
  /** For a drive: the target that the scan gave, and how the drive stands against it. */
  target: AxisTarget;
  drive: DriveReading | null;
}

/** The part of a `Link` that its connection keeps up to date. */
export interface ConnectionOwner extends NumberOwner {
  readonly image: ProcessImage;
  readonly meter: LinkMeter;
  readonly heartbeatWatch: HeartbeatWatch | null;
  onChange(): void;
}

/**
 * One connection to a device, in terms of signals. Each method makes one request, and resolves with
 * whether it was answered. After any error the connection is closed, not reused.
 */
export class Connection {
  readonly requester: Requester;
  readonly numbers: NumberRegisters;
  readonly parts: NonNullable<Device['parts']>;
  /** How long after a write the outputs can be read back; null if they never can. */
  readonly readBackAfterMs: number | null;
  private acknowledged: Bits = 0;
  /** Outputs whose write went unanswered, so that they may be at either level. */
  private unconfirmed: Bits = 0;
  /** Changes that a read-back may not show yet. */
  private recent: { outputs: Bits; untilMs: number }[] = [];

  constructor(
    readonly owner: ConnectionOwner,
    readonly device: Device,
  ) {
    const { config, inputs, outputs } = owner.plan;
    const { readBack } = quirksOf(config);
    const whole = (mask: Bits): Bits[] => (mask ? [mask] : []);
    this.requester = new Requester(config.timeoutMs, device, () => owner.meter.retries++);
    this.numbers = new NumberRegisters(owner, device, this.requester);
    this.parts = device.parts ?? { inputs: whole(inputs.mask), outputs: whole(outputs.mask) };
    this.readBackAfterMs = readBack === 'none' ? null : (readBack?.afterMs ?? 0);
  }

  /** The outputs that are not known to be as desired. */
  get unsent(): Bits {
    return (this.owner.image.desired ^ this.acknowledged) | this.unconfirmed;
  }

  get knownOn(): Bits {
    return this.acknowledged & ~this.unconfirmed;
  }

  connect(): Promise<void> {
    return this.requester.once(() => this.device.connect((error) => this.requester.break(error)));
  }

  close(): void {
    this.requester.break(new WordedError(CLOSED));
    this.device.close();
  }

  pendingDelay(): Promise<void> | null {
    return this.device.pendingDelay?.() ?? null;
  }

  /** Hands a drive its target. Its reading depends on the target, so it changes without a reply. */
  followTarget(): void {
    const { device, owner } = this;
    if (!device.follow) return;
    const { image, plan } = owner;
    image.drive = device.follow(image.target, image.desired);
    image.inputs = image.drive?.isInPosition ? plan.inputs.mask : 0;
  }

  async readInputs(part: Bits): Promise<boolean> {
    const { owner, requester } = this;
    const levels = await requester.attempt('inputs', part, () => this.device.readInputs(part));
    if (levels === MISSED) return false;
    const { image, plan, meter } = owner;
    const before = image.inputs;
    image.inputs = overlay(before, part, applyPolarity(plan.inputs, levels));
    this.followTarget();
    meter.noteRead(part, requester.sentAtMs, requester.answeredAtMs);
    if (image.inputs !== before) owner.onChange();
    return true;
  }

  /** Reads `part` back. Throws if an output in `known` differs from its acknowledged level. */
  async checkOutputs(part: Bits, known = part): Promise<boolean> {
    const { image, plan } = this.owner;
    const unsettled = this.unsettled();
    const levels = await this.requester.attempt('read-back', part, () =>
      this.device.readOutputs(part),
    );
    if (levels === MISSED) return false;
    const actual = applyPolarity(plan.outputs, levels);
    const lost = (actual ^ this.acknowledged) & part & known & ~unsettled;
    if (lost === 0) return true;
    image.energised |= actual & part;
    throw new DeviceError('outputs-lost', verbatim(plan.outputs.signals.namesOf(lost).join(', ')));
  }

  /** The outputs to read back before `batch` is written, as they share its register; or 0. */
  sharedWith(batch: Bits): Bits {
    const shared = batch & (this.device.shared ?? 0);
    return shared && (this.parts.outputs.find((part) => part & shared) ?? 0);
  }

  /** Writes the outputs of `batch` at the levels that the scan last asked for. */
  async write(batch: Bits): Promise<boolean> {
    const { owner, requester } = this;
    const { image, plan, heartbeatWatch } = owner;
    const on = image.desired & batch;
    const changed = this.unsent & batch;
    image.energised |= on;
    this.unconfirmed |= changed;
    const answer = await requester.attempt('write', changed || batch, () =>
      this.device.writeOutputs(applyPolarity(plan.outputs, on), batch),
    );
    if (answer === MISSED) return false;

    const { sentAtMs, answeredAtMs } = requester;
    if (on & ~this.acknowledged & plan.heartbeat) heartbeatWatch?.arrived(sentAtMs, answeredAtMs);
    if (this.readBackAfterMs) {
      this.recent.push({ outputs: changed, untilMs: answeredAtMs + this.readBackAfterMs });
    }
    this.unconfirmed &= ~batch;
    this.acknowledged = overlay(this.acknowledged, batch, on);
    image.energised = overlay(image.energised, batch, on);
    this.followTarget();
    owner.onChange();
    return true;
  }

  /** The outputs whose read-back cannot be trusted yet. */
  private unsettled(): Bits {
    if (this.readBackAfterMs === null) return ~0;
    const nowMs = performance.now();
    this.recent = this.recent.filter(({ untilMs }) => nowMs < untilMs);
    return this.recent.reduce((bits, { outputs }) => bits | outputs, this.unconfirmed);
  }
}
