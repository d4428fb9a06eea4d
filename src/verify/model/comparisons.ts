// To the proof a comparison is an input, free in every scan. Only what no number could give is left
// out: a pressure is never over 180 bar without being over 100.
import type { Fields, Values } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import {
  amountIn,
  exact,
  isMetBy,
  senseOf,
  type Amount,
  type Comparison,
  type NumericInput,
} from '../../model/numerics.js';
import type { Oracle } from './oracle.js';

/** If `given` is at `level`, another comparison is at `then`. */
interface Implication {
  readonly given: string;
  readonly level: boolean;
  readonly then: boolean;
}

/** Returns what answers a derived input: by those that are answered already, or else by the oracle. */
export function derivedAnswers(machine: Machine, oracle: Oracle): (name: string) => boolean {
  const { comparisons = [] } = machine.numerics ?? {};
  const implications = new Map(
    comparisons.map((one) => [
      one.name,
      comparisons.flatMap((other) => (other === one ? [] : implicationsOn(machine, one, other))),
    ]),
  );
  return (name) =>
    oracle.answerTo(name) ??
    implications.get(name)?.find(({ given, level }) => oracle.answerTo(given) === level)?.then ??
    oracle.ask(name);
}

/** Each holds for every job, and through the hysteresis and the filter. Unknown numbers make both false. */
function implicationsOn(
  { job, numerics }: Machine,
  one: Comparison,
  other: Comparison,
): Implication[] {
  if (one.number !== other.number) return [];
  const given = other.name;
  if (senseOf(one) === senseOf(other)) {
    return [
      ...(entails(job, other, one) ? [{ given, level: true, then: true }] : []),
      ...(entails(job, one, other) ? [{ given, level: false, then: false }] : []),
    ];
  }
  const { hysteresis = 0 } = numerics?.inputs.find(({ name }) => name === one.number) ?? {};
  const gap = leastLead(job, senseOf(one), one.target, other.target);
  const mayTouch = !isStrict(one) && !isStrict(other);
  const excludes = gap > 2 * hysteresis || (gap === 0 && hysteresis === 0 && !mayTouch);
  return excludes ? [{ given, level: true, then: false }] : [];
}

const isStrict = ({ operator }: Comparison): boolean => !operator.endsWith('=');

function entails(job: Fields, first: Comparison, second: Comparison): boolean {
  const { field } = second.target;
  // A comparison with a field that has no value is false.
  if (field !== null && field !== first.target.field && job[field]?.required) return false;
  const lead = leastLead(job, senseOf(first), first.target, second.target);
  return lead > 0 || (lead === 0 && (isStrict(first) || !isStrict(second)));
}

/** The least that `sense` × (`first` − `second`) can be, over all jobs. */
function leastLead(job: Fields, sense: number, first: Amount, second: Amount): number {
  const endsOf = ({ field }: Amount): number[] => {
    const spec = first.field === second.field ? undefined : job[field ?? ''];
    return spec && spec.kind !== 'choice' ? [sense * spec.min, sense * spec.max] : [0];
  };
  const ofFields = Math.min(...endsOf(first)) - Math.max(...endsOf(second));
  return exact(ofFields + sense * (first.constant - second.constant));
}

/**
 * A value of this number that gives its comparisons these levels, for a counterexample. It is clear of
 * the hysteresis if it can be. Undefined if there is none.
 */
export function valueGiving(
  { job: fields, numerics }: Machine,
  { name, hysteresis }: NumericInput,
  levelOf: (comparison: string) => boolean | undefined,
  job: Values | null,
): number | undefined {
  const wanted = (numerics?.comparisons ?? []).flatMap((comparison) => {
    const [level, target] = [levelOf(comparison.name), amountIn(comparison.target, fields, job)];
    const isAsked = comparison.number === name && level !== undefined && target !== null;
    return isAsked ? { comparison, level, target } : [];
  });
  const offsets = [hysteresis + 1, -hysteresis - 1, 0, 0.001, -0.001];
  return offsets
    .flatMap((offset) => wanted.map(({ target }) => exact(target + offset)))
    .find((value) =>
      wanted.every(({ comparison, level, target }) => isMetBy(comparison, value, target) === level),
    );
}
