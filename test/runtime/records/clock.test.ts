import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { builtTime } from '../../../src/config/package.js';
import { maintenanceRoutes } from '../../../src/runtime/http/maintenance-routes.js';
import { dateOf } from '../../../src/runtime/records/calendar.js';
import { noteWrongStart } from '../../../src/runtime/records/clock.js';
import { openDatabase } from '../../../src/runtime/records/store.js';
import { scratch } from '../../support/cutpress.js';
import { simulatedRecords, cycleAt } from '../../support/records.js';
import { expectSpanish, warningOf } from '../../support/spanish.js';
import { simulatedServer } from '../../support/machine-proxy.js';
import { countOf, DAY_MS, usedStore } from '../../support/stores.js';

/** Late enough that going back by years does not pass the build, which has a check of its own. */
const TODAY = Date.parse('2040-06-01T12:00Z');
const newFile = () => join(scratch(), 'test.db');
const counts = (file) => ['cycles', 'stops', 'faults'].map((table) => countOf(file, table));

async function runAt(time, file, overrides = {}) {
  vi.setSystemTime(time);
  onTestFinished(() => void vi.useRealTimers());
  const fixture = await simulatedServer({ machine: 'press' }, overrides);
  const records = await simulatedRecords(fixture.proxy, file);
  maintenanceRoutes(fixture.app, fixture.proxy, records);
  const housekeeping = async () => {
    await vi.waitUntil(() => !records['expiring'], { interval: 1 });
    await records.expire();
  };
  return {
    ...fixture,
    records,
    warning: () => warningOf(fixture.proxy, 'clock-wrong'),
    tasks: async () => (await fixture.call('GET', '/maintenance')).body.items,
    async workAt(when) {
      vi.setSystemTime(when);
      records.enter(cycleAt(when));
      records.enter({ type: 'stop', time: when, reason: 'batch done' });
      await records.flush();
      await housekeeping();
    },
  };
}

test.each([
  ['900 days of use and a date 450 days back', 450, 1e6],
  ['a store at its cap and a date 30 days back', 30, 100],
])('%s lose nothing, whether or not the date is suspect', async (_, daysBack, keep) => {
  const file = usedStore(newFile(), { days: 900, cyclesADay: 5, endTime: TODAY, keep });
  const run = await runAt(TODAY, file, { retention: { days: 400, cycles: keep } });
  await run.workAt(TODAY);
  const before = counts(file);
  expect([before[0], run.warning()]).toEqual([Math.min(keep, 2001), undefined]);

  const wrong = TODAY - daysBack * DAY_MS;
  await run.workAt(wrong);
  expectSpanish(run.warning(), 'su último registro, 2040-06-01');
  await run.records.ask('expire', 400, keep, wrong);
  const added = [1, 1, 0];
  expect(counts(file)).toEqual(before.map((count, at) => Math.min(keep, count + added[at])));

  await run.workAt(TODAY);
  expect(run.warning()).toBeUndefined();
});

test('nothing is deleted by age while the date is suspect, and deleting goes on after', async () => {
  const file = usedStore(newFile(), { days: 30, cyclesADay: 1, endTime: TODAY });
  const run = await runAt(TODAY - 5 * DAY_MS, file, { retention: { days: 10, cycles: 1e6 } });
  await run.workAt(TODAY - 5 * DAY_MS);
  expect(countOf(file, 'cycles')).toBe(31);
  await run.workAt(TODAY);
  expect(countOf(file, 'cycles')).toBe(12);
});

test('a date that is set back in mid-run is noticed with the next status', async () => {
  const run = await runAt(TODAY, newFile());
  await run.workAt(TODAY);
  vi.setSystemTime(TODAY - DAY_MS);
  run.wait(10);
  await expect.poll(run.warning).toBeDefined();
});

test('one day dated ten years ahead is suspect for days, and not for ten years', async () => {
  const file = newFile();
  const run = await runAt(TODAY, file, { retention: { days: 2, cycles: 1e6 } });
  await run.workAt(TODAY + 3650 * DAY_MS);
  const suspected = [];
  for (let day = 0; day < 6; day++) {
    await run.workAt(TODAY + day * DAY_MS);
    suspected.push(run.warning() !== undefined);
  }
  expect(suspected).toEqual([true, true, true, false, false, false]);
  expect((await run.records.ask('cyclesAfter', 0, 9)).map(({ id }) => id)).toEqual([1, 5, 6, 7]);
  await run.workAt(TODAY + 3 * DAY_MS);
  expect(run.warning()).toBeDefined();
});

test.each([
  ['1970', 0],
  ["the card's own date, months before the build", builtTime() - 200 * DAY_MS],
])('a first boot in %s is suspect, and makes no maintenance overdue', async (_, bootTime) => {
  const file = newFile();
  // SQLite dates a new store by the system's clock, which a test cannot set.
  const db = openDatabase(file);
  db.exec(`UPDATE keyValues SET json = '${bootTime}' WHERE key = 'createdTime'`);
  noteWrongStart(db, builtTime());
  db.close();
  const run = await runAt(bootTime + 1000, file);
  await run.workAt(bootTime + 1000);
  expectSpanish(run.warning(), 'anterior a la de cutpress');
  await run.call('POST', '/logbook', { task: 'belts', action: 'adjusted' });
  expect((await run.tasks())[1].lastDone).toBe(dateOf(bootTime + 1000));

  await run.workAt(TODAY);
  expect([run.warning(), (await run.tasks()).filter(({ isDue }) => isDue)]).toEqual([
    undefined,
    [],
  ]);
  await run.workAt(TODAY + 8 * DAY_MS);
  const due = (await run.tasks()).filter(({ isDue }) => isDue);
  expect(due.map(({ id }) => id)).toEqual(['motor', 'belts']);
});

test("an earlier release's store that was made in 1970 counts from its first true day", async () => {
  const file = usedStore(newFile(), { days: 3, cyclesADay: 1, endTime: TODAY });
  new Database(file).exec(`UPDATE keyValues SET json = '0' WHERE key = 'createdTime'`).close();
  const [motor] = await (await runAt(TODAY, file)).tasks();
  expect(motor).toMatchObject({ dueOn: dateOf(TODAY + 4 * DAY_MS), isDue: false });
});

test('a logbook entry dated ten years ahead does not silence its task', async () => {
  const run = await runAt(TODAY, newFile());
  const log = () => run.call('POST', '/logbook', { task: 'belts', action: 'adjusted' });
  await log();
  vi.setSystemTime(TODAY + 3650 * DAY_MS);
  await log();
  vi.setSystemTime(TODAY + 8 * DAY_MS);
  expect((await run.tasks())[1]).toMatchObject({ lastDone: dateOf(TODAY), isDue: true });
});
