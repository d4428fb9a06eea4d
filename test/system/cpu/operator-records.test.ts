import { describe, expect, test } from 'vitest';
import { operatorRoutes } from '../../../src/runtime/http/operator-routes.js';
import { recipeRoutes } from '../../../src/runtime/http/job-routes.js';
import { recordRoutes } from '../../../src/runtime/http/record-routes.js';
import { summaryRoutes } from '../../../src/runtime/http/summary-routes.js';
import { simulatedRecords } from '../../support/records.js';
import { simulatedServer, CUTTER } from '../../support/machine-proxy.js';

const AWKWARD = [
  '=1+1',
  '<b>',
  "'); DROP TABLE recipes; --",
  'a/b?c#d%',
  '__proto__',
  'Tapa Ø 300 ñ',
];

async function served(config = CUTTER) {
  const fixture = await simulatedServer(config);
  const { app, proxy, call } = fixture;
  const records = await simulatedRecords(proxy);
  recipeRoutes(app, proxy, records);
  operatorRoutes(app, records);
  summaryRoutes(app, proxy, records);
  recordRoutes(app, proxy, records, { pathOf: () => null });
  const recipe = (method, name, job?) => call(method, `/recipes/${encodeURIComponent(name)}`, job);
  return { ...fixture, records, recipe, get: async (url) => (await call('GET', url)).body };
}

describe('a recipe', () => {
  test('is saved as a job would be set, replaced, listed by name, and deleted', async () => {
    const { recipe, get, call } = await served({ machine: 'press' });
    await recipe('PUT', 'M10', { strokes: 5 });
    await recipe('PUT', 'M8', { strokes: 1 });
    await recipe('PUT', ' M8 ', { runTime: '1,5 min', thicknessMm: '0,5' });
    const { items } = await get('/recipes');
    expect(items).toEqual([
      { name: 'M8', job: { runTime: '90s', thicknessMm: 0.5 } },
      { name: 'M10', job: { strokes: 5 } },
    ]);
    expect((await call('PUT', '/job', items[0].job)).code).toBe(200);
    expect((await recipe('DELETE', 'M8')).body).toEqual(items[0]);
    expect((await recipe('DELETE', 'M8')).code).toBe(404);
    expect((await get('/recipes')).items).toEqual([items[1]]);
  });

  test.each(AWKWARD)('named %s keeps its name', async (name) => {
    const { recipe, get } = await served();
    await recipe('PUT', name, { sheetMm: 300 });
    expect((await get('/recipes')).items).toEqual([{ name, job: { sheetMm: 300 } }]);
  });

  test.each([
    ['x'.repeat(200), { sheetMm: 300 }, 400, /limit of 60/],
    ['a\nb', { sheetMm: 300 }, 400, /one line/],
    ['...', { sheetMm: 300 }, 400, /more than dots/],
    ['big', { sheetMm: 900 }, 422, /300 to 840/],
    ['hard', { sheetMm: 300, tensileMpa: 400 }, 422, /more than the/],
  ])('is refused: %#', async (name, job, code, words) => {
    const { recipe, get } = await served();
    expect(await recipe('PUT', name, job)).toEqual({
      code,
      body: { error: expect.stringMatching(words) },
    });
    expect((await get('/recipes')).items).toEqual([]);
  });

  test('past the limit is refused, though one that is there can still be changed', async () => {
    const { records } = await served();
    const put = (name) => records.ask('putRecipe', { name, job: {} }, 2);
    expect([await put('a'), await put('b'), await put('c'), await put('a')]).toEqual([
      true,
      true,
      false,
      true,
    ]);
  });
});

describe('what the operator says', () => {
  async function stopped() {
    const fixture = await served();
    fixture.press('Start', 1000);
    await fixture.call('POST', '/commands/stop');
    fixture.wait(60_000);
    return fixture;
  }

  test.each(AWKWARD)('stays the text %s', async (reason) => {
    const { app, call, get } = await stopped();
    expect((await call('PUT', '/stops/1/reason', { reason })).body.given).toBe(reason);
    await call('POST', '/rejects', { count: 1, reason });
    expect(await get('/summary?lang=es')).toMatchObject({
      stops: [{ reason, about: reason, count: 1, minutes: 1 }],
      rejectReasons: [{ reason, about: reason, count: 1 }],
    });
    const [, row] = (await app.inject('/stops.csv')).body.split('\r\n');
    expect(row).toContain(reason === '=1+1' ? ",'=1+1," : reason);
  });

  test.each([
    ['PUT', '/stops/2/reason', { reason: 'x' }, 404, /no such stop/],
    ['PUT', '/stops/one/reason', { reason: 'x' }, 400, /whole number/],
    ['PUT', '/stops/1/reason', { reason: ' ' }, 400, /empty/],
    ['PUT', '/stops/1/reason', {}, 400, /reason/],
    ['POST', '/rejects', { count: 0 }, 400, /1 to 1000000/],
    ['POST', '/rejects', { count: 1.5 }, 400, /whole number/],
    ['DELETE', '/rejects/1', undefined, 404, /no such entry/],
  ])('%s %s with %j is refused', async (method, url, body, code, words) => {
    const { call } = await stopped();
    expect(await call(method, url, body)).toEqual({
      code,
      body: { error: expect.stringMatching(words) },
    });
  });

  test('of rejects can be taken back', async () => {
    const { call, get } = await served();
    const { body } = await call('POST', '/rejects', { count: 500 });
    await call('DELETE', `/rejects/${body.id}`);
    expect((await get('/summary')).rejects).toBe(0);
  });
});

test.each([
  [1000, 0],
  [4000, 1],
])('a cutter that is stopped %d ms into its cycle spoils %d', async (afterMs, spoiled) => {
  const { press, call, get } = await served();
  press('Start', afterMs);
  await call('POST', '/commands/stop');
  expect((await get('/summary')).spoiled).toBe(spoiled);
});

describe('performance', () => {
  const DRILL = {
    name: 'drill',
    cylinders: { A: { travel: '1s' } },
    job: { hits: { min: 1, max: 9, default: 3 } },
    cycle: [{ repeat: 'hits', steps: ['A+', { for: '500ms' }, 'A-'] }],
    again: true,
  };

  test.each([
    ['the cutter', { ...CUTTER, plant: { sheets: 60 } }, 0.97, 1],
    ['the cutter with an ideal cycle of its own', { ...CUTTER, idealCycle: '7s' }, 0.45, 0.55],
    ['a described machine', { machine: DRILL }, 0.9, 1],
  ])('of %s at work', async (_, config, least, most) => {
    const { press, proxy, wait, call, get } = await served(config);
    press('Start', 25_000);
    await call('POST', '/commands/finish');
    while (proxy.snapshot.state === 'running') wait(500);
    const { performance } = (await get('/summary')).oee;
    expect(performance).toBeGreaterThan(least);
    expect(performance).toBeLessThan(most);
  });

  test('is not known of a machine that has not run', async () => {
    const { wait, get } = await served();
    wait(1000);
    expect((await get('/summary')).oee).toEqual({
      availability: 0,
      performance: null,
      quality: null,
      total: 0,
    });
  });
});

test('a CSV file has the decimal mark that is asked for, in either language', async () => {
  const { app, press, call, wait } = await served();
  press('Start', 1000);
  await call('POST', '/commands/stop');
  wait(90_000);
  const end = async (query) => (await app.inject(`/stops.csv?${query}`)).body.trim().slice(-4);
  const queries = ['lang=es', 'lang=es&decimal=point', 'decimal=comma'];
  expect(await Promise.all(queries.map(end))).toEqual([';1,5', ',1.5', ';1,5']);
});
