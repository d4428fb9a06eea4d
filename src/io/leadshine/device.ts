import { exact } from '../../model/numerics.js';
import type { AxisTarget, DriveReading } from '../../model/setpoints.js';
import type { Bits } from '../../model/signals.js';
import { text, verbatim } from '../../model/text.js';
import { DeviceError, type Device, type Points } from '../device.js';
import { Unit } from '../modbus/port.js';
import { rawIn } from '../numbers/coding.js';
import type { ModbusConfig, StepperDrive } from '../wiring.js';
import {
  pathTo,
  POSITION,
  REGISTER,
  RESET_ALARM,
  rpmOf,
  statusIn,
  TRIGGER,
  wordsOfAlarm,
  type Status,
} from './registers.js';

/** A drive may take this long to begin a command, or pause for this long at its home switch. */
const LONGEST_PAUSE_MS = 250;
/** A drive that still runs this long after its quick stop, or with no command, is at fault. */
const STOPS_WITHIN_MS = 2000;
const TOLERANCE = { mm: 0.05, pulses: 2 };
/** An endless axis is given a new zero before a move would take it past this. */
const FARTHEST_PULSES = 2 ** 30;
const OFF_PATH_MM = 2;

const NOT_ENABLED = text('its enable input is off', 'su entrada de habilitación está inactiva');
const RUNS_ON = text('it runs with no command', 'gira sin que se le ordene');

/** One command to the drive. It is over when the axis's output goes off or its target changes. */
interface Move {
  readonly target: number | 'home';
  /** An `unanswered` command may or may not have arrived. */
  phase: 'new' | 'unanswered' | 'sent' | 'done';
  fromPulses: number;
  /** When it was sent, or the shaft was last seen to turn. */
  activeAtMs: number;
  hasBegun: boolean;
}

/**
 * A stepper drive as an axis. Every call makes the one request that is most urgent: a quick stop, an
 * alarm, a command, or else the status and the position in turn.
 */
export class LeadshineDevice extends Unit<ModbusConfig> implements Device {
  readonly parts = { inputs: [0], outputs: [] };
  private readonly drive: StepperDrive;
  private readonly pulsesPerMm: number;
  private target: AxisTarget = null;
  private written: Bits = 0;
  private desired: Bits = 0;
  private move: Move | null = null;
  private isStopOwed = true;
  private stoppedAtMs = 0;
  /** The settings that are still to be checked, with the value that each must have. */
  private readonly unchecked: [register: number, wanted: number][];
  /** A status whose position is still to be read. */
  private status: Status | null = null;
  private statusAtMs = 0;
  private alarm: number | null = null;
  private pulses: number | null = null;
  /** The pulses that new zeros have taken off the drive's own count. */
  private offset = 0;
  private zeroedFrom: number | null = null;
  private isAtRest = false;
  /** The drive was homed over this connection, and has been enabled ever since. */
  private isHomed = false;

  constructor(
    config: ModbusConfig,
    private readonly points: Points,
  ) {
    super(config);
    this.drive = config.drive ?? { pulsesPerTurn: 1, rampMs: 0 };
    this.pulsesPerMm = points.outputs[0]?.terminal.coding?.perUnit ?? 1;
    this.unchecked = [
      [REGISTER.forcedEnable, 0],
      [REGISTER.pulsesPerTurn, this.drive.pulsesPerTurn],
    ];
  }

  follow(target: AxisTarget, levels: Bits): DriveReading | null {
    [this.target, this.desired] = [target, levels];
    const wanted = levels ? target : null;
    if (this.move && this.move.target !== wanted) {
      this.isStopOwed ||= this.move.phase !== 'done';
      this.move = null;
    }
    const { pulses, isAtRest, isHomed } = this;
    if (pulses === null) return null;
    const isThere = target === 'home' ? isHomed : target !== null && this.isAt(target);
    const isInPosition = isAtRest && isThere && (wanted === null || this.move?.phase === 'done');
    return { positionMm: this.inMm(pulses), isAtRest, isInPosition, isHomed };
  }

  async readInputs(): Promise<Bits> {
    await this.request();
    return 0;
  }

  /** An axis has no terminal to read back. */
  readOutputs(): Promise<Bits> {
    return Promise.resolve(this.written);
  }

  batches(outputs: Bits): Bits[] {
    return outputs ? [outputs] : [];
  }

  writeOutputs(levels: Bits): Promise<void> {
    this.written = levels;
    if (!levels) [this.move, this.isStopOwed] = [null, true];
    return this.request();
  }

  private request(): Promise<void> {
    const { target, status } = this;
    if (this.isStopOwed) return this.quickStop();
    if (status?.hasAlarm) return this.clearAlarm();
    if (this.unchecked.length > 0) return this.checkSetting();
    if (status) return this.readPosition(status);
    if (this.written & this.desired && target !== null) {
      this.move ??= { target, phase: 'new', fromPulses: 0, activeAtMs: 0, hasBegun: false };
    }
    return this.move?.phase === 'new' && this.isAtRest ? this.send(this.move) : this.readStatus();
  }

  private async quickStop(): Promise<void> {
    await this.writeRegisters(REGISTER.trigger, [TRIGGER.quickStop], true);
    [this.isStopOwed, this.status, this.stoppedAtMs] = [false, null, performance.now()];
  }

  /**
   * An alarm in a move is reported at once, and reset only on the next connection, which begins with
   * a quick stop. Its fault stays latched until the operator's reset.
   */
  private async clearAlarm(): Promise<void> {
    const [code = 0] = this.alarm === null ? await this.read(REGISTER.alarm) : [this.alarm];
    const isInMove = this.written !== 0;
    if (this.alarm === null && !isInMove) {
      this.alarm = code;
      return;
    }
    if (!isInMove) await this.writeRegisters(REGISTER.control, [RESET_ALARM], true);
    throw new DeviceError('drive-fault', wordsOfAlarm(code));
  }

  /** A model that lacks a setting refuses it, or reads 0. */
  private async checkSetting(): Promise<void> {
    const [[register, wanted] = [0, 0]] = this.unchecked;
    const [actual = 0] = await this.read(register).catch((error: unknown) => {
      if (error instanceof DeviceError && error.kind === 'refused') return [];
      throw error;
    });
    this.unchecked.shift();
    if (actual === wanted || actual === 0) return;
    const name = `0x${register.toString(16).toUpperCase().padStart(4, '0')}`;
    throw new DeviceError('drive-setup', verbatim(`${name} = ${actual} ≠ ${wanted}`));
  }

  private async send(move: Move): Promise<void> {
    const { target } = move;
    const fromPulses = this.pulses ?? 0;
    const toPulses = target === 'home' ? 0 : this.inPulses(target);
    this.isAtRest = false;
    if (Math.abs(toPulses) > FARTHEST_PULSES && this.points.axis?.isEndless && fromPulses !== 0) {
      this.zeroedFrom = fromPulses;
      return this.writeRegisters(REGISTER.trigger, [TRIGGER.makeZero], true);
    }
    if ((toPulses | 0) !== toPulses) {
      throw new DeviceError('drive-out-of-position', verbatim(`${toPulses} > 32 bits`));
    }
    Object.assign(move, { phase: 'unanswered', fromPulses, activeAtMs: performance.now() });
    if (target === 'home') {
      [this.isHomed, this.offset] = [false, 0];
      await this.writeRegisters(REGISTER.trigger, [TRIGGER.home], true);
    } else {
      const rpm = rpmOf(this.points.axis?.speedMmS ?? 0, this.pulsesPerMm, this.drive);
      await this.writeRegisters(REGISTER.path, pathTo(toPulses, rpm, this.drive), false);
    }
    Object.assign(move, { phase: 'sent', activeAtMs: performance.now() });
  }

  private async readStatus(): Promise<void> {
    this.statusAtMs = performance.now();
    const [word = 0] = await this.read(REGISTER.status);
    const status = (this.status = statusIn(word));
    const { move } = this;
    this.isHomed &&= status.isHomed && status.isEnabled && !status.hasAlarm;
    this.isAtRest &&= !status.isRunning;
    if (status.hasAlarm) return;
    if (move && !status.isEnabled) throw new DeviceError('drive-disabled', NOT_ENABLED);
    if (!status.isRunning || (move && isUnderWay(move))) this.stoppedAtMs = performance.now();
    if (performance.now() - this.stoppedAtMs > STOPS_WITHIN_MS) {
      throw new DeviceError('drive-fault', RUNS_ON);
    }
  }

  /** The position is read after the status, so that of a drive at rest is its final one. */
  private async readPosition(status: Status): Promise<void> {
    const pulses = rawIn(await this.read(REGISTER.position, 2), POSITION);
    const { move, zeroedFrom } = this;
    const isZeroed = zeroedFrom !== null && Math.abs(pulses) < Math.abs(zeroedFrom) / 2;
    const [before, shift] = [this.pulses ?? pulses, isZeroed ? zeroedFrom : 0];
    [this.pulses, this.status, this.zeroedFrom] = [pulses, null, null];
    this.offset += shift;
    if (this.desired && typeof this.target === 'number')
      this.checkPath(this.target, before - shift);
    if (move && isUnderWay(move)) this.judge(move, status, pulses, before);
    this.isAtRest = !status.isRunning && !(move && isUnderWay(move));
  }

  /** A drive that restarts counts from 0 again, and would then go much too far to reach its target. */
  private checkPath(targetMm: number, beforePulses: number): void {
    const ends = [this.inMm(beforePulses), targetMm];
    const atMm = this.inMm(this.pulses ?? 0);
    const offMm = Math.max(Math.min(...ends) - atMm, atMm - Math.max(...ends));
    if (offMm > OFF_PATH_MM) throw offTarget(atMm, targetMm);
  }

  /** The shaft may have begun to turn between the read of `status` and that of `pulses`. */
  private judge(move: Move, status: Status, pulses: number, beforePulses: number): void {
    const { target, phase, fromPulses } = move;
    move.hasBegun ||= status.isRunning || Math.abs(pulses - fromPulses) > TOLERANCE.pulses;
    if (status.isRunning || !this.isNear(pulses, beforePulses)) move.activeAtMs = performance.now();
    if (status.isRunning) return;
    const isSettled = this.statusAtMs - move.activeAtMs >= LONGEST_PAUSE_MS;
    if (target !== 'home' && this.isAt(target)) move.phase = 'done';
    else if (!isSettled) return;
    // A command is sent again only if the drive shows that it never began it.
    else if (phase === 'unanswered' && !move.hasBegun) move.phase = 'new';
    else if (target !== 'home') throw offTarget(this.inMm(pulses), target);
    // The bit may be that of an earlier homing, so it counts only once the shaft has settled.
    else if (status.isHomed) [this.isHomed, move.phase] = [true, 'done'];
  }

  private isAt(targetMm: number): boolean {
    return this.isNear(this.inPulses(targetMm), this.pulses ?? NaN);
  }

  private isNear(pulses: number, otherPulses: number): boolean {
    const tolerance = Math.max(TOLERANCE.pulses, TOLERANCE.mm * Math.abs(this.pulsesPerMm));
    return Math.abs(pulses - otherPulses) <= tolerance;
  }

  private inPulses(mm: number): number {
    return Math.round(mm * this.pulsesPerMm) - this.offset;
  }

  private inMm(pulses: number): number {
    return exact((pulses + this.offset) / this.pulsesPerMm);
  }

  private read(address: number, count = 1): Promise<number[]> {
    return this.readRegisters({ table: 'holding', address, count });
  }
}

function isUnderWay({ phase }: Move): boolean {
  return phase === 'sent' || phase === 'unanswered';
}

function offTarget(atMm: number, targetMm: number): DeviceError {
  const reading = `${atMm.toFixed(2)} mm ≠ ${targetMm.toFixed(2)} mm`;
  return new DeviceError('drive-out-of-position', verbatim(reading));
}
