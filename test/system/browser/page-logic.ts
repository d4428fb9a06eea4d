// What page-logic.test.ts shares with its long form in test/release.
import { expect } from 'vitest';
import { eventually } from '../../support/cutpress.js';
import { inspect, openPage, SCREENS, simulate } from './browser.js';

export const demoOf = ({ name, plant }) => ({ machine: name, ...plant.demo });

export const show = (page, view) => page.locator(`nav a[href="#${view}"]`).click();

/** Whether the top left corner of the first match is inside its scrolling box. */
export const isInSight = (page, box, selector) =>
  page.locator(box).evaluate((element, wanted) => {
    const frame = element.getBoundingClientRect();
    const { x, y } = element.querySelector(wanted).getBoundingClientRect();
    return x >= frame.x && x < frame.right && y >= frame.y - 1 && y + 20 < frame.bottom;
  }, selector);
export const comesInSight = (page, box, selector) =>
  eventually(async () => expect(await isInSight(page, box, selector)).toBe(true), 15_000);

/** Leaves the simulation paused in that step, or just after it. */
export async function runTo(cutpress, step) {
  await cutpress.call('POST', '/sim/speed', { speed: 1 });
  await cutpress.call('POST', '/sim/operator/on');
  await eventually(async () => expect((await cutpress.status()).step).toBe(step), 40_000);
  await cutpress.call('POST', '/sim/speed', { speed: 0 });
}

/** On each screen, the statechart and the ladder must show what is active, and pass `inspect`. */
export async function inspectLogic(machine, screens) {
  const cutpress = await simulate(demoOf(machine));
  await runTo(cutpress, machine.name === 'cutter' ? 'cut' : 'stroking');
  for (const screen of screens) {
    const { page, button } = await openPage(cutpress.url, SCREENS[screen]);
    await show(page, 'logic');
    await comesInSight(page, '.canvas', '.leaf[aria-current=true]');
    const { states } = (await cutpress.call('GET', '/logic')).body;
    const marked = await page
      .locator('[data-state][aria-current=true]')
      .evaluateAll((all) => all.map(({ dataset }) => dataset.state));
    expect(marked.length).toBeGreaterThan(2);
    expect(states).toEqual(expect.arrayContaining(marked));
    await inspect(page, `${machine.name}-${screen}-states`);

    await button(/^(Fit|Ajustar)$/).click();
    await comesInSight(page, '.canvas', '.leaf[aria-current=true]');
    expect(await page.locator('.canvas').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(
      0,
    );
    await page.locator('.statechart summary').click();
    await inspect(page, `${machine.name}-${screen}-fit`);

    if (screen !== 'desktop') await button(/^(Ladder|Escalera)$/).click();
    await comesInSight(page, '.networks', '[aria-current=true]');
    await inspect(page, `${machine.name}-${screen}-ladder`);

    await show(page, 'timing');
    await button(/^(Measure|Medir)$/).click();
    await inspect(page, `${machine.name}-${screen}-cursors`);
    await page.close();
  }
}
