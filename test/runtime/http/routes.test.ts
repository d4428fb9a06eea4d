import { expect, test } from 'vitest';
import { listen } from '../../../src/runtime/http/server.js';
import { eventually } from '../../support/cutpress.js';
import { simulatedServer, CUTTER } from '../../support/machine-proxy.js';

test('/status has the documented fields', async () => {
  const { call, press } = await simulatedServer();
  press('Start');
  expect((await call('GET', '/status')).body).toMatchObject({
    machine: 'cutter',
    state: 'running',
    step: 'descend',
    mode: 'auto',
    fault: null,
    lastStop: null,
    job: CUTTER.job,
    parts: 0,
    inputs: { Stop: false, S1: true },
    outputs: { Y1: true, Y2: false },
    timers: { T37: { presetMs: 300 } },
    scan: { periodMs: 2 },
  });
});

test('/health fails once scans stop advancing', async () => {
  const { call, wait } = await simulatedServer();
  wait(2);
  expect((await call('GET', '/health')).code).toBe(200);
  await eventually(async () => expect((await call('GET', '/health')).code).toBe(503));
});

test('stop acts whatever its body is', async () => {
  const { call, press } = await simulatedServer();
  press('Start');
  const json = { 'content-type': 'application/json' };
  const { body } = await call('POST', '/commands/stop', '{'.repeat(100_000), json);
  expect(body).toMatchObject({ state: 'idle', lastStop: 'stop command', outputs: { Y1: false } });
});

test('finish ends the run after this disc, and there is no start', async () => {
  const { call, press, wait } = await simulatedServer();
  press('Start');
  await call('POST', '/commands/finish');
  wait(40_000);
  expect((await call('GET', '/status')).body).toMatchObject({ state: 'idle', parts: 1 });
  expect((await call('POST', '/commands/start')).code).toBe(404);
});

test('reset is refused while the cause is present, in either language', async () => {
  const { call, wait } = await simulatedServer();
  await call('POST', '/sim/stick', { s4: true });
  wait(50);
  expect((await call('GET', '/status?lang=es')).body.fault.cause).toMatch(/S4 y S5/);
  const refused = await call('POST', '/commands/reset');
  expect(refused).toEqual({ code: 409, body: { error: expect.stringMatching(/S4 and S5/) } });
  await call('POST', '/sim/unstick/S4');
  wait(50);
  expect((await call('POST', '/commands/reset')).body).toMatchObject({ fault: null });
});

test('a job is taken when idle, with its check', async () => {
  const { call } = await simulatedServer();
  const { body } = await call('PUT', '/job', { sheetMm: 500, batch: 3 });
  expect(body).toMatchObject({ job: { sheetMm: 500, batch: 3 }, check: { centringMm: 100 } });
});

test.each([
  [{ sheetMm: 900 }, /sheetMm.*840/],
  [{ sheetMm: 500, bach: 3 }, /batch/],
  [{ sheetMm: 500, tensileMpa: 340 }, /% more than/],
  [[], /./],
])('the job %j is refused with its reason, and the old one stays', async (job, reason) => {
  const { call } = await simulatedServer();
  const error = expect.stringMatching(reason);
  expect(await call('PUT', '/job', job)).toEqual({ code: 422, body: { error } });
  expect((await call('GET', '/status')).body.job).toEqual(CUTTER.job);
});

test('a job is refused while the machine runs', async () => {
  const { call, press } = await simulatedServer();
  press('Start');
  expect((await call('PUT', '/job', { sheetMm: 500 })).code).toBe(409);
  expect((await call('GET', '/status')).body.job).toEqual(CUTTER.job);
});

test('the test bench presses buttons and injects faults, and refuses names it does not know', async () => {
  const { call, wait } = await simulatedServer();
  expect((await call('POST', '/sim/inject/no-air')).body.troubles).toEqual(['no-air']);
  await call('POST', '/sim/press/Start');
  wait(7000);
  expect((await call('GET', '/status')).body.fault.code).toBe('s2-timeout');
  expect((await call('POST', '/sim/press/Strat')).body.error).toMatch(/Start/);
});

test('on real I/O there is no test bench', async () => {
  const { call } = await simulatedServer(CUTTER, { wiring: { devices: {}, terminals: [] } });
  expect((await call('POST', '/sim/press/Start')).code).toBe(404);
});

test('/events sends the status at once, and again on a change', async () => {
  const { app, press } = await simulatedServer();
  const response = await fetch(`${await listen(app, '127.0.0.1', 0)}/events`);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const next = async () => JSON.parse((await reader.read()).value.replace(/^data: /, ''));
  expect(await next()).toMatchObject({ state: 'idle' });
  press('Start');
  expect(await next()).toMatchObject({ state: 'running' });
  await reader.cancel();
});
