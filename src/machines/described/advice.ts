// The warnings that `check` gives about a description that is valid.
import { signalsIn, spelt } from '../../model/condition.js';
import type { CycleStep, Description } from '../../model/description.js';
import { homingConflict } from '../../model/homing-order.js';
import { inPositionOf, sourceOf } from '../../model/numerics.js';
import type { Sequence } from '../../model/sequence.js';
import { exceptionsOf } from './exceptions.js';

export function adviceOn(sequence: Sequence): string[] {
  const exceptions = exceptionsOf(sequence).map(
    ({ rule, when, cure }) => `"${rule}" does not hold ${when}. No program can mend that. ${cure}`,
  );
  return [
    ...exceptions,
    ...adviceOnHoming(sequence),
    ...adviceOnManual(sequence),
    ...adviceOnKeys(sequence.description),
    ...adviceOnChoices(sequence),
    ...adviceOnNumbers(sequence.description),
    ...sequence.description.ambiguities,
  ];
}

function adviceOnHoming(sequence: Sequence): string[] {
  const { homing, isHomingGiven } = sequence.description;
  const conflict = isHomingGiven || homing.length === 0 ? undefined : homingConflict(sequence);
  if (!conflict) return [];
  const { first, then, step } = conflict;
  const order = homing.map(({ name }) => name).join(' ');
  return [
    `no one homing order undoes the cycle from every step. ${first.name} goes out after ${then.name} in step ${step}, but ${then.name} would come home first. Choose an order that is safe from every step, and write it as "home", as in "home: ${order}".`,
  ];
}

function adviceOnManual({ steps, outputs }: Sequence): string[] {
  const axes = outputs.where(({ isAxis }) => isAxis);
  const early = outputs.namesOf(outputs.moving & ~axes).flatMap((output) => {
    const names = steps.filter(({ drops }) => drops.includes(output)).map(({ name }) => name);
    return names.length > 0 ? `${output} after ${[...new Set(names)].join(', ')}` : [];
  });
  if (early.length === 0) return [];
  return [
    `in Manual these outputs go off as soon as their step has finished, before the next press: ${early.join('; ')}. If one of them grips something, make it a cylinder with "home: none" and "out: none", whose coil stays on.`,
  ];
}

function adviceOnChoices(sequence: Sequence): string[] {
  const reached = new Set(sequence.passes().map(({ to }) => to?.at));
  const names = sequence.description.steps.flatMap(({ name }, at) => (reached.has(at) ? [] : name));
  if (names.length === 0) return [];
  return [
    `no cycle can come to step ${names.join(', ')}, as the moves before its "if" already decide that. Correct the condition, or those moves.`,
  ];
}

function adviceOnNumbers({ steps, numerics }: Description): string[] {
  const actions = steps.flatMap(({ numeric }) => numeric ?? []);
  const awaited = steps.flatMap(({ until }) => signalsIn(until)).map(sourceOf);
  const isZeroed = (name: string): boolean => actions.some(({ zeroes }) => zeroes.includes(name));
  const isSet = (name: string): boolean =>
    actions.some(({ settings }) => settings.some(({ output }) => output === name));
  return [
    ...numerics.inputs
      .filter(({ name, kind }) => kind === 'counter' && awaited.includes(name) && !isZeroed(name))
      .map(
        ({ name }) =>
          `no step zeroes ${name}, so it counts on from one part to the next. Add "zero: ${name}" to the step that begins the feed.`,
      ),
    ...numerics.outputs
      .filter(({ name, value }) => !value && !isSet(name))
      .map(({ name }) => `${name} is always 0. Give it a "value", or "set" it in a step.`),
  ];
}

function adviceOnKeys({ start, steps, again, count }: Description): string[] {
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
  const { name, moves, pulses, actions, until, withinMs, numeric } = step;
  // An axis has a time limit of its own.
  const isUnlimited = until !== true && until !== inPositionOf(numeric?.move?.axis ?? '');
  if (isUnlimited && withinMs === null && actions.length > 0) {
    return `step ${name} waits for ${spelt(until)} with no limit, so a broken sensor raises no fault. Give it "within".`;
  }
  const isInstant = moves.length === 0 && until === true && step.for === null;
  if (!isInstant || pulses.length === 0) return false;
  return `step ${name} lasts one scan, too short for ${pulses.join(' and ')}. Give it "for" or "until", or write ${pulses[0] ?? ''}+ to hold it on.`;
}
