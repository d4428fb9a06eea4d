// The usual panel: a green Start button, a latching red Stop and a selector for step mode.
import type { Machine } from '../../model/machine.js';
import { text } from '../../model/text.js';

export const PANEL_PHRASES = {
  'Stop pressed': text('Stop pressed', 'parada pulsada'),
  'Stop released': text('Release Stop.', 'Desenclave la parada.'),
  'Start released': text('Release Start, then press it.', 'Suelte Marcha y vuelva a pulsarla.'),
  'Start to step': text('Press Start for the next step.', 'Pulse Marcha para el siguiente paso.'),
  Start: text('Press Start.', 'Pulse Marcha.'),
};

export function pressAndRelease(stop: string): Machine['acknowledgement'] {
  return [false, true, false].map((level) => (inputs) => inputs[stop] === level);
}
