// Walks the step graph without running it, to find the mistakes that need no proof.
import {
  given,
  holds,
  mayHold,
  signalsIn,
  spelt,
  type Condition,
  type KnownLevels,
} from '../../model/condition.js';
import type { DescribedRule } from '../../model/description.js';
import type { Pass, Sequence, StepState } from '../../model/sequence.js';
import type { Path } from '../files/problems.js';
import type { Reader } from './reader.js';

/** Refuses a cycle that does not end at home, or that breaks a rule. `paths` say where each step is. */
export function checkCycle(reader: Reader, sequence: Sequence, paths: readonly Path[]): void {
  const { cylinders, steps, rules } = sequence.description;
  const passes = sequence.passes();
  const last = passes.find(({ transition }) => transition.endsCycle)?.from ?? null;
  for (const cylinder of cylinders) {
    if (sequence.endOf(cylinder, last) === 'home') continue;
    const { name } = cylinder;
    const at = steps.findLastIndex(({ moves }) => moves.some((one) => one.cylinder === cylinder));
    const message = `the cycle does not end at home: ${name} is left out. Add ${name}- after this.`;
    reader.addProblem(paths[at] ?? [], message);
  }

  const moments = [atRest(sequence), ...passes.flatMap((pass) => momentsOf(sequence, pass))];
  for (const [at, rule] of rules.entries()) {
    const broken = moments.find((moment) => breaks(rule, moment));
    if (!broken) continue;
    const what =
      'never' in rule ? spelt(rule.never) : `${rule.start} without ${spelt(rule.onlyIf)}`;
    const message = `the cycle breaks this: ${broken.when} has ${what}. Change the cycle, or the rule.`;
    reader.addProblem(['rules', at], message);
  }
}

/** Refuses a cycle that can never start, and a step that can never end. */
export function checkWaits(reader: Reader, sequence: Sequence, paths: readonly Path[]): void {
  const refuse = (path: Path, what: string, wanted: Condition, known: KnownLevels): void => {
    if (mayHold(given(wanted, known))) return;
    const levels = [...new Set(signalsIn(wanted))].flatMap((name) =>
      known[name] === undefined ? [] : `${name} is ${known[name] ? 'on' : 'off'}`,
    );
    const why = levels.length > 0 ? `, but there ${levels.join(' and ')}` : ', which cannot hold';
    const remedy = 'Correct the condition, or the moves before it.';
    reader.addProblem(path, `${what}: it waits for ${spelt(wanted)}${why}. ${remedy}`);
  };
  const { when } = sequence.description.start;
  refuse(['start', 'when'], 'no cycle can ever start', when, sequence.levelsAtEndOf(null));

  // A later state of a step may be in a repeat or a next cycle that some jobs never come to.
  const firstStates = new Map<number, StepState>();
  for (const { to } of sequence.passes()) {
    if (to && !firstStates.has(to.at)) firstStates.set(to.at, to);
  }
  const held = Object.fromEntries(sequence.buttons.map((button) => [button, true]));
  for (const [at, state] of firstStates) {
    const { name, until, mustHold } = state.step;
    const areHandsOn = mustHold === true && sequence.selector === null;
    const known = { ...sequence.levelsAtEndOf(state), ...(areHandsOn && held) };
    refuse([...(paths[at] ?? []), 'until'], `step ${name} can never end`, until, known);
  }
}

interface Moment {
  readonly when: string;
  readonly known: KnownLevels;
  /** The levels just before. */
  readonly before: KnownLevels;
}

function atRest(sequence: Sequence): Moment {
  const known = sequence.levelsAtEndOf(null);
  return { when: 'the machine at rest', known, before: known };
}

/** The moment at which a transition switches the outputs, and that at which the cylinders arrive. */
function momentsOf(sequence: Sequence, { from, to }: Pass): Moment[] {
  const when = to ? `step ${to.step.name}` : 'its end';
  const before = sequence.levelsAtEndOf(from);
  const switched = { ...before, ...sequence.outputsIn(to) };
  return [
    { when, known: switched, before },
    { when, known: sequence.levelsAtEndOf(to), before: switched },
  ];
}

function breaks(rule: DescribedRule, { known, before }: Moment): boolean {
  const valueOf = (condition: Condition): boolean | undefined =>
    holds(condition, (name) => known[name]);
  if ('never' in rule) return valueOf(rule.never) === true;
  const { output, level, onlyIf } = rule;
  const starts = known[output] === level && before[output] === !level;
  return starts && valueOf(onlyIf) === false;
}
