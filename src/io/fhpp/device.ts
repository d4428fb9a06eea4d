import { exact } from '../../model/numerics.js';
import type { AxisTarget, DriveReading } from '../../model/setpoints.js';
import type { Bits } from '../../model/signals.js';
import { verbatim } from '../../model/text.js';
import { DeviceError, maskOf, type Device, type DriveFaultKind, type Points } from '../device.js';
import { query } from '../modbus/query.js';
import { Unit } from '../modbus/port.js';
import type { FhppConfig } from '../wiring.js';
import {
  command,
  type Handshake,
  isIdle,
  isSettled,
  lostEnable,
  observe,
  OFF,
} from './handshake.js';
import { CONTROL, decode, encode, fitsTelegram, REGISTERS, type Status } from './telegram.js';

/** A Festo drive as an axis. One that is not homed homes itself before its first move. */
export class FhppDevice extends Unit<FhppConfig> implements Device {
  readonly parts: NonNullable<Device['parts']>;
  private readonly unitsPerMm: number;
  private handshake: Handshake = OFF;
  private status: Status | null = null;
  private target: AxisTarget = null;
  private written: Bits = 0;
  private desired: Bits = 0;
  /** The drive was told to home over this connection, and has done so. */
  private hasHomed = false;

  constructor(config: FhppConfig, { inputs, outputs }: Points) {
    super(config);
    this.parts = { inputs: [maskOf(inputs)], outputs: [maskOf(outputs)] };
    this.unitsPerMm = outputs[0]?.terminal.coding?.perUnit ?? config.unitsPerMm;
  }

  follow(target: AxisTarget, levels: Bits): DriveReading | null {
    [this.target, this.desired] = [target, levels];
    const { status, handshake } = this;
    if (!status) return null;
    const isHomed = this.hasHomed && status.homed;
    const isThere = target === 'home' ? isHomed : target !== null && this.isAt(target, status);
    return {
      // Until a drive is homed its position means nothing, and homing will take it to 0.
      positionMm: status.homed ? exact(status.position / this.unitsPerMm) : 0,
      isAtRest: isIdle(handshake, status),
      isInPosition: isThere && isSettled(handshake, status),
      isHomed,
    };
  }

  /** Only a read raises the drive's faults, so that a write can still halt a faulty drive. */
  async readInputs(): Promise<Bits> {
    const sent = this.command();
    const status = await this.exchange(sent);
    // A late reply says nothing about a control word that was sent since.
    if (this.handshake !== sent) return 0;
    // A fault is acknowledged only while the drive is disabled and halted, so nothing can start.
    if (status.fault && sent === OFF) await this.exchange({ ...OFF, control: CONTROL.reset });
    checkHealth(sent, status);
    const next = observe(sent, status);
    if (next.step === 'arrived') this.checkArrival(next.target, status);
    this.hasHomed &&= status.homed;
    if (this.handshake === sent) this.handshake = next;
    return 0;
  }

  /** Every exchange repeats the whole command, so there is nothing to read back. */
  readOutputs(): Promise<Bits> {
    return Promise.resolve(this.written);
  }

  batches(outputs: Bits): Bits[] {
    return outputs ? [outputs] : [];
  }

  async writeOutputs(levels: Bits, batch: Bits): Promise<void> {
    this.written = levels & batch;
    await this.exchange(this.command());
  }

  /** A retried read sends a command too, so it must not carry a move that the scan has withdrawn. */
  private command(): Handshake {
    const wanted = this.written & this.desired ? this.target : null;
    const target = typeof wanted === 'number' ? Math.round(wanted * this.unitsPerMm) : wanted;
    if (typeof target === 'number' && !fitsTelegram(target)) {
      throw driveError('drive-out-of-position', `${target} > 32 bits`);
    }
    return (this.handshake = command(this.handshake, target));
  }

  private async exchange({ control, target }: Handshake): Promise<Status> {
    const { unit, speedPercent } = this.config;
    const registers = encode(control, speedPercent, typeof target === 'number' ? target : 0);
    const telegram = query<{ data: number[] }, Status>(
      (client, done) => client.writeFC23(unit, 0, REGISTERS, 0, REGISTERS, registers, done),
      ({ data }) => decode(data),
    );
    return (this.status = await this.ask(telegram));
  }

  private isAt(targetMm: number, { position }: Status): boolean {
    return Math.abs(position / this.unitsPerMm - targetMm) <= this.config.toleranceMm;
  }

  private checkArrival(target: number | 'home', status: Status): void {
    const { unitsPerMm } = this;
    this.hasHomed ||= target === 'home';
    if (target === 'home' || this.isAt(target / unitsPerMm, status)) return;
    const mm = (position: number): string => `${(position / unitsPerMm).toFixed(2)} mm`;
    throw driveError('drive-out-of-position', `${mm(status.position)} ≠ ${mm(target)}`);
  }
}

/** Causes are checked before their effects, since a drive without power reports a fault too. */
function checkHealth(sent: Handshake, status: Status): void {
  if (status.toolHasControl) throw driveError('drive-tool-control', 'SCON.FCT = 1');
  if (!status.loadVoltage) throw driveError('drive-no-voltage', 'SCON.VLOAD = 0');
  if (status.fault) throw driveError('drive-fault', 'SCON.FAULT = 1');
  if (lostEnable(sent, status)) throw driveError('drive-disabled', 'SCON.OPEN = 0');
}

/** `reading` is figures, or a status bit by its name in Festo's manual, so it has no language. */
function driveError(kind: DriveFaultKind, reading: string): DeviceError {
  return new DeviceError(kind, verbatim(reading));
}
