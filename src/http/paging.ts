// Goes through a list from its newest row, for a client's pages and for a file.

import type { FastifyReply } from 'fastify';
import type { Page, Row } from '../records/lists.js';
import { sendJson, streamOf } from './pacing.js';

/** Few enough that writing them out never holds up the supervisor's beat. */
const ROWS_AT_ONCE = 200;

type ReadRows<Item> = (rows: Pick<Page, 'limit' | 'before'>) => Promise<Item[]>;

/** Sends an `ItemPage`. A long one is read and written a part at a time. */
export async function sendPage<Item extends Pick<Row, 'id'>>(
  reply: FastifyReply,
  read: ReadRows<Item>,
  { limit, cursor }: { limit: number; cursor?: string | undefined },
): Promise<FastifyReply> {
  let before = cursor === undefined ? undefined : Number(cursor);
  let left = limit;
  const nextPart = async (): Promise<string> => {
    const wanted = Math.min(left, ROWS_AT_ONCE);
    // One more than is shown tells whether the list goes on.
    const found = await read({ before, limit: wanted + 1 });
    const items = found.slice(0, wanted);
    const goesOn = found.length > wanted;
    const json = items.map((item) => JSON.stringify(item)).join();
    const opening = left === limit ? '{"items":[' : json && ',';
    before = items.at(-1)?.id;
    left = goesOn ? left - wanted : 0;
    const ending = left > 0 ? '' : `],"next":${goesOn ? `"${String(before)}"` : 'null'}}`;
    return opening + json + ending;
  };
  async function* parts(first: string): AsyncGenerator<string> {
    yield first;
    while (left > 0) yield await nextPart();
  }
  // Read before the headers go, so that a store out of use is a refusal.
  const first = await nextPart();
  return sendJson(reply, left === 0 ? first : streamOf(reply, parts(first)));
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
