// Reads what a step does to numbers: `zero`, `set`, and `move` with `to` or `by`.
import { all, type Condition } from '../../model/condition.js';
import {
  amountIn,
  inPositionOf,
  speltAmount,
  type AxisMove,
  type DescribedAxis,
  type NumericActions,
} from '../../model/numerics.js';
import { DescriptionError, type Path } from '../files/problems.js';
import { isMapping, valueAt } from '../schema.js';
import type { Effects } from './actions.js';
import { amountFor } from './amounts.js';
import type { Reader } from './reader.js';
import type { WrittenStep } from './schema.js';

type StepParts = Effects & { readonly until: Condition; readonly numeric?: NumericActions };

/** Adds a step's numeric actions to its other effects, and its axis's arrival to its `until`. */
export function withNumericActions(
  reader: Reader,
  axes: readonly DescribedAxis[],
  step: StepParts,
  keys: WrittenStep,
  path: Path,
): StepParts {
  const words: string[] = [];
  const zeroes = [keys.zero ?? []].flat().flatMap((given) => {
    const name = reader.attempt([...path, 'zero'], () => {
      const remedy = 'Name an input of kind counter.';
      return reader.number(given, ['counter'], remedy).name;
    });
    if (name !== undefined) words.push(`${name} := 0`);
    return name ?? [];
  });
  const settings = Object.entries(keys.set ?? {}).flatMap(
    ([given, value]) =>
      reader.attempt([...path, 'set', given], () => {
        const remedy = 'Name an output that has a unit. One that is on or off goes in "do".';
        const number = reader.number(given, ['output'], remedy);
        const amount = amountFor(reader, number, value);
        words.push(`${number.name} := ${speltAmount(amount, number.unit)}`);
        return { output: number.name, amount };
      }) ?? [],
  );
  const move = moveOf(reader, axes, keys, path);
  if (move)
    words.push(`${move.axis} ${move.kind === 'to' ? '→' : '+='} ${speltAmount(move.amount, 'mm')}`);
  if (words.length === 0) return step;
  return {
    ...step,
    actions: [...words, ...step.actions],
    pulses: move ? [...step.pulses, move.axis] : step.pulses,
    until: all(step.until, !move || inPositionOf(move.axis)),
    numeric: { zeroes, settings, move },
  };
}

function moveOf(
  reader: Reader,
  axes: readonly DescribedAxis[],
  { move, to, by }: WrittenStep,
  path: Path,
): Exclude<AxisMove, { kind: 'home' }> | null {
  const written = to ?? by;
  if (move === undefined && written === undefined) return null;
  if (move === undefined || written === undefined || (to !== undefined && by !== undefined)) {
    const message = 'an axis moves by "move: AXIS", with either "to: POSITION" or "by: DISTANCE".';
    reader.addProblem(path, message);
    return null;
  }
  const remedy = 'Name an axis from under axes. A cylinder goes in "do".';
  const found = reader.attempt([...path, 'move'], () => reader.number(move, ['axis'], remedy));
  const axis = axes.find(({ name }) => name === found?.name);
  if (!axis) return null;
  const kind = to === undefined ? 'by' : 'to';
  const amount = reader.attempt([...path, kind], () => {
    const read = amountFor(reader, axis, written);
    if (kind === 'to') checkPosition(axis, amountIn(read, reader.job, null));
    return read;
  });
  return amount ? { axis: axis.name, kind, amount } : null;
}

/** `positionMm` is a constant or a default. Other jobs are checked as they are entered. */
function checkPosition({ name, limits }: DescribedAxis, positionMm: number | null): void {
  if (!limits) {
    throw new DescriptionError(
      `${name} is endless, so it has no home to count a position from. Write "by", or give it min and max.`,
    );
  }
  const [minMm, maxMm] = limits;
  if (positionMm === null || (positionMm >= minMm && positionMm <= maxMm)) return;
  throw new DescriptionError(
    `${positionMm} mm is beyond the limits of ${name}. Keep it from ${minMm} to ${maxMm} mm.`,
  );
}

/**
 * Whether an item that begins with a key such as `move` is a step with no name. A step that is named
 * so keeps its name, as in `- move: A+`.
 */
export function beginsWithNumericAction(reader: Reader, item: Record<string, unknown>): boolean {
  const [set, zero] = [valueAt(item, 'set'), valueAt(item, 'zero')];
  const named = [
    valueAt(item, 'move'),
    ...[zero].flat(),
    ...Object.keys(isMapping(set) ? set : {}),
  ];
  return (
    Object.keys(item).length > 1 ||
    named.some(
      (one) =>
        typeof one === 'string' && reader.numbers.has(reader.find(one, 'number')?.name ?? ''),
    )
  );
}
