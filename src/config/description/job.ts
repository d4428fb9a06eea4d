import type { Field, Fields } from '../../model/fields.js';
import { verbatim } from '../../model/text.js';
import { isTimeUnit, unitIn, type Quantity } from '../../model/written.js';
import { measureIn } from './amounts.js';
import type { Reader } from './reader.js';
import { LARGEST_COUNT, LONGEST_MS, type Written, type WrittenJobField } from './schema.js';

const MOST_FIELDS = 30;
/** Up to this time, a ladder counts in milliseconds. */
const USUAL_LONGEST_MS = 30_000;

export const TIME = { kind: 'duration', min: 0, max: LONGEST_MS } as const;
export const COUNT = { kind: 'count', min: 1, max: LARGEST_COUNT } as const;

export function readJob(reader: Reader, { job = {} }: Written): Fields {
  const entries = Object.entries(job);
  if (entries.length > MOST_FIELDS) {
    reader.addProblem(['job'], `this is over the limit of ${MOST_FIELDS} fields. Take some out.`);
  }
  return Object.fromEntries(entries.map(([name, keys]) => fieldOf(reader, name, keys)));
}

/** A field is a time if its figures have a unit of time, a number if they have another, and else a count. */
function fieldOf(reader: Reader, given: string, keys: WrittenJobField): [string, Field] {
  const path = ['job', given];
  const name = reader.declare(given, 'job field', path);
  const figures = [keys.default, keys.min, keys.max].filter((figure) => figure !== undefined);
  if (figures.length === 0 && keys.unit === undefined) {
    reader.addProblem(path, 'this could be a time or a count. Give it a default, a min or a max.');
  }
  const widest = quantityOf(keys.unit, figures);
  const read = (key: 'default' | 'min' | 'max', range = {}): number | undefined => {
    const figure = keys[key];
    const isBareTime = widest === TIME && keys.unit !== undefined && !unitIn(figure);
    const written = isBareTime ? `${figure ?? ''} ${keys.unit}` : figure;
    if (figure === undefined) return undefined;
    return reader.quantity({ ...widest, ...range }, written, [...path, key]);
  };

  const min = read('min') ?? Math.max(0, widest.min);
  const most = read('max', { min });
  const usual = read('default', { min, max: most ?? widest.max });
  const isShort = widest === TIME && Math.max(min, usual ?? 0) <= USUAL_LONGEST_MS;
  const field = {
    ...widest,
    about: keys.about ?? verbatim(name),
    min,
    max: most ?? (isShort ? USUAL_LONGEST_MS : widest.max),
    ...(usual === undefined ? ({ required: true } as const) : { default: usual }),
  };
  return [name, field];
}

function quantityOf(declared: string | undefined, figures: readonly (string | number)[]): Quantity {
  const units = declared === undefined ? figures.map(unitIn).filter(Boolean) : [declared];
  const [unit] = units;
  if (units.some(isTimeUnit)) return TIME;
  if (unit !== undefined) return measureIn(unit);
  return figures.some((figure) => /\p{L}/u.test(String(figure))) ? TIME : COUNT;
}
