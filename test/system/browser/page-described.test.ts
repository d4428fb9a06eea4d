import { expect, test } from 'vitest';
import { configFile, eventually, startCutpress } from '../../support/cutpress.js';
import { startPymodbus } from '../../support/modbus-rack.js';
import { inspect, openPage, SCREENS, simulate, useChromium } from './browser.js';
import { BENDER, LARGE, mixer } from './own-machines.js';

useChromium();

async function openDescribed(url, options = {}) {
  const opened = await openPage(url, options);
  const { page } = opened;
  const reads = (selector, words) =>
    eventually(async () => expect(await page.locator(selector).innerText()).toMatch(words));
  return {
    ...opened,
    reads,
    stepIs: (name) => page.locator(`[data-step="${name}"][aria-current]`).waitFor(),
    isLit: (name) => page.locator(`[data-mark=${name}].on`).waitFor(),
    isDrawn: (name, percent) =>
      page.getByRole('img', { name: `${name}: ${percent} % out` }).waitFor(),
  };
}

test('a described machine is worked: a cycle, a stop and homing, and a fault', async () => {
  const cutpress = await simulate(BENDER);
  const { page, button, control, sees, partsAre, reads, stepIs, isLit, isDrawn } =
    await openDescribed(cutpress.url);
  const pressBoth = async (when) => {
    await sees(when);
    await control('both-hands').click();
  };
  await reads('[data-missing]', /Part: a blank is in place/);
  expect(await button('Load').count()).toBe(0);
  expect(await page.getByLabel('Dwell').getAttribute('placeholder')).toBe('1s');
  await control('Part').click();

  // No job is entered, and a stuck switch holds the cycle in its second step.
  await page.getByLabel('Signal', { exact: true }).selectOption('Pressure');
  await button('Stuck off').click();
  await sees('Press Left and Right together.');
  await page.keyboard.down('a');
  await page.keyboard.down('l');
  await stepIs('bend');
  await page.keyboard.up('a');
  await page.keyboard.up('l');
  await reads('[data-missing]', /^Waits for Pressure$/);
  await reads('[data-rounds]', 'round 1 of 2');
  await reads('.awaited .met', 'b1');
  await Promise.all([isDrawn('B', 100), isLit('b1'), isLit('YB')]);
  await inspect(page, 'bender-waiting');
  await button(/Clear: Pressure/).click();
  await reads('[data-rounds]', 'round 2 of 2');
  await partsAre(1);

  await page.getByLabel('Dwell').fill('30 s');
  await page.getByLabel('Hits').fill('5');
  await button('Set job').click();
  await eventually(async () =>
    expect((await cutpress.status()).job).toEqual({ dwell: '30s', hits: 5 }),
  );
  await pressBoth('Press Left and Right together.');
  await stepIs('hold');
  await reads('[data-rounds]', 'round 1 of 5');
  await control('Stop').click();
  await stepIs('idle');
  // The spring brings the punch home, and the clamp stays where its valve left it.
  await Promise.all([isDrawn('B', 0), isDrawn('A', 100)]);
  await control('Stop').click();
  await button('0.1×').click();
  await sees('to bring the cylinders home');
  await control('both-hands').hover();
  await page.mouse.down();
  await stepIs('homing A-');
  await page.mouse.up();
  await button('1×').click();
  await sees('Last stop: brought home.');

  await button('No compressed air').click();
  await pressBoth('Press Left and Right together.');
  await sees('cylinder A (clamp) was not out within 1.3s: a1 never came on');
  await sees('Check the air pressure, valve YA1/YA0');
  await inspect(page, 'bender-fault');
  await button(/Clear: no compressed air/).click();
  await button('Reset').click();
  await sees('to bring the cylinders home');

  await page.getByRole('link', { name: 'History' }).click();
  await sees('A-late · clamp');
  await page.getByRole('link', { name: 'Maintenance' }).click();
  const row = page.getByRole('listitem').filter({ hasText: 'A (clamp), going out' });
  const toLearn = async () =>
    (await cutpress.call('GET', '/wear')).body.items.map((item) => item.cyclesToLearn);
  const [learning, ...others] = await toLearn();
  await row.getByRole('button', { name: 'Relearn' }).click();
  await row.getByRole('button', { name: 'Confirm' }).click();
  await eventually(async () => expect(await toLearn()).toEqual([learning + 1, ...others]));
  await page.getByRole('link', { name: 'Logic' }).click();
  await stepIs('idle');
  await page.locator('.network[data-powered=true]').first().waitFor();
}, 120_000);

test('on a phone the chart follows a hundred steps, and the page stays where it is', async () => {
  const cutpress = await simulate(LARGE);
  const { page, sees } = await openDescribed(cutpress.url, SCREENS.phone);
  await sees('Línea de <b>montaje</b> y prensado');
  await sees('<img src=x> punzón');
  expect(await page.locator('[data-cylinder]').count()).toBe(10);
  const view = () =>
    page.evaluate(() => {
      const sheet = document.querySelector('.sheet');
      const [box, step] = [sheet, sheet.querySelector('[aria-current]')].map((one) =>
        one.getBoundingClientRect(),
      );
      const isInSight = box.top <= step.top && step.bottom <= box.bottom + 1;
      return { scrollY, isInSight, chartAt: sheet.scrollTop };
    });
  const pausedPast = async (step) => {
    await cutpress.call('POST', '/sim/speed', { speed: 3 });
    await eventually(async () =>
      expect((await cutpress.status()).grafcet.step).toBeGreaterThan(step),
    );
    await cutpress.call('POST', '/sim/speed', { speed: 0 });
    await sees(`Step ${(await cutpress.status()).grafcet.step}:`);
  };
  await cutpress.call('POST', '/sim/press/Start');
  await pausedPast(30);
  await eventually(async () => expect(await view()).toMatchObject({ scrollY: 0, isInSight: true }));

  // A touch holds the chart still for a while.
  await page.locator('.sheet').tap();
  const fingering = setInterval(() => void page.dispatchEvent('.sheet', 'touchmove'), 500);
  await page.waitForTimeout(500);
  const { chartAt } = await view();
  await pausedPast(60).finally(() => clearInterval(fingering));
  expect(await view()).toEqual({ scrollY: 0, isInSight: false, chartAt });
  await eventually(async () => expect(await view()).toMatchObject({ scrollY: 0, isInSight: true }));

  await page.getByRole('link', { name: 'Timing' }).tap();
  await eventually(async () => expect(await page.locator('[data-wave]').count()).toBe(60));
  await page.getByLabel('Only signals that change').tap();
  await page.locator('[data-wave=Stop]').waitFor({ state: 'detached' });
  await page.locator('[data-wave=c1]').waitFor();
}, 120_000);

test('a ladder that is waiting is not shown as stopped, and can be told to finish', async () => {
  const { url } = await simulate(mixer());
  const { page, button, control, sees, reads, isLit } = await openDescribed(url, SCREENS.desktop);
  await sees('Press Start.');
  await control('Start').click();
  await isLit('Pump');
  await control('Level').click();
  await reads('.state', 'May move');
  await reads('[data-why]', /^Not stopped. The program is waiting/);
  expect(await button('Finish').isEnabled()).toBe(true);
  await inspect(page, 'mixer-paused');
  await button('Stop').click();
  await reads('.state', 'Stopped');

  await page.getByRole('link', { name: 'Logic' }).click();
  await page.locator('.network[data-powered=true]').first().waitFor();
  expect(await page.getByText(/statechart|grafcet/i).count()).toBe(0);
  await inspect(page, 'mixer-logic');
});

test('on real I/O a piston travels by the clock, and arrives only with its sensor', async () => {
  const rack = await startPymodbus('loops.py', ['[[2, 0, false]]']);
  const terminal = (address) => ({ device: 'rack', ...address });
  const file = configFile({
    machine: {
      name: 'ram',
      cylinders: { A: { travel: '500ms', limit: '60s' } },
      cycle: ['A+', { for: '30s' }, 'A-'],
    },
    watchdog: '1500ms',
    devices: { rack: { driver: 'modbus-tcp', host: '127.0.0.1', port: rack.port, timeout: '2s' } },
    signals: {
      ...Object.fromEntries(
        ['Start', 'Stop', 'a0', 'a1'].map((name, input) => [name, terminal({ input })]),
      ),
      YA: terminal({ coil: 0 }),
    },
  });
  const { url } = await startCutpress(['run', file, '--port', '0']);
  const { sees, reads, stepIs, isDrawn } = await openDescribed(url);
  await Promise.all([sees('Press Start.'), isDrawn('A', 0)]);
  await rack.tell('{"0": true}');
  await isDrawn('A', 90);
  await reads('[data-missing]', /^Waits for a1/);
  await rack.tell('{"3": true}');
  await Promise.all([isDrawn('A', 100), stepIs('step2')]);
});
