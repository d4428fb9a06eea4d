import { text } from '../../model/text.js';
import type { Outputs } from './types.js';

export const STEPS = {
  idle: text('idle', 'reposo'),
  centring: text('centring', 'centrado'),
  descend: text('descend', 'bajar'),
  touch: text('touch', 'apoyar'),
  grip: text('grip', 'succionar'),
  lift: text('lift', 'subir'),
  clamp: text('clamp', 'sujetar'),
  cut: text('cut', 'cortar'),
  lower: text('lower', 'retirar'),
  eject: text('eject', 'expulsar'),
};

export type Step = keyof typeof STEPS;

/** Each step has its own pattern of outputs, so the step is known whatever program runs. */
export function stepOf({ Lamp, Centring, Y1, Y2, Y3, Y4, Y5 }: Outputs): Step {
  if (!Lamp) return Centring ? 'centring' : 'idle';
  if (Y1) return Y5 ? 'grip' : Y2 ? 'touch' : 'descend';
  if (Y3) return Y5 ? 'clamp' : 'cut';
  if (Y5) return 'lift';
  return Y4 ? 'lower' : 'eject';
}
