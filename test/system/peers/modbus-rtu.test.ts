import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, scratch } from '../../support/cutpress.js';
import {
  ALL_OFF,
  pressStart,
  rackIsLost,
  reset,
  runCutter,
  stackIsCut,
  startPeer,
  startRack,
  vacuumIsOn,
} from '../../support/modbus-rack.js';

/** A pty pair for an adapter and its cable. */
async function plugIn(folder = scratch()) {
  const [path, farEnd] = [join(folder, 'adapter'), join(folder, 'rack')];
  const { stop } = startPeer(
    'socat',
    [path, farEnd].map((link) => `pty,raw,echo=0,link=${link}`),
  );
  await eventually(() => expect(existsSync(path) && existsSync(farEnd)).toBe(true));
  const onConnect = [{ register: 3, value: 500 }];
  const device = { driver: 'modbus-rtu', path, baud: 115_200, timeout: '500ms', onConnect };
  return { folder, farEnd, device, unplug: stop };
}

test('the cutter cycles over RTU, and again after the rack and then its adapter go and return', async () => {
  const { folder, farEnd, device, unplug } = await plugIn();
  let rack = await startRack(2, farEnd);
  const cutpress = await runCutter(device);
  await pressStart(cutpress, rack);
  await stackIsCut(cutpress, rack, 2);
  const descriptors = () => readdirSync(`/proc/${cutpress.controlPid}/fd`).length;
  const held = descriptors();

  async function recovers(parts) {
    rack = await startRack(1, farEnd);
    await eventually(async () => expect(await reset(cutpress)).toBe(200));
    await pressStart(cutpress, rack);
    expect((await rack.tell('report')).registers[3]).toBe(500);
    await stackIsCut(cutpress, rack, parts);
  }

  await rack.stop();
  await rackIsLost(cutpress);
  await recovers(3);

  await unplug();
  await rack.stop();
  await rackIsLost(cutpress);
  await plugIn(folder);
  await recovers(4);

  expect(descriptors()).toBeLessThanOrEqual(held);
  expect(await cutpress.stop()).toBe(0);
}, 120_000);

test('the supervisor takes the port over from a killed control process, and drops the coils', async () => {
  const { farEnd, device } = await plugIn();
  const rack = await startRack(1, farEnd);
  const cutpress = await runCutter(device, { T33: '60s' });
  await pressStart(cutpress, rack);
  await vacuumIsOn(rack);
  process.kill(cutpress.controlPid, 'SIGKILL');
  await cutpress.exited;
  expect((await rack.tell('report')).coils).toEqual(ALL_OFF);
});
