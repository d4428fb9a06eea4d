import { once } from 'node:events';
import { createServer } from 'node:net';
import { fastify } from 'fastify';
import { expect, onTestFinished, test, vi } from 'vitest';
import { text } from '../../../src/model/text.js';
import { listen } from '../../../src/runtime/http/server.js';
import { keepListening, RETRY_MS } from '../../../src/runtime/supervisor/listening.js';

function wired(attempt) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const proxy = { config: { wiring: {} }, warn: vi.fn() };
  return keepListening(proxy, { code: 'c', name: text('It', 'Eso'), listen: attempt });
}

test('a try that never ends, such as the look-up of a name, does not hold up the machine', async () => {
  const started = vi.fn();
  void wired(() => new Promise(() => undefined)).then(started);
  await vi.advanceTimersByTimeAsync(1000);
  expect(started).toHaveBeenCalled();
});

test('the tries go on until it is closed', async () => {
  const attempt = vi.fn().mockRejectedValue(new Error('no'));
  const listening = await wired(attempt);
  await vi.advanceTimersByTimeAsync(100 * RETRY_MS);
  await listening.close();
  await vi.advanceTimersByTimeAsync(100 * RETRY_MS);
  expect(attempt).toHaveBeenCalledTimes(101);
});

test('failed tries leave nothing behind on the server', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  onTestFinished(() => void other.close());
  const app = fastify();
  const fail = () => expect(listen(app, '127.0.0.1', other.address().port)).rejects.toThrow('use');
  const listeners = () => ['error', 'listening'].map((name) => app.server.listenerCount(name));
  await fail();
  const before = listeners();
  for (let tries = 0; tries < 3; tries++) await fail();
  expect(listeners()).toEqual(before);
});
