import { text } from '../../model/text.js';
import { PANEL_PHRASES } from '../parts/panel.js';

export const PHRASES = {
  ...PANEL_PHRASES,
  'guard open': text('guard open', 'resguardo abierto'),
  'stack empty': text('stack empty', 'pila vacía'),
  centred: text('carriages centred', 'carros centrados'),

  'guard closed': text('Close the guard.', 'Cierre el resguardo.'),
  'sheet size': text('Enter the sheet size.', 'Indique el tamaño de la lámina.'),
  'sheets (S1)': text('Load sheets: S1 sees none.', 'Cargue láminas: S1 no detecta ninguna.'),
  'head free (S2 off)': text(
    'S2 is on, but the head should be up. Check the pressure switch.',
    'S2 está activo, pero el cabezal debería estar arriba. Revise el presostato.',
  ),
  'head up (S3)': text(
    'The head is not up: S3 is off. Check the air and the sensor.',
    'El cabezal no está arriba: S3 está inactivo. Revise el aire y el sensor.',
  ),
  'arm not out (S4 off)': text(
    'S4 is on, but the arm should be home. Check the arm and the sensor.',
    'S4 está activo, pero el brazo debería estar en reposo. Revise el brazo y el sensor.',
  ),
  'arm home (S5)': text(
    'The arm is not home: S5 is off. Check the air and the sensor.',
    'El brazo no está en reposo: S5 está inactivo. Revise el aire y el sensor.',
  ),
  'Start to centre': text('Press Start to centre.', 'Pulse Marcha para centrar.'),
};

export type Phrase = keyof typeof PHRASES;
