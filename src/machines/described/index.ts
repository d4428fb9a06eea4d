import type { Description } from '../../model/description.js';
import { duration, type Fields } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { text, type Text } from '../../model/text.js';
import { AIR_UPKEEP, CYLINDER_UPKEEP } from '../parts/air.js';
import { travelsOf } from '../parts/cylinder-watch.js';
import { batchField } from '../parts/job-fields.js';
import { pressAndRelease } from '../parts/panel.js';
import { adviceOn } from './advice.js';
import { grafcetOf, placeOf } from './grafcet.js';
import { idealCycleMs } from './ideal-cycle.js';
import { faultsOf, monitorsOf } from './monitors.js';
import { phrasesOf } from './phrases.js';
import { plantOf } from './plant.js';
import { ladderSpecOf, proofSpecOf } from './proof.js';
import { rulebookOf } from './rulebook.js';
import { Sequence } from '../../model/sequence.js';
import { inputsOf, outputsOf } from './signals.js';
import { chartOf, NO_CHART } from './statechart.js';
import { countable, timerKeyOf } from '../../model/sequence-timers.js';
import { trackerOf } from './tracker.js';

const TIMERS = {
  startWithin: duration(
    text(
      'limit for a program to act on a press',
      'límite para que el programa atienda una pulsación',
    ),
    3000,
    100,
    60_000,
  ),
};
const BATCH: Fields = {
  batch: batchField(text('parts to make', 'piezas por hacer')),
};

export function sequenceOf(description: Description): Sequence {
  return new Sequence(description, outputsOf(description));
}

/** A machine of the user's own. */
export function describedMachine(description: Description): Machine {
  const { name, title, steps, cylinders, job } = description;
  const sequence = sequenceOf(description);
  const { outputs, stops, words } = sequence;
  const hasCycle = steps.length > 0;
  const stages: Record<string, Text> = hasCycle
    ? {
        ...Object.fromEntries(steps.map((step) => [step.name, step.about])),
        homing: text('homing', 'vuelta al reposo'),
      }
    : { running: text('running', 'en marcha') };
  return {
    name,
    title,
    part: text('part', 'pieza'),
    steps: { idle: text('idle', 'reposo'), ...stages },
    faults: faultsOf(description),
    phrases: phrasesOf(sequence),
    ...(hasCycle && {
      grafcet: { chart: grafcetOf(sequence), placeOf: (run, scan) => placeOf(sequence, run, scan) },
    }),

    inputs: inputsOf(description),
    outputs,

    description,
    timers: hasCycle ? TIMERS : {},
    settings: {},
    job: { ...job, ...BATCH },
    jobTimesMs: (values) =>
      Object.fromEntries(
        words.flatMap((word) =>
          word.timer ? [[timerKeyOf(word), countable(word.valueIn(values), word.timer)]] : [],
        ),
      ),
    checkJob: () => ({ refusals: [], figures: [] }),
    advice: () => adviceOn(description),

    chart: hasCycle ? chartOf(sequence) : NO_CHART,
    ladder: ladderSpecOf(sequence),
    monitors: monitorsOf(sequence),
    acknowledgement: pressAndRelease(stops.includes('Stop') ? 'Stop' : (stops[0] ?? '')),
    ...rulebookOf(sequence),

    tracker: trackerOf(sequence),
    betweenParts: ['idle', 'homing'],
    normalEnds: ['cycle done', 'homed', 'program'],
    idealCycleMs: (setup) => idealCycleMs(sequence, setup),
    maintenance: cylinders.length > 0 ? [AIR_UPKEEP, CYLINDER_UPKEEP] : [],
    travelSteps: cylinders.flatMap(travelsOf),

    plant: plantOf(sequence),
    proof: proofSpecOf(sequence),
  };
}
