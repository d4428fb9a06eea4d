// Goes through a list from its newest row, for a client's pages and for a file.

import type { FastifyReply } from 'fastify';
import type { Page, Row } from '../records/lists.js';
import { sendJson } from './pacing.js';

/** Few enough that writing them out never holds up the supervisor's beat. */
const ROWS_AT_ONCE = 200;

type ReadRows<Item> = (rows: Pick<Page, 'limit' | 'before'>) => Promise<Item[]>;

/** Sends an `ItemPage`. It is read a part at a time, and whole before any is sent, in case one fails. */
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
    // One more than is shown tells whether the list goes on.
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
