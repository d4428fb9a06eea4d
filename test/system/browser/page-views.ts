// What page-views.test.ts shares with its long form in test/release.
import { expect } from 'vitest';
import { MACHINES } from '../../../src/machines/index.js';
import { eventually } from '../../support/cutpress.js';
import { inspect, openPage, SCREENS, simulate } from './browser.js';
import { LARGE } from './own-machines.js';

const VIEWS = ['overview', 'logic', 'timing', 'history', 'maintenance'];
export const SUBJECTS = [
  ...MACHINES.map(({ name, plant }) => ({ name, config: { machine: name, ...plant.demo } })),
  { name: 'described', config: LARGE },
];

/** A machine that has made some parts, had a fault, and is at work again. */
async function withAPast(config) {
  const cutpress = await simulate({ ...config, job: { ...config.job, batch: 100 } });
  const reaches = (check) =>
    eventually(async () => expect(check(await cutpress.status())).toBe(true), 40_000);
  await cutpress.call('POST', '/sim/operator/on');
  await cutpress.call('POST', '/sim/speed', { speed: 20 });
  await reaches(({ parts }) => parts >= 5);
  await cutpress.call('POST', '/sim/inject/link-lost');
  await reaches(({ state }) => state === 'faulted');
  await cutpress.call('POST', '/sim/clear/link-lost');
  await eventually(async () =>
    expect((await cutpress.call('POST', '/commands/reset')).code).toBe(200),
  );
  await cutpress.call('POST', '/logbook', {
    part: 'motor',
    action: 'cleaned',
    remark: '<b>=1+1</b>',
  });
  await cutpress.call('POST', '/sim/operator/on');
  await reaches(({ parts }) => parts >= 8);
  await cutpress.call('POST', '/sim/speed', { speed: 1 });
  return cutpress;
}

/** Inspects every view on each screen, and then the page of a fault on the Pi's screen. */
export async function inspectViews({ name, config }, screens) {
  const cutpress = await withAPast(config);
  for (const screen of screens) {
    const { page } = await openPage(cutpress.url, SCREENS[screen]);
    for (const view of VIEWS) {
      await page.locator(`nav a[href="#${view}"]`).press('Enter');
      await page.locator('.workspace .card').first().waitFor();
      await inspect(page, `${name}-${screen}-${view}`);
    }
    await page.close();
  }
  await cutpress.call('POST', '/sim/inject/link-lost');
  const { page } = await openPage(cutpress.url, SCREENS.pi);
  await page.locator('.alarm').waitFor();
  await inspect(page, `${name}-pi-fault`);
}
