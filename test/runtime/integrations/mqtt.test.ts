import { expect, test } from 'vitest';
import { PAGE, sendStoredCycles } from '../../../src/runtime/integrations/mqtt.js';

function recordsOf(count) {
  const values = new Map();
  const rows = Array.from({ length: count }, (_, i) => ({ id: i + 1, time: 0 }));
  const queries = {
    storeId: () => 'ab',
    getValue: (key) => values.get(key) ?? null,
    putValue: (key, value) => values.set(key, value),
    cyclesAfter: (id, limit) => rows.slice(id, id + limit),
  };
  return { ask: async (name, ...args) => queries[name](...args) };
}

async function sent(records, topic, unacknowledged?) {
  const ids = [];
  await sendStoredCycles(records, topic, async ({ id }) => {
    ids.push(id);
    if (id === unacknowledged) throw new Error('The connection was lost.');
  }).catch(() => {});
  return ids;
}

const ids = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => `ab:${from + i}`);

test('the cursor moves only past pages that were acknowledged, and each topic has its own', async () => {
  const records = recordsOf(3 * PAGE);
  expect(await sent(records, 'a', `ab:${PAGE + 5}`)).toEqual(ids(1, 2 * PAGE));
  expect(await sent(records, 'a')).toEqual(ids(PAGE + 1, 3 * PAGE));
  expect(await sent(records, 'a')).toEqual([]);
  expect(await sent(records, 'b')).toEqual(ids(1, 3 * PAGE));
});
