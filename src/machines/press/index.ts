import { defineMachine } from '../../model/machine.js';
import { text } from '../../model/text.js';
import { materialsFor } from '../parts/materials.js';
import { advice } from './advice.js';
import { plant } from './simulation.js';
import { FAULTS } from './faults.js';
import { checkJob, JOB, scrapKg } from './job.js';
import { MAINTENANCE } from './maintenance.js';
import { monitors } from './monitors.js';
import { contactsOf } from './panel.js';
import { NORMAL_ENDS, PHRASES, STEPS } from './phrases.js';
import { ladder, proof } from './proof.js';
import { rulebook } from './rulebook.js';
import { runLength } from './run-time.js';
import { camTailMs, SETTINGS, strokeMs, TIMERS } from './settings.js';
import { inputs, outputs } from './signals.js';
import { chart } from './statechart.js';
import { tracker } from './tracker.js';
import type { Press } from './types.js';

export const press = defineMachine<Press>({
  name: 'press',
  title: text('Punch press', 'Prensa troqueladora'),
  part: text('washer', 'arandela'),
  inputs,
  outputs,
  timers: TIMERS,
  settings: SETTINGS,
  job: JOB,
  steps: STEPS,
  betweenParts: ['idle', 'releasing', 'coasting'],
  normalEnds: NORMAL_ENDS,
  idealCycleMs: ({ settings }) => strokeMs(settings),
  runLength,
  faults: FAULTS,
  phrases: PHRASES,
  maintenance: MAINTENANCE,

  chart,
  tracker,
  monitors,
  ...rulebook,
  stopMark: {
    input: 'TopCam',
    output: 'Clutch',
    faults: ['brake-overrun', 'no-cam-edge', 'cam-chatter'],
    withinMs: camTailMs,
  },
  acknowledgement: [(inputs) => contactsOf(inputs) > 0, (inputs) => contactsOf(inputs) === 0],
  plant,
  ladder,
  proof,

  estimatesParts: ({ fitted }) => !fitted.TopCam,
  materials: materialsFor(JOB),
  checkJob,
  scrapKg,
  advice,
});
