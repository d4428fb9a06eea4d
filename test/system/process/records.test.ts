import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import {
  configFile,
  eventually,
  mountDisk,
  scratch,
  startCutpress,
} from '../../support/cutpress.js';
import { daysAhead, warningsOf } from '../../support/cutpress.js';
import { allCycles, FAST_PRESS, survivesKills } from '../../support/kills.js';
import { countOf, usedStore } from '../../support/stores.js';
import { lifetimeParts, pressIn, repairsZeroedPage } from './records.js';

test('every cycle shown is there, once, after each of five kills', () => survivesKills(5), 180_000);

test('on a full disk the machine works on, and its cycles are saved when there is room', async () => {
  const disk = scratch();
  mountDisk(disk, 'size=2m');
  const args = ['run', configFile(FAST_PRESS), '--port', '0', '--data', disk];
  const cutpress = await startCutpress(args);
  expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(3e6))).toThrow('ENOSPC');
  await cutpress.call('POST', '/sim/operator/on');
  await eventually(async () => expect((await cutpress.status()).parts).toBeGreaterThan(5));
  const { parts, warnings, state } = await cutpress.status();
  expect(state).toBe('running');
  expect(warnings.map(({ message }) => message)).toContainEqual(expect.stringContaining('is full'));
  expect(await allCycles(cutpress)).toEqual([]);

  rmSync(join(disk, 'filler'));
  await eventually(async () => expect((await cutpress.status()).warnings).toEqual([]));
  expect((await allCycles(cutpress)).length).toBeGreaterThanOrEqual(parts);
});

async function makeParts(cutpress, count) {
  const before = await lifetimeParts(cutpress);
  await cutpress.call('POST', '/sim/operator/on');
  await eventually(async () =>
    expect(await lifetimeParts(cutpress)).toBeGreaterThanOrEqual(before + count),
  );
  await cutpress.call('POST', '/commands/stop');
}

async function cutPower(cutpress) {
  process.kill(-cutpress.child.pid, 'SIGKILL');
  await cutpress.exited;
}

test('a job that was set on a full disk is a warning after the power cut, until one is entered', async () => {
  const { folder, start } = pressIn();
  mountDisk(folder, 'size=2m');
  const first = await start();
  await eventually(() => expect(existsSync(join(folder, 'press-simulated-state.json'))).toBe(true));
  await makeParts(first, 1);
  await sleep(1500);
  expect(() => writeFileSync(join(folder, 'filler'), Buffer.alloc(3e6))).toThrow('ENOSPC');
  expect((await first.call('PUT', '/job', { runTime: '2min' })).code).toBe(200);
  await eventually(async () => expect(await warningsOf(first)).toHaveProperty('state-failed'));
  await cutPower(first);

  const stillFull = await start();
  expect(await warningsOf(stillFull)).toHaveProperty('state-lost');
  await cutPower(stillFull);
  rmSync(join(folder, 'filler'));
  const last = await start();
  expect((await warningsOf(last))['state-lost']).toContain('could not be written');
  await last.call('PUT', '/job', { runTime: '2min' });
  await eventually(async () => expect(await warningsOf(last)).toEqual({}));
});

test('a date 450 days back deletes nothing, and is a warning', async () => {
  const { store, start } = pressIn();
  usedStore(store, { days: 399, cyclesADay: 20 });
  const cutpress = await start(daysAhead(-450));
  await makeParts(cutpress, 1);
  await cutpress.stop();
  const again = await start(daysAhead(-450));
  expect(await warningsOf(again)).toHaveProperty('clock-wrong');
  await again.stop();
  expect(countOf(store, 'cycles')).toBeGreaterThan(399 * 20);
  expect([countOf(store, 'stops'), countOf(store, 'faults')]).toEqual([400, 399]);
  expect(await warningsOf(await start())).toEqual({});
});

test('a -wal file that is lost in a power cut is a warning of what went', async () => {
  const { folder, store, start } = pressIn();
  const first = await start();
  await makeParts(first, 3);
  await first.stop();
  const second = await start();
  const kept = await lifetimeParts(second);
  await makeParts(second, 8);
  await second.call('PUT', '/recipes/Arandela', { runTime: '2min' });
  await sleep(1500);
  const lost = (await lifetimeParts(second)) - kept;
  expect(readFileSync(join(folder, 'press-simulated-state.json'), 'utf8')).toContain('recipeEdits');
  await cutPower(second);
  rmSync(`${store}-wal`);
  const { 'records-rolled-back': warning, ...others } = await warningsOf(await start());
  expect([warning, others]).toEqual([
    expect.stringMatching(`Lost: ${lost} parts; .*1 changes to recipes`),
    {},
  ]);
});

test('a zeroed page in a store of 80,000 cycles is repaired while the press works on', () =>
  repairsZeroedPage({ days: 10, cyclesADay: 8000 }));
