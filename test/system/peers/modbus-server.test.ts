import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { freePort, pressConfig, workingPress } from '../../runtime/integrations/working-press.js';
import { eventually, runCutpress } from '../../support/cutpress.js';

test('mbpoll reads the map of a working press, and cannot write to it', async () => {
  const port = await freePort();
  const press = await workingPress(pressConfig({ modbusServer: { port } }));
  const mbpoll = (options, ...values) =>
    spawnSync('mbpoll', [...`-1 -0 -o 10 -p ${port} ${options} 127.0.0.1`.split(' '), ...values], {
      encoding: 'utf8',
    });
  const read = (options) =>
    [...mbpoll(options).stdout.matchAll(/^\[\d+]:\s+(-?\d+)/gm)].map(([, value]) => Number(value));

  await eventually(() => expect(read('-t 3:int -B -r 10')[0]).toBeGreaterThan(0));
  expect(read('-t 3 -r 0 -c 3')).toEqual([1, 1, 1]);
  expect(read('-t 4 -r 4 -c 2')).toEqual([2, 0]);
  // Power, EStop, SelManual, SelAuto.
  expect(read('-t 1 -r 0 -c 4')).toEqual([1, 0, 0, 1]);
  const [parts] = read('-t 4:int -B -r 8');
  expect(parts).toBeGreaterThan(0);
  expect((await press.status()).parts).toBeGreaterThanOrEqual(parts);
  const [beat] = read('-t 3 -r 7');
  await eventually(() => expect(read('-t 3 -r 7')[0]).toBeGreaterThan(beat));

  expect(mbpoll('-t 4 -r 2', '0').stderr).toContain('Illegal function');
  expect(mbpoll('-t 0 -r 0', '1').stderr).toContain('Illegal function');

  const second = runCutpress(['run', pressConfig({ modbusServer: { port } }), '--simulate'], {
    timeout: 20_000,
  });
  expect(second.stderr).toMatch(/^Port \d+ is already in use.*modbusServer.port.\n$/);
  expect(second.status).toBe(1);
});
