// Goes through a list from its newest row, for a client's pages and for a file.

import type { ItemPage } from '../api/records.js';
import type { Page, Row } from '../records/lists.js';

/** Few enough that writing them out never holds up the supervisor's beat. */
const EXPORT_PAGE = 200;

type ReadRows<Item> = (rows: Pick<Page, 'limit' | 'before'>) => Promise<Item[]>;

export async function pageOf<Item extends Pick<Row, 'id'>>(
  read: ReadRows<Item>,
  { limit, cursor }: { limit: number; cursor?: string | undefined },
): Promise<ItemPage<Item>> {
  const before = cursor === undefined ? undefined : Number(cursor);
  // One more than is shown tells whether there is another page.
  const found = await read({ before, limit: limit + 1 });
  const items = found.slice(0, limit);
  return { items, next: found.length > limit ? String(items.at(-1)?.id) : null };
}

export async function* everyPage<Item extends Pick<Row, 'id'>>(
  read: ReadRows<Item>,
): AsyncGenerator<Item[], void> {
  let before: number | undefined;
  do {
    const items = await read({ before, limit: EXPORT_PAGE });
    yield items;
    before = items[EXPORT_PAGE - 1]?.id;
  } while (before !== undefined);
}
