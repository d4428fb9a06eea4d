import { clamp } from '../../model/numbers.js';
import { heightMm, leverMm, NEWTONS_PER_KGF, speedRadS, type Model } from './settings.js';

const TURN = 2 * Math.PI;
/** An induction motor: rated torque at this slip, and at most this many times it. */
const MOTOR = { slip: 0.05, peak: 2 };
/** The crank and slide, as a share of the flywheel's inertia. */
const CRANK_SHARE = 0.004;
/** The time that the brake takes from full speed to rest. */
export const BRAKING_MS = 30;
const CRANK_COAST_MS = 600;
const FLYWHEEL_COAST_MS = 30_000;
/** The clutch carries the press's limit load with this much to spare, and slips beyond it. */
const CLUTCH_MARGIN = 1.1;

/** What acts on the drive train. `clutch` and `brake` run from 0 to 1, their full torque. */
interface Forces {
  powered: boolean;
  clutch: number;
  brake: number;
  /** The load against the slide. */
  loadKgf: number;
}

/** Motor, flywheel and crank, joined by a friction clutch. */
export class DriveTrain {
  /** Radians past the top. */
  angle = 0;
  flywheelRadS = 0;
  crankRadS = 0;
  readonly fullRadS: number;
  readonly clutchNm: number;
  readonly frictionNm: number;
  private readonly crankKgM2: number;
  private readonly brakeNm: number;

  constructor(private readonly model: Model) {
    this.fullRadS = speedRadS(model);
    this.crankKgM2 = CRANK_SHARE * model.flywheelKgM2;
    this.brakeNm = (this.crankKgM2 * this.fullRadS * 1000) / BRAKING_MS;
    this.frictionNm = (this.crankKgM2 * this.fullRadS * 1000) / CRANK_COAST_MS;
    let alpha = 0;
    while (heightMm(model, alpha) < model.maxThicknessMm) alpha += 0.001;
    this.clutchNm = CLUTCH_MARGIN * this.torqueNm(model.maxForceKgf, alpha);
  }

  get heightMm(): number {
    return heightMm(this.model, Math.PI - this.angle);
  }

  /** The motor's rating is taken as what is left after turning the idle press at full speed. */
  advance(dtMs: number, { powered, clutch, brake, loadKgf }: Forces): void {
    const { flywheelKgM2 } = this.model;
    const dtS = dtMs / 1000;
    const gripNm = this.clutchNm * clutch;
    const drivingNm = powered
      ? this.motorNm() + Math.min(gripNm, this.frictionNm)
      : (-flywheelKgM2 * this.fullRadS * 1000) / FLYWHEEL_COAST_MS;
    const loadNm = loadKgf > 0 ? this.torqueNm(loadKgf, Math.PI - this.angle) : 0;
    const resistingNm = this.brakeNm * brake + this.frictionNm + loadNm;

    // Angular momentum of each side alone. The clutch evens their speeds out as far as it grips.
    const flywheel = flywheelKgM2 * this.flywheelRadS + drivingNm * dtS;
    const crank = this.crankKgM2 * this.crankRadS - resistingNm * dtS;
    const lockedRadS = Math.max(0, (flywheel + crank) / (flywheelKgM2 + this.crankKgM2));
    const wanted = flywheel - flywheelKgM2 * lockedRadS;
    const passed = clamp(wanted, -gripNm * dtS, gripNm * dtS);
    this.flywheelRadS = Math.max(0, (flywheel - passed) / flywheelKgM2);
    this.crankRadS = Math.max(0, (crank + passed) / this.crankKgM2);
    this.angle = (this.angle + this.crankRadS * dtS) % TURN;
  }

  private motorNm(): number {
    const slip = 1 - this.flywheelRadS / this.fullRadS;
    return (this.model.powerW / this.fullRadS) * Math.min(MOTOR.peak, slip / MOTOR.slip);
  }

  private torqueNm(forceKgf: number, alpha: number): number {
    return (forceKgf * NEWTONS_PER_KGF * leverMm(this.model, alpha)) / 1000;
  }
}

const RISE_MS = 30;
const FALL_MS = 50;
/** The share of a coil's full current at which the plates touch. */
const TOUCH = 0.4;

/** The time from switching on until a coupling gives half its torque. */
export const GRIP_MS = (RISE_MS * (1 + TOUCH)) / 2;

/** An electromagnetic coupling. Its coil takes time to build its field, and longer to lose it. */
export class Coupling {
  private current = 0;

  /** The share of the full torque, from 0 to 1. */
  get grip(): number {
    return Math.max(0, (this.current - TOUCH) / (1 - TOUCH));
  }

  advance(dtMs: number, fed: boolean): void {
    const change = fed ? dtMs / RISE_MS : -dtMs / FALL_MS;
    this.current = clamp(this.current + change, 0, 1);
  }
}
