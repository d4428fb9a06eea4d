import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as nextImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_WAITING } from '../../../src/runtime/http/flow-control.js';
import { coalesced, nextTimeSlot } from '../../../src/runtime/supervisor/scheduler.js';
import { simulatedServer } from '../../support/machine-proxy.js';

/** Blocks the event loop, as a long answer does. */
const work = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

test('between slow requests that come together, the event loop goes round', async () => {
  const { app, call } = await simulatedServer();
  let [round, isCounting] = [0, true];
  app.get('/slow', async () => (await null, work(2), round));
  await app.ready();
  const count = () => isCounting && setImmediate(() => (round++, count()));
  count();
  const answers = await Promise.all(Array.from({ length: 30 }, () => call('GET', '/slow')));
  isCounting = false;
  expect(new Set(answers.map(({ body }) => body)).size).toBe(30);
});

test('past the limit of waiting requests a read is refused, and a stop goes ahead of them', async () => {
  const { app, call, press, proxy } = await simulatedServer();
  await app.ready();
  press('Start');
  let [served, isSlow] = [0, true];
  const serve = () => isSlow && (served++, work(2));
  const crowd = Array.from({ length: MAX_WAITING + 500 }, () => nextTimeSlot().then(serve));
  expect(await call('GET', '/status')).toMatchObject({ code: 429 });
  expect((await call('POST', '/commands/stop')).code).toBe(200);
  expect([proxy.snapshot.state, served < 500]).toEqual(['idle', true]);
  isSlow = false;
  await Promise.all(crowd);
});

test('a connection that pipelines a burst of requests is dropped, and read no further', async () => {
  const { app, call } = await simulatedServer();
  await app.listen({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => app.close());
  let parsed = 0;
  app.server.on('request', () => parsed++);
  const socket = connect(app.server.address().port, '127.0.0.1').on('error', () => undefined);
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'connect');
  socket.resume().write('GET /status HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(20_000));
  await closed;
  expect(parsed).toBe(33);
  await expect.poll(async () => (await call('GET', '/status')).code, { timeout: 20_000 }).toBe(200);
});

test('callers share a run, but never one that began before they asked', async () => {
  const ends = [];
  const read = coalesced(() => new Promise((resolve) => ends.push(resolve)));
  const first = read();
  await nextImmediate();
  const later = [read(), read(), read()];
  ends[0]('old');
  await expect.poll(() => ends.length).toBe(2);
  ends[1]('new');
  expect([await first, await Promise.all(later), ends.length]).toEqual([
    'old',
    ['new', 'new', 'new'],
    2,
  ]);
});

test('a long answer comes whole, with its length', async () => {
  const { app } = await simulatedServer();
  const words = 'ñ🔧'.repeat(100_000);
  app.get('/long', () => ({ words }));
  const { body, headers } = await app.inject('/long');
  expect([JSON.parse(body).words === words, Number(headers['content-length'])]).toEqual([
    true,
    Buffer.byteLength(body),
  ]);
});
