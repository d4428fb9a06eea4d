import { describe, expect, test } from 'vitest';
import { csvLine } from '../../../src/runtime/http/csv.js';
import { cycleSchema, faultSchema } from '../../../src/runtime/api/records.js';
import { recordRoutes } from '../../../src/runtime/http/record-routes.js';
import { machineNamed } from '../../../src/machines/index.js';
import { warnOfToolLife } from '../../../src/runtime/records/tool-life.js';
import { simulatedRecords, cycleAt } from '../../support/records.js';
import { simulatedServer } from '../../support/machine-proxy.js';

async function served(entries = []) {
  const fixture = await simulatedServer();
  const records = await simulatedRecords(fixture.proxy);
  recordRoutes(fixture.app, fixture.proxy, records, { pathOf: () => 'a-file' });
  for (const entry of entries) records.enter(entry);
  await records.flush();
  const get = async (url) => (await fixture.call('GET', url)).body;
  const ids = async (query) => (await get(`/cycles?${query}`)).items.map(({ id }) => id);
  return { ...fixture, records, get, ids };
}

test('a part shows only once committed, with its job, times and scrap', async () => {
  const { press, wait, records, get, call, proxy } = await served();
  press('Start');
  while (proxy.snapshot.parts === 0) wait(100);
  expect(await get('/cycles')).toEqual({ items: [], next: null });
  await records.flush();

  const [cycle] = (await get('/cycles')).items;
  expect(cycleSchema.strict().parse(cycle)).toMatchObject({
    outcome: 'done',
    job: { sheetMm: 840 },
  });
  expect(cycle.scrapKg).toBeCloseTo(1.231, 3);
  expect(cycle.stepsMs.cut).toBeGreaterThan(0);
  const counters = await get('/counters');
  expect(counters).toMatchObject({ lifetimeParts: 1, toolParts: 1, toolReset: null });
  expect(counters.lifetimeRunMs).toBeGreaterThanOrEqual(cycle.durationMs);

  records.enter(cycleAt(Date.now()));
  const reset = await call('POST', '/counters/tool/reset');
  expect(reset.body).toMatchObject({ lifetimeParts: 2, toolParts: 0 });
});

test.each([200, 201, 400, 449, 450, 1000])(
  'a page of up to %i rows has each once, and says if more follow',
  async (limit) => {
    const { get } = await served(Array.from({ length: 450 }, () => cycleAt(Date.now())));
    const { items, next } = await get(`/cycles?limit=${limit}`);
    const ids = Array.from({ length: Math.min(limit, 450) }, (_, at) => 450 - at);
    expect([items.map(({ id }) => id), next]).toEqual([
      ids,
      limit < 450 ? String(451 - limit) : null,
    ]);
  },
);

test("a tool's life warns as it comes near and as it ends, until the counter is reset", async () => {
  const { app, proxy, call } = await simulatedServer({ machine: 'press', toolLife: 20 });
  const records = await simulatedRecords(proxy);
  recordRoutes(app, proxy, records, { pathOf: () => null });
  warnOfToolLife(proxy, records);
  const warningsAfter = async (parts, query = '') => {
    for (let part = 0; part < parts; part++) records.enter(cycleAt(Date.now()));
    await records.flush();
    return (await call('GET', `/status${query}`)).body.warnings;
  };
  const warning = (words) => [{ code: 'tool-life', message: expect.stringContaining(words) }];

  expect(await warningsAfter(17)).toEqual([]);
  expect(await warningsAfter(1)).toEqual(warning('near its life of 20 strokes'));
  expect(await warningsAfter(2)).toEqual(warning('has reached its life'));
  expect(await warningsAfter(0, '?lang=es')).toEqual(warning('llegó a su vida de 20 golpes'));
  expect((await call('POST', '/counters/tool/reset')).body).toMatchObject({ toolLife: 20 });
  expect((await call('GET', '/status')).body.warnings).toEqual([]);
});

test('a fault is kept in both languages, with its stop, its recording and its reset', async () => {
  const { press, wait, sim, records, get, call } = await served();
  sim.act({ type: 'stick', levels: { S2: false } });
  press('Start');
  wait(20_000);
  await records.flush();
  const [fault] = (await get('/faults')).items;
  expect(faultSchema.strict().parse(fault)).toMatchObject({ code: 's2-timeout', cleared: null });
  expect(fault.recording).toMatch(/^[\w-]{36}$/);
  expect((await get('/stops')).items).toMatchObject([{ reason: 'fault' }]);

  await call('POST', '/commands/reset');
  await records.flush();
  const { cause } = machineNamed('cutter').faults['s2-timeout'];
  expect((await get('/faults?lang=es')).items).toMatchObject([
    { cause: cause.es, cleared: expect.any(String) },
  ]);
});

test('pages go by id, and a period finds its rows though the date jumped', async () => {
  const dates = ['03-01T10:00', '03-02T23:59', '01-01T00:00', '03-02T00:00', '03-03T00:00'];
  const { get, ids } = await served(dates.map((date) => cycleAt(Date.parse(`2026-${date}`))));
  expect((await get('/cycles?limit=3')).next).toBe('3');
  expect(await get('/cycles?limit=2&cursor=3')).toMatchObject({
    items: [{ id: 2 }, { id: 1 }],
    next: null,
  });
  expect(await ids('from=2026-03-02&to=2026-03-02')).toEqual([4, 2]);
  expect(await ids('to=2026-03-02T00:00')).toEqual([3, 1]);
  expect(await ids('from=2026-03-01T10:01&cursor=5')).toEqual([4, 2]);
  expect(await ids('from=2027-01-01')).toEqual([]);
});

test.each([
  ['limit=1001', 'from 1 to 1000'],
  ['limit=x', 'from 1 to 1000'],
  ['from=2026-02-30', 'write a date'],
  ['cursor=1;2', 'the page before'],
  ['from=2026-03-05&to=2026-03-01', 'is after'],
])('?%s is refused in plain words', async (query, words) => {
  const { code, body } = await (await served()).call('GET', `/cycles?${query}`);
  expect([code, body.error]).toEqual([400, expect.stringContaining(words)]);
});

describe('CSV', () => {
  test('an export holds every row once, over several pages, again and again', async () => {
    const time = Date.parse('2026-03-02T08:00');
    const { app } = await served(Array.from({ length: 400 }, () => cycleAt(time)));
    for (let again = 0; again < 6; again++) {
      const [heading, ...lines] = (await app.inject('/cycles.csv?lang=es')).body.split('\r\n');
      expect(heading).toMatch(/^\uFEFFid;time;localTime;outcome;durationMs;mode;scrapKg;sheetMm;/);
      expect(lines.pop()).toBe('');
      expect(lines.map((line) => parseInt(line))).toEqual(
        Array.from({ length: 400 }, (_, n) => 400 - n),
      );
      expect(lines[0]).toContain(';2026-03-02 08:00:00;done;9000;auto;1,231;840;');
    }
    expect((await app.inject('/faults.csv')).body).toMatch(/^\uFEFFid,[\w,]+\r\n$/);
  });

  test('text stays text, and numbers stay numbers', () => {
    expect(csvLine(['=1+1', ' @A1', '-2', -2.5, null, 'a "b",\nc'], 'en')).toBe(
      `'=1+1,' @A1,'-2,-2.5,,"a ""b"",\nc"\r\n`,
    );
  });
});

test("a washer's scrap is one pitch of strip less the washer", () => {
  const { scrapKg } = machineNamed('press');
  const job = { outerMm: 14, innerMm: 10, thicknessMm: 1 };
  expect(scrapKg(job) * 1000).toBeCloseTo(1.618, 3);
  expect(scrapKg({ ...job, perimeterMm: 50 })).toBeNull();
});
