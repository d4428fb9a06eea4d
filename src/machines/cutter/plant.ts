import type { Values } from '../../model/fields.js';
import { clamp } from '../../model/numbers.js';
import type { Plant, PlantSpec } from '../../model/plant.js';
import type { AxisTarget } from '../../model/setpoints.js';
import { text } from '../../model/text.js';
import { AxisModel } from '../parts/axis-model.js';
import { Actuator, AIR_FAULTS, airSupply } from '../parts/pneumatics.js';
import { SHEET, STROKE, TALLEST_STACK_MM } from './dimensions.js';
import type { Job } from './job.js';
import type { Cutter, Outputs } from './signals.js';

// With the ramp, the valve's delay gives the design's 2.98 s from end to end.
const HEAD = { stroke: STROKE.headMm, speedPerS: 350, rampMs: 200, valveMs: 23 };
const CUPS = { stroke: STROKE.cupsMm, speedPerS: 100, rampMs: 20, valveMs: 20 };
const TRAY = { stroke: STROKE.trayMm, speedPerS: 300, rampMs: 100, valveMs: 20 };
const ARM = { stroke: STROKE.armDegrees, speedPerS: 96.8, rampMs: 100, valveMs: 20 };
const CARRIAGES = { speedMmS: 350, rampS: 0.3, toleranceMm: 0.1 };

export const BLADE_MM_PER_MS = 2.0;
const REED_MM = 3;
const REED_DEGREES = 1;
const PRESSURE_RISE_MS = 30;
const VACUUM_RISE_MS = 1200;
const VACUUM_FALL_MS = 150;
const VACUUM_TO_HOLD = 0.6;
const VACUUM_TO_SWITCH = 0.8;

class CutterPlant implements Plant<Cutter> {
  readonly sensors = {
    S1: false,
    S2: false,
    S3: true,
    S4: false,
    S5: true,
    Centred: false,
    Vacuum: false,
  };
  readonly injectedFaults = new Set<string>();

  private readonly head = new Actuator(HEAD);
  private readonly cups = new Actuator(CUPS);
  private readonly tray = new Actuator(TRAY);
  private readonly arm = new Actuator(ARM);
  private readonly carriages = new AxisModel(CARRIAGES);
  private readonly counters = { discs: 0, uncut: 0, dropped: 0, damage: 0 };
  private stock = { sheets: 0, sheetMm: 840, thicknessMm: 3 };
  private sheet: (typeof SHEET)[keyof typeof SHEET] = SHEET.none;
  private cutMm = 0;
  private vacuum = 0;
  private pushingMs = 0;
  private colliding = false;

  constructor(private readonly hasBladeOutput: boolean) {}

  load({ sheets }: Values, job: Job | null): void {
    const { sheetMm, thicknessMm } = job ?? this.stock;
    this.stock = { sheets: Number(sheets ?? this.stock.sheets), sheetMm, thicknessMm };
    this.sensors.S1 = this.stock.sheets > 0;
  }

  advance(dtMs: number, outputs: Outputs, [targetMm = null]: readonly AxisTarget[]): void {
    const { head, arm, sensors, stock } = this;
    const air = airSupply(this.injectedFaults);
    const stackTop = HEAD.stroke - Math.min(TALLEST_STACK_MM, stock.sheets * stock.thicknessMm);
    head.advance(dtMs, outputs.Y1, air, stackTop);
    arm.advance(dtMs, outputs.Y3, air);
    this.cups.advance(dtMs, outputs.Y2, air);
    this.tray.advance(dtMs, outputs.Y4, air);
    this.carriages.advance(dtMs, outputs.Centring ? targetMm : null);

    const onStack = head.position >= stackTop;
    const sealed = this.sheet === SHEET.onCups || (onStack && this.cups.isOut && stock.sheets > 0);
    const sucking = outputs.Y5 && air > 0 && sealed && !this.injectedFaults.has('vacuum-leak');
    const change = sucking ? dtMs / VACUUM_RISE_MS : -dtMs / VACUUM_FALL_MS;
    this.vacuum = clamp(this.vacuum + change, 0, 1);
    this.pushingMs = onStack && outputs.Y1 && air > 0 ? this.pushingMs + dtMs : 0;
    this.moveSheet(dtMs, onStack, air > 0, outputs.BladeMotor || !this.hasBladeOutput);

    const colliding = arm.position > ARM.stroke / 3 && head.position > HEAD.stroke / 3;
    if (colliding && !this.colliding) this.counters.damage++;
    this.colliding = colliding;

    sensors.S1 = stock.sheets > 0;
    sensors.S2 = this.pushingMs >= PRESSURE_RISE_MS;
    sensors.S3 = head.position <= REED_MM;
    sensors.S4 = arm.position >= ARM.stroke - REED_DEGREES;
    sensors.S5 = arm.position <= REED_DEGREES;
    sensors.Centred = this.carriages.isAt(targetMm);
    sensors.Vacuum = this.vacuum >= VACUUM_TO_SWITCH;
  }

  figures(): Record<string, number> {
    return {
      ...this.counters,
      sheets: this.stock.sheets,
      sheetAt: this.sheet,
      cutShare: Math.min(1, this.cutMm / (Math.PI * this.stock.sheetMm)),
      vacuum: this.vacuum,
      headMm: this.head.position,
      cupsMm: this.cups.position,
      trayMm: this.tray.position,
      armDegrees: this.arm.position,
      centringMm: this.carriages.positionMm,
    };
  }

  private moveSheet(dtMs: number, onStack: boolean, hasAir: boolean, bladesTurn: boolean): void {
    const held = this.vacuum >= VACUUM_TO_HOLD;
    const clamping = hasAir && this.sensors.S3 && this.sensors.S4;
    switch (this.sheet) {
      case SHEET.none:
        if (held && !onStack && this.stock.sheets > 0) {
          this.stock.sheets--;
          this.cutMm = 0;
          this.sheet = SHEET.onCups;
        }
        break;
      case SHEET.onCups:
        if (!held && clamping) this.sheet = SHEET.clamped;
        else if (!held) this.release('dropped');
        break;
      case SHEET.clamped:
        if (clamping) this.cutMm += bladesTurn ? BLADE_MM_PER_MS * dtMs : 0;
        else if (this.tray.isOut) this.sheet = SHEET.onTray;
        else this.release('dropped');
        break;
      case SHEET.onTray:
        if (this.tray.isHome) {
          this.release(this.cutMm >= Math.PI * this.stock.sheetMm ? 'discs' : 'uncut');
        }
    }
  }

  private release(as: 'discs' | 'uncut' | 'dropped'): void {
    this.counters[as]++;
    this.sheet = SHEET.none;
  }
}

const FULL_STACK = 50;

/** The simulated cutter's stock, injectable faults and operator. */
export const plant: PlantSpec<Cutter> = {
  fields: {
    sheets: {
      kind: 'count',
      about: text('sheets on the stack', 'láminas en la pila'),
      min: 0,
      max: 1_000_000,
      default: FULL_STACK,
    },
  },
  stock: 'sheets',
  injectableFaults: {
    ...AIR_FAULTS,
    'vacuum-leak': text('the cups hold nothing', 'las ventosas no sujetan'),
  },
  routineStops: ['stack empty', 'batch done', 'centred'],
  demo: {
    job: { sheetMm: 840, thicknessMm: 3 },
    fitted: ['SelManual', 'GuardOpen', 'BladeMotor', 'Shredder', 'Centring', 'Vacuum', 'FaultLamp'],
  },

  create: (_, { fitted }) => new CutterPlant(fitted.BladeMotor),

  attend({ S1 }, [next]) {
    if (!S1) return { load: { sheets: FULL_STACK } };
    return next === 'Start' || next === 'Start to centre' ? { press: 'Start' } : null;
  },
};
