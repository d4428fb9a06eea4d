// What a job, or the description itself, asks of the axes and the numeric outputs.
import type { Description } from '../../model/description.js';
import type { Values } from '../../model/fields.js';
import {
  type Amount,
  amountIn,
  exact,
  LARGEST_MEASURE,
  type Numeric,
  type OutputRanges,
  speltAmount,
  withUnit,
} from '../../model/numerics.js';
import { text, type Text } from '../../model/text.js';

interface Demand {
  readonly name: string;
  readonly unit: string;
  readonly amount: Amount;
  readonly range: readonly [lowest: number, highest: number] | undefined;
}

/** Why this job, or with null the defaults, would take an axis or an output outside its range. */
export function outOfRangeIn(
  description: Description,
  job: Values | null,
  outputRanges: OutputRanges = {},
): { readonly name: string; readonly why: Text }[] {
  const found = demandsOf(description, outputRanges).flatMap(({ name, unit, amount, range }) => {
    const value = amountIn(amount, description.job, job);
    if (value === null || !range || (value >= range[0] && value <= range[1])) return [];
    const origin = amount.field === null ? '' : ` (${speltAmount(amount, unit)})`;
    const [asked, to] = [withUnit(value, unit) + origin, withUnit(range[1], unit)];
    const why = text(
      `${name} is asked for ${asked}, but goes only from ${range[0]} to ${to}.`,
      `A ${name} se le pide ${asked}, pero solo va de ${range[0]} a ${to}.`,
    );
    return { name, why };
  });
  return found.filter(({ why }, at) => found.findIndex((one) => one.why.en === why.en) === at);
}

function demandsOf(
  { steps, numerics: { outputs, axes } }: Description,
  outputRanges: OutputRanges,
): Demand[] {
  const actions = steps.flatMap(({ numeric }) => numeric ?? []);
  const ofOutputs = outputs.flatMap(({ name, unit, value }) => {
    const settings = actions.flatMap((one) => one.settings).filter(({ output }) => output === name);
    const amounts = [...settings.map(({ amount }) => amount), ...(value ? [value] : [])];
    return amounts.map((amount) => ({ name, unit, amount, range: outputRanges[name] }));
  });
  const ofAxes = actions.flatMap(({ move }): Demand | [] => {
    const { name = '', unit = '', limits } = axes.find((axis) => axis.name === move?.axis) ?? {};
    if (!move || move.kind === 'home' || !limits) return [];
    const strokeMm = limits[1] - limits[0];
    const range = move.kind === 'to' ? limits : ([-strokeMm, strokeMm] as const);
    return { name, unit, amount: move.amount, range };
  });
  return [...ofOutputs, ...ofAxes];
}

/** A gauge shows this much more than the farthest target. */
const HEADROOM = 1.2;
const USUAL_RANGE = [0, 100] as const;

/** The ends of a gauge: an axis's limits, a simulated range, or else all that the number is asked to reach. */
export function shownRangeOf(description: Description, number: Numeric): readonly [number, number] {
  const { job, numerics } = description;
  if (number.kind === 'axis') return number.limits ?? [0, 0];
  const range = ('simulated' in number && number.simulated?.range) || [];
  const ends = range.filter((end) => Math.abs(end) < Number.MAX_SAFE_INTEGER);
  const amounts = [
    ...numerics.comparisons.flatMap((one) => (one.number === number.name ? one.target : [])),
    ...demandsOf(description, {}).flatMap(({ name, amount }) =>
      name === number.name ? amount : [],
    ),
  ];
  const reached = amounts.flatMap(({ field, constant }) => {
    const spec = job[field ?? ''];
    if (!spec || spec.kind === 'choice') return constant;
    // A field with no max of its own would make every usual value look like 0.
    const most = spec.max < LARGEST_MEASURE ? spec.max : 2 * (spec.default ?? USUAL_RANGE[1]);
    return [spec.min + constant, most + constant];
  });
  const all = [0, ...ends, ...reached.map((value) => exact(value * HEADROOM))];
  const [lowest, highest] = [Math.min(...all), Math.max(...all)];
  return lowest < highest ? [lowest, highest] : USUAL_RANGE;
}
