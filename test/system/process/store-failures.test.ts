import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { WorkerClient } from '../../../src/runtime/records/store-client.js';
import { CLI, configFile, eventually, scratch, startCutpress } from '../../support/cutpress.js';
import { allCycles, FAST_PRESS, survivesKills } from '../../support/kills.js';

test('every cycle shown is there, once, after kill -9', () => survivesKills(1));

test('the machine works on while files cannot grow, and its cycles are saved when they can', async () => {
  const command = ['prlimit', '--fsize=8192:unlimited', process.execPath, CLI];
  const cutpress = await startCutpress(['run', configFile(FAST_PRESS), '--port', '0'], { command });
  await cutpress.call('POST', '/sim/operator/on');
  await eventually(async () => expect((await cutpress.status()).parts).toBeGreaterThan(1));
  const { parts, warnings } = await cutpress.status();
  expect(warnings).toContainEqual(expect.objectContaining({ code: 'records-failed' }));
  expect((await cutpress.call('GET', '/cycles')).code).toBe(503);

  execFileSync('prlimit', ['--fsize=unlimited', `--pid=${cutpress.child.pid}`]);
  await eventually(async () => expect((await cutpress.status()).warnings).toEqual([]));
  expect((await allCycles(cutpress)).length).toBeGreaterThanOrEqual(parts);
});

test('the last job is there after a restart', async () => {
  const args = ['run', configFile(FAST_PRESS), '--port', '0'];
  const first = await startCutpress(args);
  await first.call('PUT', '/job', { runTime: '2min' });
  expect(await first.stop()).toBe(0);
  const second = await startCutpress(args);
  await eventually(async () => expect((await second.status()).job).toEqual({ runTime: '2min' }));
});

test('a worker that dies is reported, and started again', async () => {
  const script = join(dirname(CLI), '../records/worker.js');
  const link = new WorkerClient(join(scratch(), 'test.db'), script);
  const question = { name: 'storeId', args: [] };
  const before = await link.ask(question);
  expect(before.type).toBe('value');
  await link['worker'].terminate();
  expect(await link.ask(question)).toMatchObject({ type: 'failure', kind: 'no-answer' });
  await eventually(async () => expect(await link.ask(question)).toEqual(before));
  await link.close();
});
