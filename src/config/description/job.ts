import type { Field, Fields } from '../../model/fields.js';
import { verbatim } from '../../model/text.js';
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

/** A field is a time if its default, min or max has a unit, and otherwise a count. */
function fieldOf(reader: Reader, given: string, keys: WrittenJobField): [string, Field] {
  const path = ['job', given];
  const name = reader.declare(given, 'job field', path);
  const figures = [keys.default, keys.min, keys.max].filter((figure) => figure !== undefined);
  if (figures.length === 0) {
    reader.addProblem(path, 'this could be a time or a count. Give it a default, a min or a max.');
  }
  const widest = figures.some((figure) => /\p{L}/u.test(String(figure))) ? TIME : COUNT;
  const read = (key: 'default' | 'min' | 'max', range = {}): number | undefined =>
    keys[key] === undefined
      ? undefined
      : reader.quantity({ ...widest, ...range }, keys[key], [...path, key]);

  const min = read('min') ?? widest.min;
  const most = read('max', { min });
  const usual = read('default', { min, max: most ?? widest.max });
  const isShort = widest === TIME && Math.max(min, usual ?? 0) <= USUAL_LONGEST_MS;
  const field = {
    kind: widest.kind,
    about: keys.about ?? verbatim(name),
    min,
    max: most ?? (isShort ? USUAL_LONGEST_MS : widest.max),
    ...(usual === undefined ? ({ required: true } as const) : { default: usual }),
  };
  return [name, field];
}
