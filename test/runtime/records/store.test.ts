import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { text } from '../../../src/model/text.js';
import { MAX_QUEUED } from '../../../src/runtime/records/records.js';
import { scratch } from '../../support/cutpress.js';
import { simulatedRecords, cycleAt, localClient } from '../../support/records.js';
import { simulatedProxy, CUTTER } from '../../support/machine-proxy.js';

const DAY_MS = 86_400_000;
const V1 = readFileSync(new URL('v1.sql', import.meta.url), 'utf8');
const newFile = () => join(scratch(), 'test.db');
const fileOf = (sql, file = newFile()) => (new Database(file).exec(sql).close(), file);

async function opened(file = newFile(), { data = CUTTER, client = undefined, ...config } = {}) {
  const { proxy } = simulatedProxy(data, config);
  const records = await simulatedRecords(proxy, file, client);
  return {
    proxy,
    records,
    add: (...times) => (times.forEach((time) => records.enter(cycleAt(time))), records.flush()),
    ids: async () => (await records.ask('cyclesAfter', 0, 20_000)).map(({ id }) => id),
    warnings: () => proxy.status('en', proxy.snapshot).warnings.map(({ message }) => message),
  };
}

test('a store of format version 1 opens, and goes on counting', async () => {
  const { records, add, ids } = await opened(fileOf(V1), {
    retention: { days: 36_500, cycles: 100 },
  });
  await add(Date.now());
  expect(await ids()).toEqual([1, 2, 3]);
  expect(records.counters.lifetimeParts).toBe(2);
  expect(await records.ask('faults', { limit: 9 })).toMatchObject([
    { causeEs: 'El cabezal cayó.' },
  ]);
  expect(V1).toContain(await records.ask('storeId'));
});

test('a batch whose answer was lost is stored once', async () => {
  const file = newFile();
  const real = localClient(file);
  let lose = false;
  const ask = async (question) => {
    const answer = await real.ask(question);
    return lose ? { type: 'failure', kind: 'no-answer', message: text('lost', 'perdida') } : answer;
  };
  const { add, ids, records } = await opened(file, { client: { ...real, ask } });
  lose = true;
  await add(1, 2);
  lose = false;
  await add(3);
  expect([await ids(), records.counters.lifetimeParts]).toEqual([[1, 2, 3], 3]);
});

test('two writers on one file lose nothing', async () => {
  const file = newFile();
  const [one, other] = [await opened(file), await opened(file)];
  for (const writer of [one, other, one]) await writer.add(Date.now());
  expect([await other.ids(), one.records.counters.lifetimeParts]).toEqual([[1, 2, 3], 3]);
});

describe('store failures', () => {
  test.each([
    ["another program's", () => fileOf('CREATE TABLE theirs (x)'), 'not a cutpress file'],
    ['newer', () => fileOf(`${V1} PRAGMA user_version = 99`), 'newer cutpress'],
  ])(
    'a file that is %s is left alone, and records wait until it is moved',
    async (_, make, words) => {
      const file = make();
      const before = readFileSync(file);
      const { add, ids, warnings } = await opened(file);
      await add(Date.now());
      expect(warnings()).toEqual([expect.stringContaining(words)]);
      await expect(ids()).rejects.toMatchObject({ statusCode: 503 });
      expect(readFileSync(file).equals(before)).toBe(true);

      renameSync(file, `${file}.old`);
      await add(Date.now());
      expect([await ids(), warnings()]).toEqual([[1, 2], []]);
    },
  );

  test('with no folder to write in, the queue fills to its limit and says so', async () => {
    const folder = join(scratch(), 'data');
    writeFileSync(folder, '');
    const { add, ids, warnings } = await opened(join(folder, 'test.db'));
    await add(...Array(MAX_QUEUED + 5).fill(Date.now()));
    expect(warnings()).toEqual([
      expect.stringContaining('data folder'),
      expect.stringContaining('lost'),
    ]);
    rmSync(folder);
    await add();
    expect([(await ids()).length, warnings()]).toEqual([MAX_QUEUED, []]);
  });

  test('a folder deleted during a run is made again', async () => {
    const folder = join(scratch(), 'data');
    const file = join(folder, 'test.db');
    const { add } = await opened(file);
    rmSync(folder, { recursive: true });
    await add(Date.now());
    expect(await (await opened(file)).ids()).toEqual([1]);
  });
});

describe('retention', () => {
  const retention = { days: 2, cycles: 100 };

  test('the oldest go beyond the count, and the counters stay', async () => {
    const { add, ids, records } = await opened(newFile(), { retention });
    await add(...Array(150).fill(Date.now()));
    expect([(await ids())[0], records.counters.lifetimeParts]).toEqual([51, 150]);
  });

  test('old days go, but a wrong date or a jump of years wipes nothing', async () => {
    const { add, ids, records } = await opened();
    const day = (n) => Date.parse('2026-03-01T12:00Z') + n * DAY_MS;
    await add(day(0), day(1), day(2), 1000, day(3));
    await records.ask('expire', 2, 100, day(3));
    expect(await ids()).toEqual([2, 3, 4, 5]);
    await records.ask('expire', 2, 100, day(-4000));
    await records.ask('expire', 2, 100, day(4000));
    expect(await ids()).toEqual([3, 4, 5]);
  });
});
