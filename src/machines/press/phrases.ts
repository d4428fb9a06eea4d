import { text } from '../../model/text.js';

export const STEPS = {
  idle: text('braked', 'frenada'),
  releasing: text('brake lets go', 'suelta el freno'),
  stroking: text('stroking', 'golpeando'),
  coasting: text('clutch lets go', 'suelta el embrague'),
};

export type Step = keyof typeof STEPS;

export const PHRASES = {
  'emergency stop': text('emergency stop', 'parada de emergencia'),
  'guard open': text('guard open', 'resguardo abierto'),
  'power off': text('Power switched off', 'alimentación apagada'),
  'motor stopped': text('motor stopped', 'motor parado'),
  misfeed: text('strip misfed', 'fleje mal alimentado'),
  'red button': text('red button pressed', 'pulsador rojo pulsado'),
  'selector moved': text('selector moved', 'selector movido'),
  'button released': text('green button released', 'pulsador verde soltado'),
  'stroke done': text('single stroke done', 'golpe único terminado'),
  'pulse done': text('inch pulse done', 'impulso terminado'),
  'top reached': text('inched to the top', 'llegó arriba por impulsos'),
  'strokes done': text('strokes done', 'golpes terminados'),
  'time up': text('time up', 'tiempo cumplido'),
  'strip empty': text('strip ran out', 'se acabó el fleje'),

  'EStop released': text('Release the emergency stop.', 'Desenclave la parada de emergencia.'),
  'guard closed': text('Close the guard.', 'Cierre el resguardo.'),
  Power: text('Switch Power on.', 'Encienda la alimentación.'),
  motor: text(
    'Start the motor. If its overload has tripped, find out why before you reset it.',
    'Arranque el motor. Si saltó su relé térmico, averigüe por qué antes de rearmarlo.',
  ),
  'run-up': text('Wait for the flywheel to run up.', 'Espere a que el volante tome velocidad.'),
  'red released': text('Release the red button.', 'Suelte el pulsador rojo.'),
  selector: text('Select Manual or Auto.', 'Seleccione Manual o Auto.'),
  'run length': text(
    'Enter a run time or a number of strokes.',
    'Indique un tiempo o un número de golpes.',
  ),
  strip: text('Feed strip into the die.', 'Introduzca fleje en el troquel.'),
  top: text(
    'Bring the slide to the top, with the manual buttons.',
    'Lleve el carro arriba con los pulsadores manuales.',
  ),
  AutoArm: text('Press AutoArm to arm the start.', 'Pulse AutoArm para preparar la marcha.'),
  'AutoArm released': text(
    'Release AutoArm, then press it again.',
    'Suelte AutoArm y vuelva a pulsarlo.',
  ),
  'green released': text(
    'Release the green buttons, then press again.',
    'Suelte los pulsadores verdes y vuelva a pulsar.',
  ),
  ManualClutch: text('Hold the green manual button.', 'Mantenga el pulsador verde manual.'),
  'both hands': text('Press both hand buttons together.', 'Pulse los dos pulsadores a la vez.'),
  AutoStart: text('Press the green automatic button.', 'Pulse el pulsador verde automático.'),
};

export type Phrase = keyof typeof PHRASES;

export const NORMAL_ENDS: readonly Phrase[] = [
  'time up',
  'strokes done',
  'strip empty',
  'stroke done',
  'button released',
  'pulse done',
  'top reached',
];
