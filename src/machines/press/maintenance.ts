import type { MaintenanceTask } from '../../model/machine.js';
import { text } from '../../model/text.js';

const MOTOR = text('motor', 'motor');
const BEARINGS = text('motor and shaft bearings', 'rodamientos del motor y del eje');
const CLEAN_AND_TIGHTEN = text('Clean and tighten.', 'Limpie y apriete.');

/** The design's schedule, with a line for each part. */
export const MAINTENANCE: readonly MaintenanceTask[] = [
  {
    id: 'motor',
    interval: { days: 7 },
    part: MOTOR,
    task: text('Inspect, clean and adjust.', 'Inspeccione, limpie y ajuste.'),
  },
  {
    id: 'belts',
    interval: { days: 7 },
    part: text('belts', 'correas'),
    task: text('Check the tension.', 'Compruebe la tensión.'),
  },
  {
    id: 'contactors',
    interval: { months: 3 },
    part: text('contactors', 'contactores'),
    task: CLEAN_AND_TIGHTEN,
  },
  { id: 'die', interval: { months: 3 }, part: text('die', 'troquel'), task: CLEAN_AND_TIGHTEN },
  {
    id: 'bearing-noise',
    interval: { months: 6 },
    part: BEARINGS,
    task: text('Listen to them while running.', 'Escúchelos en marcha.'),
  },
  {
    id: 'gears',
    interval: { months: 6 },
    part: text('gears', 'engranajes'),
    task: text('Grease.', 'Engrase.'),
  },
  {
    id: 'couplings',
    interval: { months: 6 },
    part: text('clutch and brake couplings', 'acoplamientos de embrague y freno'),
    task: text('Strip and clean both.', 'Desmonte y limpie ambos.'),
  },
  {
    id: 'buttons',
    interval: { months: 6 },
    part: text('buttons', 'pulsadores'),
    task: CLEAN_AND_TIGHTEN,
  },
  {
    id: 'bearing-grease',
    interval: { months: 12 },
    part: BEARINGS,
    task: text('Regrease.', 'Renueve la grasa.'),
  },
  {
    id: 'rotor',
    interval: { months: 12 },
    part: MOTOR,
    task: text('Check the rotor and its insulation.', 'Revise el rotor y su aislamiento.'),
  },
];
