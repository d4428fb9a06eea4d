import { SHEET, STROKE, type CylinderInfo, type Status } from '../../runtime/api/index.js';
import type { Levels } from '../../model/signals.js';
import { clamp } from '../../model/numbers.js';

type Figures<Name extends string> = Readonly<Record<Name, number>>;

interface Seen {
  readonly step: string;
  readonly inputs: Levels;
  readonly outputs: Levels;
  readonly targetMm: number | null;
}

const SHEET_IN_STEP: Readonly<Record<string, number>> = {
  lift: SHEET.onCups,
  clamp: SHEET.onCups,
  cut: SHEET.clamped,
  lower: SHEET.onTray,
  eject: SHEET.onTray,
};
/** S1 cannot count, so a real stack is drawn at a token height. */
const TOKEN_SHEETS = 20;

export type CutterPose = Figures<
  keyof typeof STROKE | 'sheets' | 'sheetAt' | 'cutShare' | 'vacuum' | 'centringMm'
>;
export type PressPose = Figures<
  'crankDegrees' | 'flywheelShare' | 'clutchGrip' | 'brakeGrip' | 'stripMm' | 'partsInDie'
>;

/** At an end when just that end's sensor says so, and otherwise mid-way. */
function travel(isHome = false, isOut = false): number {
  return isHome === isOut ? 0.5 : Number(isOut);
}

/** What a real cutter's signals tell of it. The cut is as far on as its timer. */
export function cutterPose(seen: Seen, timerShare: number): CutterPose {
  const { step, inputs, outputs, targetMm } = seen;
  return {
    headMm: STROKE.headMm * travel(inputs.S3, inputs.S2),
    armDegrees: STROKE.armDegrees * travel(inputs.S5, inputs.S4),
    cupsMm: outputs.Y2 ? STROKE.cupsMm : 0,
    trayMm: outputs.Y4 ? STROKE.trayMm : 0,
    vacuum: outputs.Y5 ? 1 : 0,
    sheets: inputs.S1 ? TOKEN_SHEETS : 0,
    sheetAt: SHEET_IN_STEP[step] ?? SHEET.none,
    cutShare: step === 'cut' ? timerShare : Number(SHEET_IN_STEP[step] === SHEET.onTray),
    centringMm: targetMm ?? 0,
  };
}

/** What a real press's signals tell of it. A strip is assumed unless a sensor denies it. */
export function pressPose({ inputs, outputs }: Pick<Seen, 'inputs' | 'outputs'>): PressPose {
  return {
    crankDegrees: inputs.TopCam ? 0 : 90,
    flywheelShare: inputs.Power && inputs.MotorRunning !== false ? 1 : 0,
    clutchGrip: outputs.Clutch ? 1 : 0,
    brakeGrip: outputs.Brake && inputs.Power ? 1 : 0,
    stripMm: inputs.StripPresent === false ? 0 : Infinity,
    partsInDie: 0,
  };
}

/** The angle to sweep to, so that a crank passes the top rather than running back. */
export function onwardDegrees(from: number, to: number): number {
  return to < from ? to + 360 : to;
}

type CylinderSignals = Pick<Status, 'inputs' | 'outputs' | 'stale' | 'nowMs'>;

/** What a cylinder's signals have told of it so far. */
export interface Stroke {
  /** From 0 at home to 1 when out. */
  readonly position: number;
  /** Where its valve sends it: 1 out, -1 home, 0 nowhere or not known. */
  readonly drive: number;
  readonly atMs: number;
}

/** A piston is drawn this far short of a sensor until that sensor is on. */
const SHORT = 0.1;

/** Sensors place the piston. Between them it goes the way of its valve, in its travel time. */
export function strokeOf(
  cylinder: CylinderInfo,
  seen: CylinderSignals,
  before: Stroke | null,
): Stroke {
  const { valve, coils, sensors, travelMs } = cylinder;
  const { inputs, outputs, stale, nowMs } = seen;
  const isOn = (name: string | null): number =>
    Number(name !== null && (inputs[name] === true || outputs[name] === true));
  const sensed = isOn(sensors.out) - isOn(sensors.home);
  const pushed = isOn(coils.out) - (coils.home === null ? 1 - isOn(coils.out) : isOn(coils.home));
  const remembered = valve === 'bistable' ? (before?.drive ?? 0) || sensed : 0;
  const drive = pushed || remembered;

  const isUnread = stale.some((name) => name === sensors.home || name === sensors.out);
  if (isUnread) return { position: before?.position ?? 0.5, drive, atMs: nowMs };
  if (sensed !== 0) return { position: Number(sensed > 0), drive, atMs: nowMs };

  const isBlind = drive !== 0 && sensors[drive > 0 ? 'out' : 'home'] === null;
  const reckoned = before
    ? before.position + (before.drive * Math.max(0, nowMs - before.atMs)) / travelMs
    : 0.5 + (isBlind ? drive / 2 : 0);
  const [least, most] = [sensors.home === null ? 0 : SHORT, sensors.out === null ? 1 : 1 - SHORT];
  return { position: clamp(reckoned, least, most), drive, atMs: nowMs };
}
