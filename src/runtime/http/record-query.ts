import { z } from 'zod';
import { inBoth } from '../../config/files/problems.js';
import { countIn } from '../../config/schema.js';
import { text } from '../../model/text.js';
import type { Page } from '../records/lists.js';
import { languageQuery } from './language.js';
import { Refusal } from './refusal.js';

const MAX_LIMIT = 1000;
const USUAL_LIMIT = 100;

const error = inBoth(
  text(
    'write a date such as 2026-03-31, or a time such as 2026-03-31T06:00:00Z.',
    'escriba una fecha como 2026-03-31, o una hora como 2026-03-31T06:00:00Z.',
  ),
);
const moment = z.union([z.iso.date(), z.iso.datetime({ offset: true, local: true })], { error });
const CURSOR = inBoth(
  text('give the "next" of the page before.', 'indique el "next" de la página anterior.'),
);

export const exportQuery = languageQuery.extend({
  from: moment.optional().describe('a local date, or an ISO 8601 time'),
  to: moment.optional().describe('a date is included; a time is not'),
});

export const pageQuery = exportQuery.extend({
  limit: countIn(1, MAX_LIMIT).default(USUAL_LIMIT),
  cursor: z
    .string(CURSOR)
    .regex(/^\d{1,15}$/, CURSOR)
    .optional()
    .describe('the `next` of the page before'),
});

export function periodOf(query: z.infer<typeof exportQuery>): Pick<Page, 'from' | 'to'> {
  const [from, to] = [timeOf(query.from, '00:00'), timeOf(query.to, '24:00')];
  if (from !== undefined && to !== undefined && from > to) {
    throw new Refusal(400, text('"from" is after "to".', '"from" es posterior a "to".'));
  }
  return { from, to };
}

function timeOf(given: string | undefined, ofDay: string): number | undefined {
  if (given === undefined) return undefined;
  return Date.parse(given.includes('T') ? given : `${given}T${ofDay}`);
}
