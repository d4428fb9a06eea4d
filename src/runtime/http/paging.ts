// Reads a list of records from its newest row, for a client's pages and for a CSV export.
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { Page, Row } from '../records/lists.js';
import { inBoth } from '../../config/files/problems.js';
import { countIn } from '../../config/schema.js';
import { text } from '../../model/text.js';
import { sendJson } from './flow-control.js';
import { languageQuery, Refusal } from './request.js';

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

/** Serialising this many rows is too quick to delay the supervisor's keep-alive. */
const ROWS_AT_ONCE = 200;

type ReadRows<Item> = (rows: Pick<Page, 'limit' | 'before'>) => Promise<Item[]>;

/** Sends an `ItemPage`. It is read in parts, and all are read first, in case one read fails. */
export async function sendPage<Item extends Pick<Row, 'id'>>(
  reply: FastifyReply,
  read: ReadRows<Item>,
  { limit, cursor }: { limit: number; cursor?: string | undefined },
): Promise<FastifyReply> {
  const parts: Buffer[] = [];
  let before = cursor === undefined ? undefined : Number(cursor);
  let goesOn = true;
  for (let left = limit; left > 0 && goesOn; left -= ROWS_AT_ONCE) {
    const wanted = Math.min(left, ROWS_AT_ONCE);
    // Reading one extra row tells whether the list goes on.
    const found = await read({ before, limit: wanted + 1 });
    const items = found.slice(0, wanted);
    const json = items.map((item) => JSON.stringify(item)).join();
    parts.push(Buffer.from(parts.length > 0 && json ? `,${json}` : json));
    goesOn = found.length > wanted;
    before = items.at(-1)?.id;
  }
  const ending = `],"next":${JSON.stringify(goesOn ? String(before) : null)}}`;
  return sendJson(reply, Buffer.concat([Buffer.from('{"items":['), ...parts, Buffer.from(ending)]));
}

export async function* everyPage<Item extends Pick<Row, 'id'>>(
  read: ReadRows<Item>,
): AsyncGenerator<Item[], void> {
  let before: number | undefined;
  do {
    const items = await read({ before, limit: ROWS_AT_ONCE });
    yield items;
    before = items[ROWS_AT_ONCE - 1]?.id;
  } while (before !== undefined);
}
