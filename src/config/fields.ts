import type { z } from 'zod';
import { formatDuration, type Field, type Fields, type Values } from '../model/fields.js';
import { describe, plainSource, type Parsed } from './files/problems.js';
import { countIn, durationIn, mapping, numberIn, oneOf } from './schema.js';

/** Reads the values that a user gave. Durations come out in ms; defaults are not filled in. */
export function fieldsSchema(fields: Fields): z.ZodType<Values> {
  const entries = Object.entries(fields).map(([key, field]) => {
    const schema = fieldSchema(field);
    return [key, (field.required ? schema : schema.optional()).describe(about(field))] as const;
  });
  return mapping(Object.fromEntries(entries));
}

/** Reads changes to a user's values: any key may be left out, and null removes a value. */
export function changesSchema(fields: Fields): z.ZodType<Record<string, unknown>> {
  const entries = Object.entries(fields).map(
    ([key, field]) => [key, fieldSchema(field).nullish().describe(about(field))] as const,
  );
  return mapping(Object.fromEntries(entries));
}

export function parseValues(fields: Fields, data: unknown): Parsed<{ values: Values }> {
  const result = fieldsSchema(fields).safeParse(data);
  if (result.success) return { ok: true, values: result.data };
  return { ok: false, problems: describe(plainSource(data), result.error.issues) };
}

function fieldSchema(field: Field): z.ZodType<number | string> {
  switch (field.kind) {
    case 'number':
      return numberIn(field.min, field.max, field.unit);
    case 'count':
      return countIn(field.min, field.max, field.unit);
    case 'duration':
      return durationIn(field.min, field.max);
    case 'choice':
      return oneOf(field.choices);
  }
}

function about(field: Field): string {
  if (field.default === undefined) return field.about.en;
  const usual = field.kind === 'duration' ? formatDuration(field.default) : field.default;
  return `${field.about.en} (default ${usual})`;
}
