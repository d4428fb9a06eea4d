import type { Setup } from '../../model/machine.js';
import type { Press } from './types.js';

export function advice({ fitted }: Setup<Press>): string[] {
  if (fitted.TopCam) return [];
  return [
    'no TopCam is fitted. A held button repeats strokes, the press can stop anywhere in a stroke, strokes are only estimated, and a jam or a worn brake goes unseen. Fit a cam switch at the top of the stroke, and add TopCam to signals (or to fitted, in a simulation).',
  ];
}
