import { expect, test } from 'vitest';
import { recordRoutes } from '../../../src/runtime/http/record-routes.js';
import { registerImage } from '../../../src/runtime/integrations/register-map.js';
import { LINE } from '../../machines/described/machines.js';
import { simulatedServer } from '../../support/machine-proxy.js';
import { simulatedRecords } from '../../support/records.js';

async function served() {
  const fixture = await simulatedServer({ machine: LINE });
  const records = await simulatedRecords(fixture.proxy);
  recordRoutes(fixture.app, fixture.proxy, records, { pathOf: () => 'a-file' });
  return { ...fixture, records };
}

test("a cycle's record and its CSV have the highest of each number in that cycle alone", async () => {
  const { call, app, press, records } = await served();
  await call('PUT', '/job', { length: '200 mm', target: '150 bar' });
  press('Start', 4000);
  await call('PUT', '/job', { length: 60, target: 20 });
  press('Start', 4000);
  await records.flush();
  const near = (Fed, Pressure) => ({
    Pressure: expect.closeTo(Pressure + 2, -0.7),
    Fed: expect.closeTo(Fed + 1, -0.5),
  });
  const { items } = (await call('GET', '/cycles')).body;
  expect(items.map(({ values }) => values)).toEqual([near(60, 20), near(200, 150)]);
  const [heading, first] = (await app.inject('/cycles.csv')).body.split('\r\n');
  expect(heading).toMatch(/,Pressure,Fed$/);
  expect(first.split(',').slice(-2).map(Number)).toEqual(Object.values(items[0].values));
});

test('a job beyond an axis, or in another unit, is refused with the reason', async () => {
  const { call } = await served();
  const refusal = async (job) => JSON.stringify((await call('PUT', '/job', job)).body);
  expect(await refusal({ depth: 700 })).toContain('goes only from 0 to 600 mm');
  expect(await refusal({ target: '5 mm' })).toContain('bar');
  expect((await call('GET', '/status')).body.job?.depth).not.toBe(700);
});

test('a number that flickers raises no event', async () => {
  const { call, wait, events, proxy } = await served();
  const before = events.length;
  for (const Pressure of [79, 81, 79, 3, 200]) {
    await call('POST', '/sim/set', { Pressure });
    wait(20);
    expect(proxy.snapshot.values.Pressure).toBe(Pressure);
  }
  expect(events).toHaveLength(before);
});

test('the register map has each number as a float, which is not a number while it is unknown', async () => {
  const { call, wait, proxy } = await served();
  const pressure = () => {
    wait(20);
    const status = proxy.status('en', proxy.snapshot);
    return registerImage({ machine: proxy.machine, status, lifetimeParts: null }).readFloatBE(64);
  };
  await call('POST', '/sim/set', { Pressure: 12.5 });
  expect(pressure()).toBe(12.5);
  await call('POST', '/sim/inject/Pressure-range');
  expect(pressure()).toBeNaN();
});
