// Reads a description's numbers, counters, numeric outputs and axes.
import {
  MOST_NUMERICS,
  NUMBER_KINDS,
  type DescribedAxis,
  type Numeric,
  type NumericInput,
  type NumericOutput,
  type Numerics,
  type Simulation,
} from '../../model/numerics.js';
import { verbatim } from '../../model/text.js';
import type { Path } from '../files/problems.js';
import { amountFor, constantFor, measureIn } from './amounts.js';
import { normalised, type Reader } from './reader.js';
import type { Written, WrittenAxis, WrittenInput, WrittenOutput } from './schema.js';

const SPEED = { kind: 'number', min: 0.1, max: 10_000, unit: 'mm/s' } as const;
const MOST_RATES = 20;

type NumberKeys = WrittenInput & { readonly kind: NumericInput['kind'] };

export function isNumericInput(keys: WrittenInput): keys is NumberKeys {
  return NUMBER_KINDS.some((kind) => kind === keys.kind);
}

export function isNumericOutput({ unit }: WrittenOutput): boolean {
  return unit !== undefined;
}

/** Reports each of these keys that a signal has, but that is not for its kind. */
export function refuseKeys(
  reader: Reader,
  path: Path,
  given: object,
  keys: readonly string[],
  why: string,
): void {
  for (const [key, value] of Object.entries(given)) {
    if (keys.includes(key) && value !== undefined) reader.addProblem([...path, key], why);
  }
}

/**
 * Declares the numbers, so that any condition can compare them. The result reads the rest of their
 * keys, and must be called once the signals that those may name are declared too.
 */
export function declareNumerics(
  reader: Reader,
  given: Written,
): () => Omit<Numerics, 'comparisons'> {
  const section = <Keys, T>(
    key: 'inputs' | 'outputs' | 'axes',
    entries: readonly (readonly [string, Keys])[],
    declare: (keys: Keys) => Pick<Numeric, 'kind' | 'unit'>,
    read: (reader: Reader, number: Declared, keys: Keys) => T,
  ): (() => T)[] =>
    entries.flatMap(([written, keys], at) => {
      const path = [key, written];
      const most = MOST_NUMERICS[key];
      if (at === most) {
        const what = key === 'axes' ? key : `numeric ${key}`;
        reader.addProblem(path, `this is over the limit of ${most} ${what}. Take some out.`);
      }
      if (at >= most) return [];
      // An axis is declared with the outputs, as it is one.
      const name = key === 'axes' ? normalised(written) : reader.declare(written, 'number', path);
      const { kind, unit } = declare(keys);
      reader.numbers.set(name, { name, kind, unit });
      return () => read(reader, { name, unit, path }, keys);
    });

  const numbers = Object.entries<WrittenInput>(given.inputs ?? {}).flatMap(([name, keys]) =>
    isNumericInput(keys) ? [[name, keys] as const] : [],
  );
  const setpoints = Object.entries(Array.isArray(given.outputs) ? {} : (given.outputs ?? {}));
  const inputs = section('inputs', numbers, ({ kind, unit = '' }) => ({ kind, unit }), inputOf);
  const outputs = section(
    'outputs',
    setpoints.filter(([, keys]) => isNumericOutput(keys)),
    ({ unit = '' }) => ({ kind: 'output', unit }),
    outputOf,
  );
  const axes = section(
    'axes',
    Object.entries(given.axes ?? {}),
    () => ({ kind: 'axis', unit: 'mm' }),
    axisOf,
  );
  const all = <T>(readers: readonly (() => T)[]): T[] => readers.map((read) => read());
  return () => ({ inputs: all(inputs), outputs: all(outputs), axes: all(axes) });
}

interface Declared extends Pick<Numeric, 'name' | 'unit'> {
  readonly path: Path;
}

const NOT_FOR_NUMBERS = 'this is for a signal that is on or off. Take it out.';

function inputOf(reader: Reader, number: Declared, keys: NumberKeys): NumericInput {
  const { name, unit, path } = number;
  refuseKeys(reader, path, keys, ['address', 'closed'], NOT_FOR_NUMBERS);
  const { kind, about = verbatim(name), hysteresis: written = 0 } = keys;
  const at = [...path, 'hysteresis'];
  const hysteresis = reader.quantity({ ...measureIn(unit), min: 0 }, written, at) ?? 0;
  return { name, kind, about, unit, hysteresis, simulated: simulationOf(reader, number, keys) };
}

function simulationOf(
  reader: Reader,
  number: Declared,
  { kind, simulated: given }: NumberKeys,
): Simulation | null {
  if (given === undefined) return null;
  const path = [...number.path, 'simulated'];
  const wanted = 'a number is simulated by its rates, as in { rates: { Feed: 200 } }.';
  if (typeof given !== 'object') {
    reader.addProblem(path, wanted);
    return null;
  }
  refuseKeys(reader, path, given, ['when', 'after'], wanted);
  const [from = 0, to] = (['from', 'to'] as const).map((key) =>
    reader.attempt([...path, key], () =>
      given[key] === undefined ? undefined : constantFor(number, given[key]),
    ),
  );
  const entries = Object.entries(given.rates ?? {});
  if (entries.length > MOST_RATES) {
    reader.addProblem([...path, 'rates'], `this is over the limit of ${MOST_RATES} rates.`);
  }
  const rates = entries.slice(0, MOST_RATES).map(([when, rate]) => {
    const at = [...path, 'rates', when];
    const perS = reader.quantity(measureIn(`${number.unit}/s`), rate, at) ?? 0;
    return { when: reader.condition(when, at, 'signals') ?? false, perS };
  });
  const { MAX_SAFE_INTEGER: far } = Number;
  const ends = to === undefined ? [kind === 'counter' ? -far : from, far] : [from, to];
  return { from, range: [Math.min(...ends), Math.max(...ends)], rates };
}

function outputOf(reader: Reader, number: Declared, keys: WrittenOutput): NumericOutput {
  const { name, unit, path } = number;
  refuseKeys(reader, path, keys, ['address', 'indicator', 'while'], NOT_FOR_NUMBERS);
  const { about = verbatim(name), value: written } = keys;
  const value = reader.attempt([...path, 'value'], () =>
    written === undefined ? null : amountFor(reader, number, written),
  );
  return { name, kind: 'output', about, unit, value: value ?? null };
}

function axisOf(reader: Reader, { name, unit, path }: Declared, keys: WrittenAxis): DescribedAxis {
  const speedMmS = reader.quantity(SPEED, keys.speed, [...path, 'speed']) ?? SPEED.min;
  const axis = { name, kind: 'axis', about: keys.about ?? verbatim(name), unit, speedMmS } as const;
  if (keys.min === undefined && keys.max === undefined) return { ...axis, limits: null };
  if (keys.min === undefined || keys.max === undefined) {
    reader.addProblem(path, 'give both min and max, or neither for an endless axis.');
    return { ...axis, limits: [-Infinity, Infinity] };
  }
  const min = reader.quantity(measureIn(unit), keys.min, [...path, 'min']) ?? -Infinity;
  const max = reader.quantity({ ...measureIn(unit), min }, keys.max, [...path, 'max']) ?? Infinity;
  return { ...axis, limits: [min, max] };
}
