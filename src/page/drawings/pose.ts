import { SHEET, STROKE } from '../../runtime/api/index.js';
import type { Levels } from '../../model/signals.js';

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
