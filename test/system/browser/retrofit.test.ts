import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import {
  configFile,
  eventually,
  isAlive,
  ROOT,
  scratch,
  startCutpress,
} from '../../support/cutpress.js';
import { startPymodbus } from '../../support/modbus-rack.js';
import { inspect, openPage, SCREENS, useChromium } from './browser.js';

useChromium();

const FOLDER = join(ROOT, 'config/machines');
const SHIPPED = parse(readFileSync(join(FOLDER, 'riveter.yaml'), 'utf8'));
const RIVETER = { ...SHIPPED, ladder: SHIPPED.ladder.map((name) => join(FOLDER, name)) };
const [START, STOP, DOWN] = [0, 1, 2];
const COILS = ['Clamp', 'Ram', 'Worn'];

/** Down follows the ram's coil, and Stop is a normally closed contact. */
async function onARack(config) {
  const rack = await startPymodbus('loops.py', [JSON.stringify([[DOWN, 1, true]])]);
  const file = configFile({
    ...config,
    watchdog: '1500ms',
    devices: { rack: { driver: 'modbus-tcp', host: '127.0.0.1', port: rack.port, timeout: '2s' } },
    signals: {
      Start: { device: 'rack', input: START },
      Stop: { device: 'rack', input: STOP, invert: true },
      Down: { device: 'rack', input: DOWN },
      ...Object.fromEntries(COILS.map((name, coil) => [name, { device: 'rack', coil }])),
    },
  });
  /** Holds inputs, and gives every state that the coils have been in. */
  const hold = async (levels = {}) => {
    const states = await rack.tell(JSON.stringify(levels));
    return states.map((state) => state.map((coil) => COILS[coil]).join(' '));
  };
  await hold({ [STOP]: true });
  const data = scratch();
  const start = async () => {
    const cutpress = await startCutpress(['run', file, '--port', '0', '--data', data]);
    const shows = (wanted) =>
      eventually(async () => expect(await cutpress.status()).toMatchObject(wanted));
    const press = async () => {
      await hold({ [START]: false });
      await shows({ state: 'idle', inputs: { Start: false, Stop: false } });
      await hold({ [START]: true });
      await shows({ state: 'running' });
    };
    const values = async () => (await cutpress.call('GET', '/logic')).body.values;
    return { ...cutpress, shows, press, values };
  };
  return { hold, start, data };
}

test('an SCR program with its symbols and data block runs on pymodbus, and keeps its count through kill -9', async () => {
  const { hold, start, data } = await onARack(RIVETER);
  let cutpress = await start();
  const savedCount = () =>
    JSON.parse(readFileSync(join(data, 'riveter-state.json'), 'utf8')).memory.VB203.value;

  for (const [rivets, victims] of [
    [2, 'both'],
    [4, 'control'],
    [6, 'supervisor'],
  ]) {
    for (const parts of [1, 2]) {
      await cutpress.press();
      await cutpress.shows({ parts, state: 'idle', fault: null });
    }
    expect((await hold()).slice(-5)).toEqual(['', 'Clamp', 'Clamp Ram', 'Clamp', '']);
    await eventually(() => expect(savedCount()).toBe(rivets));
    const { child, controlPid } = cutpress;
    process.kill(
      { both: -child.pid, control: controlPid, supervisor: child.pid }[victims],
      'SIGKILL',
    );
    await eventually(() => expect([child.pid, controlPid].filter(isAlive)).toEqual([]));

    // Start is still held.
    const { length } = await hold();
    cutpress = await start();
    await cutpress.shows({ inputs: { Start: true }, state: 'idle' });
    expect(await cutpress.values()).toMatchObject({ VD200: rivets, VW100: 5, 'S0.0': 1 });
    expect(await hold()).toHaveLength(length);
  }

  await hold({ [DOWN]: false });
  await cutpress.press();
  await cutpress.shows({ outputs: { Ram: true } });
  await hold({ [STOP]: false });
  await cutpress.shows({ state: 'idle', lastStop: 'Stop pressed', fault: null });
  await eventually(async () => expect((await hold()).at(-1)).toBe(''));
  expect((await cutpress.values()).VD200).toBe(6);
}, 120_000);

test('a program that waits in a loop is a fault with its coils off, and cutpress goes on answering', async () => {
  const ladder = join(scratch(), 'waits.awl');
  writeFileSync(ladder, 'LD I0.0\nO Q0.0\nA I0.1\n= Q0.0\nNetwork\nLBL 0\nLD I0.2\nJMP 0\n');
  const { hold, start } = await onARack({ machine: RIVETER.machine, ladder });
  const cutpress = await start();
  await cutpress.press();
  await hold({ [START]: false, [DOWN]: true });
  await cutpress.shows({
    fault: { code: 'ladder-loop', cause: expect.stringContaining('waits.awl:8') },
  });
  await eventually(async () => expect(await hold()).toEqual(['', 'Clamp', '']));

  const { count } = (await cutpress.status()).scan;
  await eventually(async () =>
    expect((await cutpress.status()).scan.count).toBeGreaterThan(count + 500),
  );
  await hold({ [DOWN]: false });
  await cutpress.shows({ inputs: { Down: false }, fault: { code: 'ladder-loop' } });
  expect((await cutpress.call('POST', '/commands/reset')).code).toBe(200);
  await cutpress.press();
  expect(await cutpress.stop()).toBe(0);
});

test('the page shows the active segment with power, the others without, and the numbers', async () => {
  const { hold, start } = await onARack(RIVETER);
  const cutpress = await start();
  const { page } = await openPage(cutpress.url, SCREENS.desktop);
  await page.getByRole('link', { name: 'Logic' }).click();
  const network = (number) => page.locator('.network').nth(number - 1);
  const hasPower = (number, wanted) =>
    eventually(async () =>
      expect((await network(number).locator('.powered').count()) > 0).toBe(wanted),
    );

  await Promise.all([hasPower(3, true), hasPower(6, false), hasPower(9, false)]);
  await hold({ [DOWN]: false });
  await cutpress.press();
  await Promise.all([hasPower(3, false), hasPower(9, true)]);
  await network(9).getByText('OUT VD200 Rivets = 0').waitFor();
  await network(9).scrollIntoViewIfNeeded();
  await inspect(page, 'riveter-logic');
  await hold({ [DOWN]: null });
  await network(9).getByText('OUT VD200 Rivets = 1').waitFor();
  await page.getByText('IN1, OUT AC0 = 45000').first().waitFor();
});
