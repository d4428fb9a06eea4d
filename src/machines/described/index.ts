import { signalsIn, spelt } from '../../model/condition.js';
import type { CycleStep, DescribedInput, Description } from '../../model/description.js';
import { duration, type Fields } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { sum } from '../../model/numbers.js';
import type { Setup } from '../../model/scan.js';
import { countable, timerKeyOf } from '../../model/sequence-timers.js';
import { Sequence } from '../../model/sequence.js';
import {
  OutputSet,
  RUNTIME_OUTPUTS,
  SignalSet,
  type InputSpec,
  type OutputSpec,
} from '../../model/signals.js';
import { text, type Text } from '../../model/text.js';
import { travelsOf } from '../parts/cylinder-monitor.js';
import { batchField } from '../parts/job-fields.js';
import { pressAndRelease } from '../parts/panel.js';
import { AIR_MAINTENANCE, CYLINDER_MAINTENANCE } from '../parts/pneumatics.js';
import { grafcetOf, placeOf } from './grafcet.js';
import { faultsOf, monitorsOf } from './monitors.js';
import { plantOf } from './plant.js';
import { ladderSpecOf, proofSpecOf } from './proof.js';
import { rulebookOf } from './rulebook.js';
import { chartOf, NO_CHART } from './statechart.js';
import { phrasesOf, trackerOf } from './tracker.js';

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

/** Builds the `Machine` that a user's description stands for. */
export function describedMachine(description: Description): Machine {
  const { name, title, steps, cylinders, job } = description;
  const sequence = sequenceOf(description);
  const { outputs, stops, words } = sequence;
  const hasCycle = steps.length > 0;
  const runSteps: Record<string, Text> = hasCycle
    ? {
        ...Object.fromEntries(steps.map((step) => [step.name, step.about])),
        homing: text('homing', 'vuelta al reposo'),
      }
    : { running: text('running', 'en marcha') };
  return {
    name,
    title,
    part: text('part', 'pieza'),
    steps: { idle: text('idle', 'reposo'), ...runSteps },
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
    maintenance: cylinders.length > 0 ? [AIR_MAINTENANCE, CYLINDER_MAINTENANCE] : [],
    travelSteps: cylinders.flatMap(travelsOf),

    plant: plantOf(sequence),
    proof: proofSpecOf(sequence),
  };
}

function inputsOf(description: Description): SignalSet<InputSpec> {
  const specs = description.inputs.map((input): [string, InputSpec] => {
    const { name, about, address, closed } = input;
    return [name, { about, address, ...(closed && { closed }), ...roleOf(input, description) }];
  });
  return new SignalSet(Object.fromEntries(specs));
}

function roleOf(
  { name, kind, simulated }: DescribedInput,
  { start }: Description,
): Partial<InputSpec> {
  if (kind === 'stop') return { panel: 'switch', stopsWhen: true };
  if (kind === 'manual') return { panel: 'switch', selects: true, stopsWhen: true };
  if (kind !== 'button') return kind === 'sensor' && simulated === null ? { panel: 'switch' } : {};
  if (!start.presses.flat().includes(name)) return { panel: 'button' };
  return { panel: 'button', starts: true, ...(start.holdThrough !== null && { holdToRun: true }) };
}

function outputsOf({ outputs, rules, count }: Description): OutputSet {
  const read = rules.flatMap((rule) =>
    'never' in rule ? signalsIn(rule.never) : [rule.output, ...signalsIn(rule.onlyIf)],
  );
  read.push(...signalsIn(count ?? false));
  const specs = outputs.map(({ name, about, address, indicator }): [string, OutputSpec] => [
    name,
    {
      about,
      address,
      ...(indicator && { indicator, ...(read.includes(name) && { isRuled: true }) }),
    },
  ]);
  return new OutputSet({ ...Object.fromEntries(specs), ...RUNTIME_OUTPUTS });
}

/** Each step takes its slowest move or its dwell, and waits for nothing. Null if the sum is 0. */
function idealCycleMs(sequence: Sequence, setup: Setup): number | null {
  const stepsMs = sequence.steps
    .filter(({ isHoming }) => !isHoming)
    .map(({ moves, dwell, blocks }) => {
      const travelsMs = moves.map(({ cylinder }) => cylinder.travelMs);
      const onceMs = Math.max(dwell?.presetMs(setup) ?? 0, ...travelsMs);
      return blocks.reduce((ms, block) => ms * sequence.timesOf(block, setup.job), onceMs);
    });
  return sum(stepsMs) || null;
}

/** Warnings about what a description may do, but should not. */
function adviceOn({ start, steps, again, count }: Description): string[] {
  const isTwoHand = start.presses.some((buttons) => buttons.length > 1);
  const hasCycle = steps.length > 0;
  return [
    hasCycle &&
      isTwoHand &&
      start.holdThrough === null &&
      'both hands are free again as soon as the cycle starts. Name the last dangerous step as start.holdThrough.',
    hasCycle &&
      start.holdThrough !== null &&
      again !== false &&
      'with "again", cycles follow one another for as long as the buttons are held, or tied down. Take it out for one cycle a press.',
    !hasCycle &&
      (isTwoHand || start.when !== true) &&
      'with no cycle, "start" binds only the first motion after a power-up, a stop or a fault. To bind each one, add a rule with "onlyIf".',
    !hasCycle &&
      count === null &&
      'with no "count", no part is counted, and a batch never ends. Name the signal that shows a part.',
    ...steps.map(adviceOnStep),
  ].filter((line) => line !== false);
}

function adviceOnStep(step: CycleStep): string | false {
  const { name, moves, pulses, actions, until, withinMs } = step;
  if (until !== true && withinMs === null && actions.length > 0) {
    return `step ${name} waits for ${spelt(until)} with no limit, so a broken sensor raises no fault. Give it "within".`;
  }
  const isInstant = moves.length === 0 && until === true && step.for === null;
  if (!isInstant || pulses.length === 0) return false;
  return `step ${name} lasts one scan, too short for ${pulses.join(' and ')}. Give it "for" or "until", or write ${pulses[0] ?? ''}+ to hold it on.`;
}
