// Step mode delays only what starts. A finished step that gets no press goes on to a waiting step,
// in which the outputs that have done their work are off, and which stays finished.
import {
  all,
  any,
  given,
  mayHold,
  not,
  signalsAt,
  signalsIn,
  type Condition,
  type KnownLevels,
} from './condition.js';
import type { DescribedRule, Description } from './description.js';
import { NO_NUMERIC_ACTIONS, ZERO, type NumericActions } from './numerics.js';
import type { Transition } from './routes.js';
import type { Sequence, StepState } from './sequence.js';
import type { Step } from './steps.js';
import { choiceIn, TERMS } from './terms.js';

/** The steps of a sequence, and after them its waiting steps. */
export function withWaitingSteps(sequence: Sequence): Step[] {
  const waiting: Step[] = [];
  const steps = sequence.steps.map((step): Step => {
    const waits = (step.isHoming ? [] : step.routes).flatMap(({ when, transitions }) => {
      const one = waitingStep(sequence, step, transitions);
      // A step that drops nothing, and has no `until` and no choice to keep, stays finished by itself.
      const isChosen = signalsIn(when).some((term) => choiceIn(term) !== null);
      if (one.drops.length === 0 && !one.numeric && step.until === true && !isChosen) return [];
      return [{ to: sequence.steps.length + waiting.push(one) - 1, when, opens: [] }];
    });
    return { ...step, waits };
  });
  return [...steps, ...waiting];
}

function waitingStep(sequence: Sequence, step: Step, onward: readonly Transition[]): Step {
  const [first] = onward;
  const next = !first || first.endsCycle ? null : sequence.stepAt(first.to);
  const states = sequence.states.filter((state) => state.step === step);
  const resets = heldOutputsEnding(sequence, step, states, next);
  const pulses = step.pulses.filter((name) => hasOwnEnd(step) || !switchesOn(next, name));
  const drops = unneeded(sequence, states, next, [...new Set([...pulses, ...resets])]);
  const kept = step.pulses.filter((name) => !drops.includes(name));
  const transitions = onward.map((transition) => {
    const rules = rulesOnPress(sequence.description, kept, sequence.stepAt(transition.to));
    return { ...transition, when: all(transition.when, ...rules) };
  });
  return {
    ...step,
    ...{ actions: [], moves: [], sets: [], pulses: kept, drops, transitions },
    resets: resets.filter((name) => drops.includes(name)),
    numeric: numericOutputsEnding(sequence.description, step, next),
    ...{ until: true, for: null, withinMs: null, dwell: null, travelMs: 0, done: TERMS.inPlace },
  };
}

/** Whether a sensor or a time ends the step, and so ends the work of its outputs too. */
function hasOwnEnd(step: Step): boolean {
  return step.until !== true || step.for !== null;
}

function switchesOn(step: Step | null, output: string): boolean {
  return step !== null && (step.sets.includes(output) || step.pulses.includes(output));
}

/** The held outputs that the next step would switch off. Cylinders' coils are never among them. */
function heldOutputsEnding(
  { outputs, description }: Sequence,
  step: Step,
  states: readonly StepState[],
  next: Step | null,
): string[] {
  if (!hasOwnEnd(step)) return [];
  const coils = description.cylinders.flatMap((cylinder) => Object.values(cylinder.coils));
  const held = outputs.namesOf(states.reduce((bits, state) => bits | state.held, 0));
  return held.filter((name) => !coils.includes(name) && (!next || next.resets.includes(name)));
}

/** A numeric output that the next step would change, or the end of the cycle, waits at 0. */
function numericOutputsEnding(
  { steps }: Description,
  step: Step,
  next: Step | null,
): NumericActions | undefined {
  const changing = (next ? [next] : steps).flatMap(({ numeric }) => numeric?.settings ?? []);
  const outputs = hasOwnEnd(step) ? [...new Set(changing.map(({ output }) => output))] : [];
  const settings = outputs.map((output) => ({ output, amount: ZERO }));
  return settings.length > 0 ? { ...NO_NUMERIC_ACTIONS, settings } : undefined;
}

/** Those of these outputs that no rule needs on. One that stays on may need another in turn. */
function unneeded(
  sequence: Sequence,
  states: readonly StepState[],
  next: Step | null,
  drops: readonly string[],
): readonly string[] {
  const rules = sequence.description.rules.filter((rule) =>
    mayNeedOn(rule).some((name) => drops.includes(name)),
  );
  const needed = states.flatMap((state) => {
    const levels = sequence.levelsAtEndOf(state);
    return rules.flatMap((rule) => neededBy(rule, levels, drops, state.step, next));
  });
  const left = drops.filter((name) => !needed.includes(name));
  return left.length === drops.length ? left : unneeded(sequence, states, next, left);
}

function mayNeedOn(rule: DescribedRule): string[] {
  return 'never' in rule
    ? signalsAt(false, rule.never)
    : [rule.output, ...signalsAt(true, rule.onlyIf)];
}

function neededBy(
  rule: DescribedRule,
  levels: KnownLevels,
  drops: readonly string[],
  { until }: Step,
  next: Step | null,
): string[] {
  const at = (level?: boolean): KnownLevels => ({
    ...levels,
    ...Object.fromEntries(drops.map((name) => [name, level])),
  });
  if ('never' in rule) {
    return mayHold(given(rule.never, at(false))) ? signalsAt(false, given(rule.never, at())) : [];
  }
  const { output, level, onlyIf } = rule;
  if (!level && drops.includes(output)) {
    const mayForbid = mayHold(all(given(until, levels), not(given(onlyIf, at(false)))));
    return mayForbid ? [output] : [];
  }
  const isNext = level ? switchesOn(next, output) : next?.resets.includes(output);
  if (!isNext) return [];
  const mayRestart = mayHold(given(onlyIf, { ...levels, ...switchedBy(next) }));
  const needsOn = signalsAt(true, onlyIf).filter((name) => switchesOn(next, name));
  return mayRestart ? needsOn : [output, ...needsOn];
}

function switchedBy(step: Step | null, pulsesBefore: readonly string[] = []): KnownLevels {
  const { sets = [], resets = [], pulses = [] } = step ?? {};
  const off = [...pulsesBefore, ...resets].map((name) => [name, false] as const);
  const on = [...sets, ...pulses].map((name) => [name, true] as const);
  return Object.fromEntries([...off, ...on]);
}

/**
 * What the rules ask of the next step. In Auto the step before waits for that with `until`. In step
 * mode a sensor may change after the step has finished, and a press then does nothing.
 */
function rulesOnPress(
  { rules, inputs, conditionals, numerics }: Description,
  pulses: readonly string[],
  next: Step | null,
): Condition[] {
  if (!next) return [];
  const switched = switchedBy(next, pulses);
  const conditionOf = (rule: DescribedRule): Condition => {
    if ('never' in rule) {
      const isTouched = signalsIn(rule.never).some((name) => Object.hasOwn(switched, name));
      return !isTouched || not(given(rule.never, switched));
    }
    const { output, level, onlyIf } = rule;
    const hasBegun = level ? output : not(output);
    return switched[output] !== level || any(hasBegun, given(onlyIf, switched));
  };
  const free = [
    ...inputs.filter(({ kind }) => kind !== 'end' && kind !== 'stop'),
    ...numerics.comparisons,
  ];
  const readsFreeInput = (condition: Condition): boolean =>
    signalsIn(condition).some((signal) => free.some(({ name }) => name === signal));
  // The graph does not know the level of a conditional output, so such a rule is left to the proof.
  const isOfGraph = (condition: Condition): boolean =>
    !conditionals.some(({ name }) => signalsIn(condition).includes(name));
  return rules.map(conditionOf).filter(readsFreeInput).filter(isOfGraph);
}
