import { copyFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, ROOT, scratch, startCutpress } from '../../support/cutpress.js';
import { inspect, openPage, SCREENS, useChromium } from './browser.js';

useChromium();

const example = (name) => join(ROOT, `config/machines/${name}.yaml`);
const run = (name) => startCutpress(['run', example(name), '--port', '0', '--data', scratch()]);

test('the sorter is worked from the page, and its choice is drawn side by side', async () => {
  const { page, control, sees } = await openPage((await run('sorter')).url);
  const step = (name) => page.locator(`[data-step=${name}]`);
  const [push, pass] = await Promise.all(
    ['push', 'pass'].map((name) => step(name).locator('.box').boundingBox()),
  );
  expect([push.y === pass.y, push.x < pass.x]).toEqual([true, true]);

  await sees('Press Start.');
  await control('Start').click();
  await page.locator('[data-step=pass][aria-current]').waitFor();
  await control('Metal').click();
  await page.locator('[data-step=push][aria-current]').waitFor();
  await control('BinFull').click();
  await sees('Nothing starts while the alarm bin-full lasts.');
  await sees('The metal bin is full. Empty it, and press Start.');
  expect(Number(await page.locator('[data-figure=parts]').innerText())).toBeGreaterThan(1);
  await inspect(page, 'sorter');
}, 60_000);

test('the hydraulic press is made ready, worked, tripped and jogged, in Spanish by touch', async () => {
  const cutpress = await run('hydraulic-press');
  const { page, button, control, sees, partsAre } = await openPage(cutpress.url, SCREENS.pi);
  const holdUntil = async (wanted) => {
    for (const key of 'al') await page.keyboard.down(key);
    await eventually(async () => expect(await cutpress.status()).toMatchObject(wanted));
    for (const key of 'al') await page.keyboard.up(key);
  };
  await sees('Pulse PumpOn para dejar lista la máquina.');
  await control('PumpOn').tap();
  await sees('Activo hasta una parada: Pump.');
  await holdUntil({ step: 'hold' });
  await partsAre(1);
  await page.locator('.state.ready').waitFor();

  await control('Overload').tap();
  await sees('Saltó el térmico de la bomba.');
  await page.locator('[data-mark=Red].on').waitFor();
  await control('Overload').tap();
  await eventually(async () => expect((await cutpress.status()).alarms).toEqual([]));
  await button('Rearmar').tap();

  await control('Key').tap();
  await button('R + Sacar').tap();
  await sees('Una regla impide este movimiento: R+ solo empieza si c1.');
  expect((await button('R + Sacar').boundingBox()).height).toBeGreaterThanOrEqual(56);
  await inspect(page, 'hydraulic-press-setup', false);
  await control('PumpOn').tap();
  await button('C + Sacar').tap();
  await page.getByRole('button', { name: 'C + Sacar', pressed: true }).waitFor();
  await sees('Mantenga pulsado Left y Right para mover.');
  await holdUntil({ inputs: { c1: true }, state: 'idle' });
  expect(await cutpress.status()).toMatchObject({ outputs: { YC1: true }, parts: 1, fault: null });

  await page.getByRole('link', { name: 'Historial' }).tap();
  await sees(/overload/);
}, 90_000);

test('a demo follows its file, and keeps the last good machine through a mistake', async () => {
  const path = join(scratch(), 'mine.yaml');
  copyFileSync(example('stamp'), path);
  const good = readFileSync(path, 'utf8');
  const demo = await startCutpress(['demo', path, '--port', '0']);
  const { page, sees } = await openPage(demo.url, { expected: /Failed to load resource/ });
  await page.locator('[data-step=step3]').waitFor();

  writeFileSync(path, good.replace('A+ B+', 'A+ <b>Z+'));
  await sees(/mine\.yaml:\d+: machine\.cycle: "<" is out of place/);
  expect(await page.locator('[data-step=step3]').isVisible()).toBe(true);
  await inspect(page, 'demo-mistake');

  // Many editors save by replacing the file.
  writeFileSync(`${path}.new`, good.replace('A+ B+', 'A+ 1s (B+ B-)x2 B+'));
  renameSync(`${path}.new`, path);
  await page.locator('[data-step=step6][aria-current]').waitFor();
  expect(await page.locator('.mistakes').count()).toBe(0);
  expect(await demo.stop()).toBe(0);
}, 60_000);

test('the transducer press shows its pressure beside the target, and traces it', async () => {
  const cutpress = await run('transducer-press');
  const { page, control, sees, partsAre } = await openPage(cutpress.url);
  const pressure = page.locator('[data-number=Pressure]');
  await sees('Press PumpOn');
  await control('PumpOn').click();
  await sees('Press Left and Right together.');
  for (const key of 'al') await page.keyboard.down(key);
  await pressure.getByText('of 180 bar').waitFor();
  await pressure.getByText(/^18\d(\.\d+)? bar$/).waitFor();
  for (const key of 'al') await page.keyboard.up(key);
  await partsAre(1);

  await page.getByRole('slider', { name: /Pressure/ }).fill('42');
  await pressure.getByText('42 bar of 180 bar').waitFor();
  await inspect(page, 'transducer-press');
  await cutpress.call('POST', '/sim/inject/Pressure-range');
  await sees('Pressure reads outside its range');
  expect(await page.locator('[data-number=Pressure][data-suspect] .reading').innerText()).toBe('?');

  await page.getByRole('link', { name: 'Timing' }).click();
  await page.getByRole('img', { name: /^Pressure: 0 to 18\d/ }).waitFor();
  await inspect(page, 'transducer-press-timing');
}, 60_000);

test('a length is typed with its unit, kept in a recipe and cut, in Spanish by touch', async () => {
  const cutpress = await run('cut-to-length');
  const { page, button, control, partsAre } = await openPage(cutpress.url, SCREENS.pi);
  await page.locator('input[name=length]').tap();
  const keypad = page.getByRole('group', { name: 'Teclado' });
  for (const key of '75,5') await keypad.getByRole('button', { name: key, exact: true }).tap();
  await keypad.getByText('mm').waitFor();
  await inspect(page, 'cut-to-length-keypad', false);
  await button('Listo').tap();
  await button('Aplicar').tap();
  await eventually(async () => expect((await cutpress.status()).job).toEqual({ length: 75.5 }));
  await cutpress.call('PUT', '/recipes/short', { length: '75.5 mm' });
  expect(JSON.stringify((await cutpress.call('GET', '/recipes')).body)).toContain('"length":75.5');

  await control('Start').tap();
  await page.locator('[data-number=Fed]').getByText('de 75,5 mm').waitFor();
  await partsAre(1);
  await inspect(page, 'cut-to-length-pi', false);
}, 60_000);
