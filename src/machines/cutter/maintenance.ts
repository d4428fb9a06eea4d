import type { MaintenanceTask, TravelStep } from '../../model/machine.js';
import { text } from '../../model/text.js';
import { AIR_MAINTENANCE, CYLINDER_MAINTENANCE } from '../parts/pneumatics.js';
import type { Cutter } from './signals.js';

/** The cutter's design gives no schedule, so this schedule is the project's own. */
export const MAINTENANCE: readonly MaintenanceTask[] = [
  AIR_MAINTENANCE,
  {
    id: 'cups',
    interval: { days: 7 },
    part: text('suction cups', 'ventosas'),
    task: text('Clean, and replace any that are cracked.', 'Limpie y cambie las agrietadas.'),
  },
  {
    id: 'blades',
    interval: { months: 1 },
    part: text('blades', 'cuchillas'),
    task: text('Check the edges and the clearance.', 'Revise el filo y la holgura.'),
  },
  {
    id: 'sensors',
    interval: { months: 3 },
    part: text('sensors S1 to S5', 'sensores S1 a S5'),
    task: text('Clean and tighten.', 'Limpie y apriete.'),
  },
  {
    id: 'guides',
    interval: { months: 6 },
    part: text('guides and arm pivot', 'guías y pivote del brazo'),
    task: text('Clean and grease.', 'Limpie y engrase.'),
  },
  CYLINDER_MAINTENANCE,
];

// The head travels up to 18 % further as the stack empties. The arm's swing is always the same.
const HEAD = { limit: 'headTravel', tolerancePercent: 25 } as const;
const ARM = { limit: 'armTravel', tolerancePercent: 20 } as const;

export const TRAVEL_STEPS: readonly TravelStep<Cutter['timer']>[] = [
  { step: 'descend', actuator: text('head, going down', 'cabezal, al bajar'), ...HEAD },
  { step: 'lift', actuator: text('head, going up', 'cabezal, al subir'), ...HEAD },
  { step: 'clamp', actuator: text('arm, going out', 'brazo, al salir'), ...ARM },
  { step: 'lower', actuator: text('arm, going home', 'brazo, al volver'), ...ARM },
];
