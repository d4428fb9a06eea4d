// What `check` says that it understood of a description.
import { signalsIn, spelt } from '../../model/condition.js';
import type { CycleStep, Cylinder } from '../../model/description.js';
import { formatDuration } from '../../model/fields.js';
import type { Sequence } from '../../model/sequence.js';
import type { Step } from '../../model/steps.js';
import { nameOf } from '../parts/cylinder-monitor.js';
import { acknowledgingStop } from './tracker.js';

const WITHOUT_COILS: Readonly<Record<Cylinder['valve'], string>> = {
  monostable: 'goes home at once, and lets go of what it holds',
  bistable: 'finishes its stroke, and stays there under pressure',
  'centre-closed': 'stops where it is, with air trapped in it',
};

export function summaryOf(sequence: Sequence): string[] {
  return [cycleLines(sequence), startLines(sequence), stopLines(sequence)].map((lines) =>
    lines.join('\n'),
  );
}

function cycleLines(sequence: Sequence): string[] {
  const { steps, homing, cylinders } = sequence.description;
  if (steps.length === 0) return [];
  const numbered = sequence.steps.slice(0, steps.length).map((step) => stepLine(sequence, step));
  const order = homing.map(({ actions }) =>
    actions.length > 1 ? `(${actions.join(' ')})` : actions.join(''),
  );
  const sprung = cylinders.filter(({ valve }) => valve === 'monostable').map(({ name }) => name);
  const early =
    sprung.length > 0 ? ` Springs bring ${sprung.join(', ')} home at the stop, out of turn.` : '';
  return [
    'The cycle:',
    ...numbered,
    ...(order.length > 0 ? [`Homing order: ${order.join(' ')}.${early}`] : []),
  ];
}

function stepLine({ description }: Sequence, step: Step): string {
  const { name, place, transitions } = step;
  const loops = transitions.flatMap(({ to, repeats }) => {
    const times = description.blocks[repeats ?? -1]?.times;
    return times === undefined ? [] : `then back to step ${to + 1}, ${times} times in all`;
  });
  const isHeld = place === description.start.holdThrough;
  const parts = [...actionsOf(step), ...(isHeld ? ['buttons held to its end'] : []), ...loops];
  const label = name === `step${place + 1}` ? '' : `${name}: `;
  return `  ${place + 1}. ${label}${parts.join(', ')}`;
}

function actionsOf({ actions, until, for: time, withinMs }: CycleStep): string[] {
  const length = typeof time === 'number' ? formatDuration(time) : time;
  return [
    actions.length > 1 ? `${actions.join(' and ')} together` : (actions[0] ?? 'wait'),
    until !== true && `until ${spelt(until)}`,
    length !== null && `for ${length}`,
    withinMs !== null && `within ${formatDuration(withinMs)}`,
  ].filter((part) => part !== false);
}

/** Says where `start.when` ends, as people take it for a guard. */
function startLines({ description, intoHoming }: Sequence): string[] {
  const { start, again, steps } = description;
  const repeats = again !== false && `One cycle follows another while ${spelt(again)} holds.`;
  const lines = again === true ? ['One cycle follows another.'] : repeats ? [repeats] : [];
  if (signalsIn(start.when).length === 0) return lines;
  const uncovered = [
    steps.length > 0 ? 'during the cycle' : 'once the program runs',
    ...(intoHoming ? ['for homing'] : []),
    ...(again === false ? [] : ['for the cycles that follow by "again"']),
  ];
  return [
    ...lines,
    `start.when (${spelt(start.when)}) is checked only at the press: not ${uncovered.join(', nor ')}. A guard must be an input of kind "stop".`,
  ];
}

function stopLines(sequence: Sequence): string[] {
  const stop = acknowledgingStop(sequence);
  const caution =
    stop === 'Stop'
      ? ''
      : ' If that is a guard or a light curtain, add a button "Stop: stop" to do this instead.';
  return [
    'A stop, a fault or a power cut turns every output off.',
    ...sequence.description.cylinders.map(
      (one) => `  ${nameOf(one).en} is ${one.valve}: it ${WITHOUT_COILS[one.valve]}.`,
    ),
    `${stop} acknowledges a fault, by coming on and going off again.${caution}`,
  ];
}
