import { signalsIn } from '../../model/condition.js';
import type { DescribedRule } from '../../model/description.js';
import { DescriptionError, type Path } from '../files/problems.js';
import { effectsOf, together } from './actions.js';
import type { Reader } from './reader.js';
import type { Written } from './schema.js';
import type { Signals } from './signals.js';

const MOST_RULES = 100;

type Keys = NonNullable<Written['rules']>[number];

export function readRules(
  reader: Reader,
  { rules = [] }: Written,
  signals: Signals,
): DescribedRule[] {
  if (rules.length > MOST_RULES) {
    reader.addProblem(['rules', MOST_RULES], `this is over the limit of ${MOST_RULES} rules.`);
  }
  return rules.slice(0, MOST_RULES).flatMap((keys, at) => {
    const path = ['rules', at];
    return reader.attempt(path, () => ruleOf(reader, signals, keys, path)) ?? [];
  });
}

function ruleOf(reader: Reader, signals: Signals, keys: Keys, path: Path): DescribedRule | [] {
  const { never, start, onlyIf } = keys;
  if (never !== undefined && start === undefined && onlyIf === undefined) {
    const condition = reader.condition(never, [...path, 'never'], 'signals');
    if (condition === undefined) return [];
    const names = signalsIn(condition);
    if (signals.outputs.some(({ name }) => names.includes(name))) return { never: condition };
    throw new DescriptionError(
      'this names no output, so no program could keep it. Name a coil or an output in it, or write "start: MOVE" with "onlyIf: CONDITION".',
    );
  }
  if (never !== undefined || start === undefined || onlyIf === undefined) {
    throw new DescriptionError(
      'a rule is "never: CONDITION", or "start: MOVE" with "onlyIf: CONDITION".',
    );
  }
  const condition = reader.condition(onlyIf, [...path, 'onlyIf'], 'signals') ?? true;
  return { ...switchingOf(reader, signals, start), onlyIf: condition };
}

function switchingOf(
  reader: Reader,
  signals: Signals,
  written: string,
): { start: string; output: string; level: boolean } {
  const [action, another] = together(reader, written).actions;
  if (!action || another) throw new DescriptionError('give each move a rule of its own.');
  // A rule, unlike a step, may name a coil.
  const found = reader.find(action.name, 'output');
  if (found?.role === 'output') {
    return { start: found.name + action.sign, output: found.name, level: action.sign !== '-' };
  }
  const { actions, sets, resets } = effectsOf(reader, signals, [action]);
  return { start: actions.join(''), output: sets[0] ?? resets[0] ?? '', level: sets.length > 0 };
}
