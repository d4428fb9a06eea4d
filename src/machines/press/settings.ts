import { duration, type Field, type Fields } from '../../model/fields.js';
import { text } from '../../model/text.js';
import { MODELS, type Model, type ModelName } from './models.js';

export const TIMERS = {
  T37: duration(text('flywheel runs up', 'arranque del volante'), 3000, 100, 120_000),
  deadTime: duration(text('between clutch and brake', 'entre embrague y freno'), 50, 10, 1000),
  twoHand: duration(text('between the two hands', 'entre las dos manos'), 500, 10, 500),
  feedback: duration(text('limit for ClutchEngaged', 'límite para ClutchEngaged'), 200, 10, 2000),
  braking: duration(
    text('limit for the brake to stop the crank', 'límite para que el freno pare el cigüeñal'),
    150,
    20,
    2000,
  ),
  coast: duration(
    text(
      'after this, any motion is unexpected',
      'pasado este tiempo, todo movimiento es imprevisto',
    ),
    1000,
    100,
    10_000,
  ),
  startWithin: duration(
    text(
      'limit for a program to act on a press',
      'límite para que el programa atienda un pulsador',
    ),
    1000,
    100,
    10_000,
  ),
  inchPulse: duration(text('a pulse in Inch', 'un impulso del embrague'), 100, 20, 2000),
  armTime: duration(text('AutoStart stays armed', 'AutoStart sigue preparado'), 5000, 100, 60_000),
} satisfies Fields;

export const MODEL: Field = {
  kind: 'choice',
  about: text('which press', 'qué prensa'),
  choices: Object.keys(MODELS),
  default: 'washer',
};

export const SETTINGS = {
  model: MODEL,
  strokesPerMinute: {
    kind: 'number',
    about: text("stroke rate, if not the model's", 'golpes por minuto, si no son los del modelo'),
    min: 5,
    max: 300,
  },
} satisfies Fields;

export type Settings = Readonly<{ model: ModelName; strokesPerMinute?: number }>;

export function modelOf({ model, strokesPerMinute }: Settings): Model {
  return strokesPerMinute === undefined ? MODELS[model] : { ...MODELS[model], strokesPerMinute };
}

export function strokeMs({ model, strokesPerMinute }: Settings): number {
  return 60_000 / (strokesPerMinute ?? MODELS[model].strokesPerMinute);
}

/** The cam stays on past the top for this long at full speed, and for at least this angle. */
export const CAM_TAIL = { ms: 25, degrees: 10 };

export function camTailMs(settings: Settings): number {
  return Math.max(CAM_TAIL.ms, (CAM_TAIL.degrees / 360) * strokeMs(settings));
}
