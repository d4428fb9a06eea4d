import { expect, test } from 'vitest';
import { machineNamed } from '../../../src/machines/index.js';
import { eventually } from '../../support/cutpress.js';
import { inspect, openPage, SCREENS, simulate, useChromium } from './browser.js';
import { comesInSight, demoOf, inspectLogic, isInSight, runTo, show } from './page-logic.js';

useChromium();

const CUTTER = demoOf(machineNamed('cutter'));

test('the press has its active state in sight on the desktop', { timeout: 180_000 }, () =>
  inspectLogic(machineNamed('press'), ['desktop']),
);

test('ELK is fetched only once the diagram is shown, and both drawings change language', async () => {
  const cutpress = await simulate({ ...CUTTER, logic: 'ladder' });
  const { page, button, sees } = await openPage(cutpress.url, SCREENS.pi);
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  await show(page, 'logic');
  await sees(/^Segmento 1 /);
  await page.waitForTimeout(500);
  expect(fetched.join()).not.toMatch(/engine|elk/);
  await button('Estados').tap();
  await sees('lista para cortar');
  expect(fetched.join()).toMatch(/engine/);
  await button('English').tap();
  await sees('ready to cut');
  await button('Ladder').tap();
  await sees(/^Network 1 /);
});

test('the ladder follows the active network, but not in a search or when told not to', async () => {
  const cutpress = await simulate(CUTTER);
  const { page, sees } = await openPage(cutpress.url);
  const scrolled = () => page.locator('.networks').evaluate((box) => box.scrollTop);
  const search = page.getByLabel('Search the ladder');
  await show(page, 'logic');
  await search.fill('q0.3');
  await sees(/^Matches: [1-9]\d* of \d+$/);
  const count = await page.locator('.network:visible').count();
  await sees(`Matches: ${count} of`);
  expect(count).toBeLessThan(await page.locator('.network').count());
  await runTo(cutpress, 'grip');
  await page
    .locator('.network[aria-current=true]', { hasText: 'Q0.2' })
    .waitFor({ state: 'attached' });
  expect(await scrolled()).toBe(0);

  await page.getByLabel('Follow the active network').uncheck();
  await search.fill('');
  await page.waitForTimeout(1000);
  expect(await isInSight(page, '.networks', '[aria-current=true]')).toBe(false);
  await page.getByLabel('Follow the active network').check();
  await comesInSight(page, '.networks', '[aria-current=true]');
});

test('two taps near edges measure a timer, live and in a recorded fault', async () => {
  const cutpress = await simulate(CUTTER);
  await runTo(cutpress, 'lift');
  const { page, button, sees } = await openPage(cutpress.url, SCREENS.pi);
  const between = async () =>
    parseFloat((await page.locator('[data-between]').innerText()).replace(',', '.'));
  const measureGrip = async () => {
    const grip = page.locator('[data-stay=grip]').last();
    expect(await grip.innerText()).toBe('succionar');
    await grip.scrollIntoViewIfNeeded();
    const { x, y, width } = await grip.boundingBox();
    await page.touchscreen.tap(x + 5, y + 10);
    await sees('Toque otra vez');
    await page.touchscreen.tap(x + width - 5, y + 10);
    expect(await between()).toBeCloseTo(2, 1);
  };
  await show(page, 'timing');
  await measureGrip();
  expect(await button('Congelar').getAttribute('aria-pressed')).toBe('true');
  expect(await page.locator('.waves').innerText()).not.toMatch(/^(ON|off)$/m);
  await page.getByRole('slider', { name: 'Cursor B' }).press('ArrowLeft');
  await eventually(async () => expect(await between()).toBeLessThan(1.99));
  await button('Congelar').tap();
  await page.locator('.cursor').first().waitFor({ state: 'detached' });

  await cutpress.call('POST', '/sim/speed', { speed: 1 });
  await cutpress.call('POST', '/sim/inject/link-lost');
  await page.locator('.timing option').nth(1).waitFor({ state: 'attached' });
  await page.locator('.timing select').selectOption({ index: 1 });
  await sees('Grabación:');
  await measureGrip();
  await inspect(page, 'cutter-pi-recorded');
});
