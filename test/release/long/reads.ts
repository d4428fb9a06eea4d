// What reads.test.ts shares with its long form in test/release.
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { eventually, scratch, startCutpress } from '../../support/cutpress.js';
import {
  LARGE_MACHINE,
  largestProgram,
  largestRecording,
  largestStore,
} from '../../support/largest.js';
import { BY_SHIFT, crowd, LONGEST, routesOf, SHIFTS } from '../../support/readers.js';
import { wiredRack } from '../../support/wired.js';

/**
 * Checks that no crowd of readers causes a fault while an output is on, with the largest program,
 * store and recording allowed. Each route is read by a crowd on its own, and then all are read at once.
 */
export async function survivesCrowds() {
  const data = scratch();
  largestStore(join(data, 'old.db'), 1);
  largestRecording(join(data, 'old-recordings'), 1);
  // The watchdog is the default, and there is no limit on the rate.
  const config = { watchdog: '300ms', http: { rateLimit: 0 }, shifts: SHIFTS, data };
  const { file, set, until, on } = await wiredRack(
    { machine: LARGE_MACHINE, ladder: largestProgram(scratch(), 1), ...config },
    { inverted: ['Stop'] },
  );
  const cutpress = await startCutpress(['run', file, '--port', '0']);
  await sleep(500);
  set({ Start: true });
  await until('Motor');
  const expectRunning = async (after) => {
    const { state, fault } = await cutpress.status();
    expect({ state, fault, on: on() }, after).toEqual({
      state: 'running',
      fault: null,
      on: 'Motor',
    });
  };

  const routes = [...(await routesOf(cutpress.url, 'large')), ...LONGEST];
  expect(routes.length).toBeGreaterThan(35);
  for (const route of routes) {
    // Recordings are opened one after another, so a crowd only makes the queue longer.
    const clients = route.startsWith('/recordings/') ? 4 : 64;
    const statuses = Object.keys((await crowd(cutpress.url, clients, 500, [route]))[route]);
    expect(
      statuses.filter((status) => status !== '429'),
      route,
    ).toEqual(['200']);
    await expectRunning(route);
  }
  const together = await crowd(cutpress.url, 2, 5000, [...routes, BY_SHIFT]);
  expect(Object.keys(together[BY_SHIFT])).toEqual(['200']);
  await expectRunning('all at once');

  // One connection can carry thousands of requests before any is answered.
  const socket = connect(Number(new URL(cutpress.url).port), '127.0.0.1').on('error', () => {});
  socket.resume().write('GET /machine HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(20_000));
  await sleep(3000);
  socket.destroy();
  await eventually(() => expectRunning('a burst on one connection'));

  // Stop is exempt from the limits on requests.
  await crowd(cutpress.url, 500, 2000, ['POST /commands/stop', 'POST /commands/reset']);
  expect([on(), (await cutpress.call('GET', '/faults')).body.items[0].id]).toEqual(['', 400]);
}
