// Reads what a number is compared with, set to or moved by: a constant, a job field, or their sum.
import type { Fields } from '../../model/fields.js';
import {
  type Amount,
  type Comparison,
  LARGEST_MEASURE,
  type Numeric,
  speltAmount,
} from '../../model/numerics.js';
import {
  isSameUnit,
  Misread,
  readQuantity,
  unitIn,
  withPlainSigns,
  type Quantity,
} from '../../model/written.js';
import { about, DescriptionError, quote } from '../files/problems.js';

const FIELD_AND_REST = /^([\p{L}\p{M}\p{Nd}_]+)\s*(?:([+-])\s*(.*))?$/su;
const OPERATOR_OF: Readonly<Partial<Record<string, Comparison['operator']>>> = {
  ...{ '>': '>', '>=': '>=', '=>': '>=', '≥': '>=' },
  ...{ '<': '<', '<=': '<=', '=<': '<=', '≤': '<=' },
};

type Measured = Pick<Numeric, 'name' | 'unit'>;

export function measureIn(unit: string): Quantity {
  return { kind: 'number', min: -LARGEST_MEASURE, max: LARGEST_MEASURE, unit };
}

/** The job's fields, and how to find one by a name as it was typed. */
export interface FieldFinder {
  readonly job: Fields;
  fieldNamed(given: string): string | undefined;
}

export function constantFor(number: Measured, given: string | number): number {
  const unit = unitIn(given);
  if (unit && !isSameUnit(unit, number.unit)) throw differentUnits(number, quote(`${given}`), unit);
  const read = readQuantity(measureIn(number.unit), given);
  if (read instanceof Misread) throw new DescriptionError(about(given, read.why));
  return read;
}

export function amountFor(fields: FieldFinder, number: Measured, given: string | number): Amount {
  const written = withPlainSigns(String(given)).trim();
  const [, first = '', sign, rest] = FIELD_AND_REST.exec(written) ?? [];
  const field = fields.fieldNamed(first);
  if (field === undefined && !/^[+-]?\s*[\p{L}_]/u.test(written)) {
    return { field: null, constant: constantFor(number, given) };
  }
  const spec = fields.job[field ?? ''];
  if (field === undefined || !spec || /^[\p{L}_+-]/u.test(rest ?? '')) {
    throw new DescriptionError(
      `${quote(written)} is not accepted. Write a constant, a field from under job, or such a field plus or minus a constant.`,
    );
  }
  const unit = spec.kind === 'duration' ? 'a unit of time' : ('unit' in spec && spec.unit) || '';
  if (!isSameUnit(unit, number.unit)) throw differentUnits(number, field, unit);
  const constant = rest === undefined ? 0 : constantFor(number, rest);
  return { field, constant: sign === '-' ? -constant : constant };
}

export function comparisonOf(
  fields: FieldFinder,
  number: Measured,
  sign: string,
  given: string,
): Comparison {
  const operator = OPERATOR_OF[sign];
  if (!operator) {
    throw new DescriptionError(
      `a number can pass a value between two readings, so ${quote(sign)} is not accepted. Write >, >=, < or <=.`,
    );
  }
  const target = amountFor(fields, number, given);
  const name = `${number.name} ${operator} ${speltAmount(target, number.unit)}`;
  return { name, number: number.name, operator, target };
}

function differentUnits(number: Measured, other: string, unit: string): DescriptionError {
  const having = (one: string): string => (one ? `is in ${one}` : 'has no unit');
  return new DescriptionError(
    `${number.name} ${having(number.unit)}, but ${other} ${having(unit)}. Give both the same unit.`,
  );
}
