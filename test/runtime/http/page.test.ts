import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { OnlineMonitor, watchedAddresses } from '../../../src/runtime/control/online-monitor.js';
import { ladderOf } from '../../../src/logic/ladder-logic.js';
import { LOGICS } from '../../../src/model/program.js';
import { simulatedServer, simulatedProxy, CUTTER } from '../../support/machine-proxy.js';

test('the page is served compressed, without the token, and may reach only this runtime', async () => {
  const http = { token: 'correct-horse-battery', protectReads: true };
  const { app } = await simulatedServer({ ...CUTTER, http });
  const { rawPayload, headers } = await app.inject({
    url: '/',
    headers: { 'accept-encoding': 'gzip' },
  });
  expect(String(gunzipSync(rawPayload))).toMatch(/^<!doctype html>/);
  expect(headers['content-security-policy']).toMatch(/^default-src 'self'/);
  expect((await app.inject('/machine')).statusCode).toBe(401);
});

test('/machine describes the fitted signals, and /job gives the check of a timed job', async () => {
  const { call } = await simulatedServer({
    machine: 'press',
    fitted: ['TopCam'],
    job: { runTime: '90s' },
  });
  const { inputs, timers } = (await call('GET', '/machine')).body;
  expect(inputs).toMatchObject({ TopCam: { address: 'I1.0' }, EStop: { stops: true } });
  expect(inputs).not.toHaveProperty('SecondHand');
  expect(timers.T33.es).toMatch(/embrague y freno/);
  expect((await call('GET', '/job')).body.figures[0]).toMatchObject({ value: 1658.76 });
});

test('/machine gives the cylinders of a described machine, and null for a built-in one', async () => {
  const cylinders = { A: { travel: '500ms', valve: 'bistable', out: 'none' } };
  const own = await simulatedServer({ machine: { name: 'stamp', cylinders, cycle: 'A+ A-' } });
  const { described } = (await own.call('GET', '/machine')).body;
  expect(Object.keys(described)).toEqual([
    'cylinders',
    'numbers',
    'hasLadder',
    'hands',
    'actuators',
    'selfStarting',
    'grafcet',
  ]);
  expect(described.cylinders).toEqual([
    {
      ...{ name: 'A', about: { en: 'A', es: 'A' }, valve: 'bistable', travelMs: 500 },
      coils: { out: 'YA1', home: 'YA0' },
      sensors: { out: null, home: 'a0' },
    },
  ]);
  const { call } = await simulatedServer();
  expect((await call('GET', '/machine')).body.described).toBeNull();
  expect((await call('GET', '/status')).body).not.toHaveProperty('grafcet');
});

test.each(LOGICS)('under %s, both the statechart and the ladder are live', (logic) => {
  const { sim } = simulatedProxy({ ...CUTTER, logic });
  const monitor = new OnlineMonitor(sim.controller);
  sim.onScan = () => monitor.update();
  sim.wait(100);
  sim.act({ type: 'press', signal: 'Start' });
  sim.wait(4000);
  const { states, values } = monitor.status();
  expect(states).toEqual(expect.arrayContaining(['cycle.running', 'cycle.running.grip']));
  const { machine, program } = sim.controller;
  const named = watchedAddresses(ladderOf(machine, program)).map((name, at) => [name, values[at]]);
  expect(Object.fromEntries(named)).toMatchObject({ 'Q0.2': 1, 'Q0.3': 0, 'I0.3': 1 });
});
