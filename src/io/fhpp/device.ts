import type { Bits } from '../../model/signals.js';
import { verbatim } from '../../model/text.js';
import { DeviceError, maskOf, type Device, type DriveFaultKind, type Points } from '../device.js';
import { query } from '../modbus/query.js';
import { Unit } from '../modbus/port.js';
import type { FhppConfig } from '../wiring.js';
import { command, isSettled, lostEnable, observe, OFF, type Handshake } from './handshake.js';
import { CONTROL, decode, encode, fitsTelegram, REGISTERS, type Status } from './telegram.js';

/** A positioning drive as one output, "move", and one input, "arrived". */
export class FhppDevice extends Unit<FhppConfig> implements Device {
  private handshake: Handshake = OFF;
  private status: Status | null = null;
  private targetMm: number | null = null;
  private written: Bits = 0;
  private desired: Bits = 0;

  constructor(
    config: FhppConfig,
    private readonly points: Points,
  ) {
    super(config);
  }

  setTarget(targetMm: number | null, levels: Bits): Bits {
    this.targetMm = targetMm;
    this.desired = levels;
    return this.inputs();
  }

  /** Only a read raises the drive's faults, so that a write can still halt a faulty drive. */
  async readInputs(): Promise<Bits> {
    const sent = this.follow();
    const status = await this.exchange(sent);
    // A late reply says nothing about a control word that was sent since.
    if (this.handshake !== sent) return this.inputs();
    // A fault is acknowledged only while the drive is disabled and halted, so nothing can start.
    if (status.fault && sent === OFF) await this.exchange({ ...OFF, control: CONTROL.reset });
    checkHealth(sent, status);
    const next = observe(sent, status);
    if (next.step === 'arrived') this.checkPosition(next.target, status);
    if (this.handshake === sent) this.handshake = next;
    return this.inputs();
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
    await this.exchange(this.follow());
  }

  /** A retried read sends a command too, so it must not carry a move that the scan has withdrawn. */
  private follow(): Handshake {
    const { targetMm, config } = this;
    const moves = (this.written & this.desired) !== 0 && targetMm !== null;
    const target = moves ? Math.round(targetMm * config.unitsPerMm) : null;
    if (target !== null && !fitsTelegram(target)) {
      throw driveError('drive-out-of-position', `${target} > 32 bits`);
    }
    return (this.handshake = command(this.handshake, target));
  }

  private async exchange({ control, target }: Handshake): Promise<Status> {
    const { unit, speedPercent } = this.config;
    const registers = encode(control, speedPercent, target ?? 0);
    const telegram = query<{ data: number[] }, Status>(
      (client, done) => client.writeFC23(unit, 0, REGISTERS, 0, REGISTERS, registers, done),
      ({ data }) => decode(data),
    );
    return (this.status = await this.ask(telegram));
  }

  private inputs(): Bits {
    const { status, targetMm } = this;
    if (!status || targetMm === null || !isSettled(this.handshake, status)) return 0;
    return this.isAt(targetMm, status) ? maskOf(this.points.inputs) : 0;
  }

  private isAt(targetMm: number, { position }: Status): boolean {
    const { unitsPerMm, toleranceMm } = this.config;
    return Math.abs(position / unitsPerMm - targetMm) <= toleranceMm;
  }

  private checkPosition(target: number, status: Status): void {
    const { unitsPerMm } = this.config;
    if (this.isAt(target / unitsPerMm, status)) return;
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
