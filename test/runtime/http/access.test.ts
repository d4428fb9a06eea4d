import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { tokenOf } from '../../../src/config/services.js';
import { MAX_STREAMS } from '../../../src/runtime/http/status-routes.js';
import { MAX_BODY_BYTES } from '../../../src/runtime/http/request.js';
import { listen } from '../../../src/runtime/http/server.js';
import { eventually, scratch } from '../../support/cutpress.js';
import { simulatedServer, CUTTER } from '../../support/machine-proxy.js';

const token = 'correct-horse-battery';
const bearer = (given) => ({ authorization: `Bearer ${given}` });
const serve = (http) => simulatedServer({ ...CUTTER, http });

describe('start-up', () => {
  const tokenFor = (http, environment = {}) =>
    tokenOf(configFrom({ ...CUTTER, http }).http, environment);

  test.each(['127.0.0.1', '127.8.0.1', '::1', 'localhost'])('%s needs no token', (host) => {
    expect(tokenFor({ host })).toBeNull();
  });

  test.each([{ host: '0.0.0.0' }, { host: '::' }, { host: '127.example' }, { protectReads: true }])(
    '%j is refused without one',
    (http) => expect(() => tokenFor(http)).toThrow(/needs a token/),
  );

  test('the token comes from the environment, a file or the configuration, in that order', () => {
    const tokenFile = join(scratch(), 'token');
    writeFileSync(tokenFile, `\ufeff${token}-file\r\n`);
    expect(tokenFor({ token, tokenFile }, { CUTPRESS_TOKEN: `${token}-env` })).toBe(`${token}-env`);
    expect(tokenFor({ token, tokenFile })).toBe(`${token}-file`);
    expect(tokenFor({ token })).toBe(token);
  });

  test.each(['hunter2', 1234567890123456])('a bad token is refused without being quoted', (bad) => {
    expect(() => tokenFor({ token: bad })).toThrow(/token/);
    expect(() => tokenFor({ token: bad })).not.toThrow(String(bad));
  });
});

test('with a token, every write needs it and reads do not', async () => {
  const { call } = await serve({ token });
  const { paths } = (await call('GET', '/openapi.json')).body;
  const writes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods)
      .filter((method) => method !== 'get')
      .map((method) => [method, path]),
  );
  expect(writes.length).toBeGreaterThan(10);
  for (const [method, path] of writes) {
    expect((await call(method, path)).code, path).toBe(401);
    expect((await call(method, path, undefined, bearer(`${token}x`))).code, path).toBe(401);
  }
  expect((await call('POST', '/commands/stop', undefined, bearer(token))).code).toBe(200);
});

test('/access says whether a token is right, and refuses nobody', async () => {
  const { call } = await serve({ token, protectReads: true });
  const answers = [];
  for (const headers of [bearer(token), bearer(`${token}x`), {}])
    answers.push((await call('GET', '/access', undefined, headers)).body.mayCommand);
  expect(answers).toEqual([true, false, false]);
  expect((await (await serve({})).call('GET', '/access')).body).toEqual({ mayCommand: true });
});

test('protectReads puts all but /health behind it', async () => {
  const { call } = await serve({ token, protectReads: true });
  for (const path of ['/status', '/events', '/sim'])
    expect((await call('GET', path)).code).toBe(401);
  expect((await call('GET', '/status', undefined, bearer(token))).code).toBe(200);
  expect((await call('GET', '/health')).code).not.toBe(401);
});

test.each([
  [403, { origin: 'https://other.example' }],
  [403, { origin: 'null' }],
  [403, { host: 'localhost:8080', origin: 'http://localhost:3000' }],
  [403, { host: 'other.example:8080', origin: 'http://other.example:8080' }],
  [403, { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' }],
  [
    200,
    { host: 'localhost:8080', origin: 'http://localhost:8080', 'sec-fetch-site': 'same-origin' },
  ],
  [200, { host: '192.168.1.20:8080' }],
  [200, { host: '[::1]:8080' }],
  [200, { host: 'Cutter.Workshop.example' }],
])('reads and commands get %i with %j', async (code, headers) => {
  const { call } = await serve({ hostnames: ['cutter.workshop.example'] });
  expect((await call('GET', '/status', undefined, headers)).code).toBe(code);
  expect((await call('POST', '/commands/stop', undefined, headers)).code).toBe(code);
});

test('past the limits on size and rate requests are refused, but never a stop', async () => {
  const { call, press } = await serve({ rateLimit: 5 });
  const tooLarge = await call('PUT', '/job', { sheetMm: 'x'.repeat(MAX_BODY_BYTES) });
  expect(tooLarge).toEqual({ code: 413, body: { error: expect.stringMatching(/16384 bytes/) } });
  const flood = (method, path) => Promise.all(Array.from({ length: 30 }, () => call(method, path)));
  expect((await flood('GET', '/status')).at(-1).body.error).toMatch(/5 requests a second/);
  press('Start');
  for (const { body } of await flood('POST', '/commands/stop')) expect(body.state).toBe('idle');
});

describe('event streams', () => {
  async function openStream(url) {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    socket.on('error', () => undefined).write('GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n');
    const [head] = await once(socket, 'data');
    return { socket: socket.pause(), code: Number(String(head).split(' ')[1]) };
  }

  test('one past the limit is refused, and a stop still gets through', async () => {
    const { app } = await serve({});
    const url = await listen(app, '127.0.0.1', 0);
    for (let open = 0; open < MAX_STREAMS; open++) expect((await openStream(url)).code).toBe(200);
    expect((await openStream(url)).code).toBe(429);
    expect((await fetch(`${url}/commands/stop`, { method: 'POST' })).status).toBe(200);
  });

  test('a client that stops reading is dropped before much is held for it', async () => {
    const { app, proxy } = await serve({});
    const accepted = once(app.server, 'connection');
    await openStream(await listen(app, '127.0.0.1', 0));
    const [socket] = await accepted;
    let mostHeld = 0;
    for (let sent = 0; !socket.destroyed && sent < 100_000; sent++) {
      proxy.emit('status', true);
      mostHeld = Math.max(mostHeld, socket.writableLength);
      await new Promise((resolve) => setImmediate(resolve));
    }
    await eventually(() => expect(socket.destroyed).toBe(true));
    expect(mostHeld).toBeLessThan(70_000);
  });
});
