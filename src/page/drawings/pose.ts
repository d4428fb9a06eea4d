// Estimates the positions of a real machine's parts from its signals, for the drawings.
import { clamp } from '../../model/numbers.js';
import { SHEET, STROKE, type CylinderInfo, type Status } from '../../runtime/api/index.js';

type Figures<Name extends string> = Readonly<Record<Name, number>>;

type Signals = Pick<Status, 'step' | 'inputs' | 'outputs' | 'targetMm'>;

const SHEET_IN_STEP: Readonly<Record<string, number>> = {
  lift: SHEET.onCups,
  clamp: SHEET.onCups,
  cut: SHEET.clamped,
  lower: SHEET.onTray,
  eject: SHEET.onTray,
};
/** S1 cannot count sheets, so a real stack is drawn at a nominal height. */
const NOMINAL_SHEETS = 20;

export type CutterPose = Figures<
  keyof typeof STROKE | 'sheets' | 'sheetAt' | 'cutShare' | 'vacuum' | 'centringMm'
>;
export type PressPose = Figures<
  'crankDegrees' | 'flywheelShare' | 'clutchGrip' | 'brakeGrip' | 'stripMm' | 'partsInDie'
>;

/** Returns 0 or 1 if only that end's sensor is on, and otherwise mid-stroke. */
function travel(isHome = false, isOut = false): number {
  return isHome === isOut ? 0.5 : Number(isOut);
}

/** Estimates a real cutter's pose. The cut's progress is taken from its timer. */
export function cutterPose(signals: Signals, timerShare: number): CutterPose {
  const { step, inputs, outputs, targetMm } = signals;
  return {
    headMm: STROKE.headMm * travel(inputs.S3, inputs.S2),
    armDegrees: STROKE.armDegrees * travel(inputs.S5, inputs.S4),
    cupsMm: outputs.Y2 ? STROKE.cupsMm : 0,
    trayMm: outputs.Y4 ? STROKE.trayMm : 0,
    vacuum: outputs.Y5 ? 1 : 0,
    sheets: inputs.S1 ? NOMINAL_SHEETS : 0,
    sheetAt: SHEET_IN_STEP[step] ?? SHEET.none,
    cutShare: step === 'cut' ? timerShare : Number(SHEET_IN_STEP[step] === SHEET.onTray),
    centringMm: targetMm ?? 0,
  };
}

/** Estimates a real press's pose. A strip is assumed present unless its sensor says otherwise. */
export function pressPose({ inputs, outputs }: Pick<Signals, 'inputs' | 'outputs'>): PressPose {
  return {
    crankDegrees: inputs.TopCam ? 0 : 90,
    flywheelShare: inputs.Power && inputs.MotorRunning !== false ? 1 : 0,
    clutchGrip: outputs.Clutch ? 1 : 0,
    brakeGrip: outputs.Brake && inputs.Power ? 1 : 0,
    stripMm: inputs.StripPresent === false ? 0 : Infinity,
    partsInDie: 0,
  };
}

/** Returns the angle to sweep to, so that the crank passes the top and never runs backwards. */
export function onwardDegrees(from: number, to: number): number {
  return to < from ? to + 360 : to;
}

type CylinderSignals = Pick<Status, 'inputs' | 'outputs' | 'stale' | 'nowMs'>;

/** A cylinder's state, as estimated from its signals so far. */
export interface Stroke {
  /** The piston's position, from 0 at home to 1 when out. */
  readonly position: number;
  /** The direction in which the valve drives the piston: 1 out, -1 home, 0 neither or unknown. */
  readonly drive: number;
  readonly atMs: number;
}

/** A piston is drawn this far short of a sensor until that sensor is on. */
const SENSOR_MARGIN = 0.1;

/** End sensors fix the position. Between them, it is estimated from the valve and travel time. */
export function strokeOf(
  cylinder: CylinderInfo,
  signals: CylinderSignals,
  before: Stroke | null,
): Stroke {
  const { valve, coils, sensors, travelMs } = cylinder;
  const { inputs, outputs, stale, nowMs } = signals;
  const isOn = (name: string | null): number =>
    Number(name !== null && (inputs[name] === true || outputs[name] === true));
  const sensed = isOn(sensors.out) - isOn(sensors.home);
  const pushed = isOn(coils.out) - (coils.home === null ? 1 - isOn(coils.out) : isOn(coils.home));
  const remembered = valve === 'bistable' ? (before?.drive ?? 0) || sensed : 0;
  const drive = pushed || remembered;

  const isStale = stale.some((name) => name === sensors.home || name === sensors.out);
  if (isStale) return { position: before?.position ?? 0.5, drive, atMs: nowMs };
  if (sensed !== 0) return { position: Number(sensed > 0), drive, atMs: nowMs };

  const lacksEndSensor = drive !== 0 && sensors[drive > 0 ? 'out' : 'home'] === null;
  const estimated = before
    ? before.position + (before.drive * Math.max(0, nowMs - before.atMs)) / travelMs
    : 0.5 + (lacksEndSensor ? drive / 2 : 0);
  const [least, most] = [
    sensors.home === null ? 0 : SENSOR_MARGIN,
    sensors.out === null ? 1 : 1 - SENSOR_MARGIN,
  ];
  return { position: clamp(estimated, least, most), drive, atMs: nowMs };
}
