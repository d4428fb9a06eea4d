import { defineMachine } from '../../model/machine.js';
import { text } from '../../model/text.js';
import { materialsFor } from '../parts/materials.js';
import { pressAndRelease } from '../parts/panel.js';
import { advice } from './advice.js';
import { PHRASES } from './phrases.js';
import { plant } from './simulation.js';
import { FAULTS } from './faults.js';
import { idealCycleMs } from './ideal-cycle.js';
import { centringMm, checkJob, JOB, scrapKg } from './job.js';
import { MAINTENANCE, TRAVEL_STEPS } from './maintenance.js';
import { monitors } from './monitors.js';
import { ladder, proof } from './proof.js';
import { rulebook } from './rulebook.js';
import { checkSettings, SETTINGS, TIMERS } from './settings.js';
import { inputs, outputs } from './signals.js';
import { chart } from './statechart.js';
import { STEPS } from './steps.js';
import { tracker } from './tracker.js';
import type { Cutter } from './types.js';

export const cutter = defineMachine<Cutter>({
  name: 'cutter',
  title: text('Disc cutter', 'Cortadora de discos'),
  part: text('disc', 'disco'),
  inputs,
  outputs,
  timers: TIMERS,
  settings: SETTINGS,
  job: JOB,
  steps: STEPS,
  betweenParts: ['centring', 'descend', 'eject'],
  normalEnds: ['stack empty', 'centred'],
  idealCycleMs,
  faults: FAULTS,
  phrases: PHRASES,
  maintenance: MAINTENANCE,
  travelSteps: TRAVEL_STEPS,

  chart,
  tracker,
  monitors,
  ...rulebook,
  axis: { move: 'Centring', arrived: 'Centred', targetMm: centringMm },
  acknowledgement: pressAndRelease('Stop'),
  plant,
  ladder,
  proof,

  materials: materialsFor(JOB),
  checkJob,
  scrapKg,
  checkSettings,
  advice,
});
