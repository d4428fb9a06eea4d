import type { Records } from '../records/records.js';

/** The most cycles that are in memory, and on their way, at once. */
export const PAGE = 20;

/**
 * Sends each stored cycle that `topic` has not had, oldest first. `send` resolves on the broker's
 * acknowledgement, and only then does the saved cursor move, so a cycle may repeat but is not missed.
 */
export async function sendStoredCycles(
  records: Records,
  topic: string,
  send: (cycle: object) => Promise<unknown>,
): Promise<void> {
  const key = `mqttCursor:${topic}`;
  const store = await records.ask('storeId');
  let cursor = Number((await records.ask('getValue', key)) ?? 0);
  for (;;) {
    const page = await records.ask('cyclesAfter', cursor, PAGE);
    const last = page.at(-1);
    if (!last) return;
    await Promise.all(
      page.map((cycle) =>
        send({ ...cycle, id: `${store}:${cycle.id}`, time: new Date(cycle.time).toISOString() }),
      ),
    );
    cursor = last.id;
    await records.ask('putValue', key, cursor);
  }
}
