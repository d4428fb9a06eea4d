import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wearRoutes } from '../../../src/runtime/http/maintenance-routes.js';
import {
  driftWarning,
  UNLEARNT,
  startDriftMonitor,
  withTime,
} from '../../../src/runtime/records/drift.js';
import { scratch } from '../../support/cutpress.js';
import { simulatedRecords, localClient } from '../../support/records.js';
import { simulatedServer, CUTTER } from '../../support/machine-proxy.js';

async function watched({
  data = {},
  file = join(scratch(), 't.db'),
  client = localClient(file),
} = {}) {
  const fixture = await simulatedServer({ ...CUTTER, scan: '10ms', ...data });
  const { proxy, sim, wait } = fixture;
  const records = await simulatedRecords(proxy, file, client);
  const monitor = await startDriftMonitor(proxy, records);
  wearRoutes(fixture.app, monitor);
  const raised = [];
  proxy.on('warning', ({ en }) => raised.push(en));
  const make = (parts) => {
    const target = proxy.snapshot.parts + parts;
    sim.act({ type: 'operator', on: true });
    for (let i = 0; i < parts * 30 && proxy.snapshot.parts < target; i++) wait(1000);
    expect(proxy.snapshot).toMatchObject({ parts: target, fault: null });
  };
  const warnings = () => proxy.status('en', proxy.snapshot).warnings.map(({ code }) => code);
  const wear = async () => (await fixture.call('GET', '/wear')).body.items;
  return { ...fixture, records, file, raised, make, warnings, wear };
}

const ALL = ['drift-clamp', 'drift-descend', 'drift-lift', 'drift-lower'];

test('low air warns once of each actuator, with no fault, until the air is back', async () => {
  const { make, sim, warnings, raised, wear } = await watched();
  make(15);
  sim.act({ type: 'inject', fault: 'low-air' });
  make(8);
  expect(warnings().sort()).toEqual(ALL);
  expect(raised).toEqual(ALL.map(() => expect.stringMatching(/^Slow travel/)));
  for (const { recentMs, band, limitMs } of await wear()) {
    expect(recentMs).toBeGreaterThan(band.maxMs);
    expect(recentMs).toBeLessThan(limitMs * 0.75);
  }
  sim.act({ type: 'clear', fault: 'low-air' });
  make(5);
  expect(warnings()).toEqual([]);
});

test.each([65, 15])('full stacks give no warning after learning on %i sheets', async (sheets) => {
  const { make, sim, raised, wear } = await watched();
  sim.act({ type: 'load', values: { sheets } });
  make(sheets + 100);
  expect((await wear()).map(({ cyclesToLearn }) => cyclesToLearn)).toEqual([0, 0, 0, 0]);
  expect(raised).toEqual([]);
});

test('cycles stepped by hand are not timed, even if they end in Auto', async () => {
  const { sim, proxy, press, wait, wear } = await watched({ data: { fitted: ['SelManual'] } });
  sim.act({ type: 'set', levels: { SelManual: true } });
  wait(100);
  for (let i = 0; i < 30 && !(proxy.snapshot.parts && proxy.snapshot.step === 'lift'); i++) {
    press('Start', 8000);
  }
  sim.act({ type: 'set', levels: { SelManual: false } });
  wait(100);
  press('Start', 8000);
  expect(proxy.snapshot.parts).toBe(2);
  expect((await wear())[1]).toMatchObject({ cyclesToLearn: 15, recentMs: null });
  wait(15_000);
  expect((await wear())[1].cyclesToLearn).toBe(14);
});

test('baselines and warnings outlast a restart, and a reset forgets them', async () => {
  const first = await watched();
  first.make(15);
  first.sim.act({ type: 'inject', fault: 'low-air' });
  first.make(6);
  await first.records.close();

  const { warnings, call, wear, records } = await watched({ file: first.file });
  expect(warnings().sort()).toEqual(ALL);
  expect((await call('POST', '/wear/reset', { steps: ['cut'] })).body.error).toMatch(/descend/);
  await call('POST', '/wear/reset', { steps: ['clamp', 'lower'] });
  expect(warnings().sort()).toEqual(['drift-descend', 'drift-lift']);
  await call('POST', '/wear/reset');
  expect(warnings()).toEqual([]);
  expect((await wear())[0]).toMatchObject({ baselineMs: null, cyclesToLearn: 15 });
  expect(await records.ask('getValue', 'drift')).toMatchObject({ lift: UNLEARNT });
});

test('times learnt while the store is unavailable do not replace its baselines', async () => {
  const first = await watched();
  first.make(15);
  await first.records.close();

  const real = localClient(first.file);
  const away = async () => ({
    type: 'failure',
    kind: 'busy',
    message: { en: 'locked', es: 'bloqueada' },
  });
  const client = { ...real, ask: away };
  const { make, sim, records, wear } = await watched({ file: first.file, client });
  sim.act({ type: 'inject', fault: 'low-air' });
  make(15);
  client.ask = real.ask;
  await records.flush();
  await expect.poll(wear).toEqual(await first.wear());
});

const ARM = { step: 'clamp', actuator: { en: 'arm', es: 'brazo' }, tolerancePercent: 20 };

test.each([
  ['three odd cycles', [2900, 2900, 2900], 3000, undefined],
  ['a faster arm', Array(4).fill(790), 3000, 'Fast'],
  ['a time near a tight limit', Array(4).fill(1100), 1200, 'Slow'],
  ['a time just back in the band', [...Array(7).fill(1210), ...Array(7).fill(1190)], 3000, 'Slow'],
])('the warning suits %s', (_, timesMs, limitMs, word) => {
  const learnt = [...Array(15).fill(1000), ...timesMs];
  const drift = learnt.reduce((so, ms) => withTime(so, ms, ARM, limitMs), UNLEARNT);
  expect(driftWarning(drift, ARM, limitMs)?.en.slice(0, 4)).toBe(word);
});
