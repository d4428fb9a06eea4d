import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { maintenanceRoutes } from '../../../src/runtime/http/maintenance-routes.js';
import { dateAfter, dateOf } from '../../../src/runtime/records/calendar.js';
import { scratch } from '../../support/cutpress.js';
import { simulatedRecords, localClient } from '../../support/records.js';
import { simulatedServer } from '../../support/machine-proxy.js';

async function served() {
  const fixture = await simulatedServer({ machine: 'press' });
  const file = join(scratch(), 'test.db');
  maintenanceRoutes(fixture.app, fixture.proxy, await simulatedRecords(fixture.proxy, file));
  const get = async (url) => (await fixture.call('GET', url)).body;
  const log = (entry, query = '') => fixture.call('POST', `/logbook${query}`, entry);
  const task = async (id) => (await get('/maintenance')).items.find((item) => item.id === id);
  return { ...fixture, file, get, log, task };
}

test.each([
  ['2024-12-28', { days: 7 }, '2025-01-04'],
  ['2024-01-31', { months: 1 }, '2024-02-29'],
  ['2024-11-30', { months: 3 }, '2025-02-28'],
  ['2024-02-29', { months: 12 }, '2025-02-28'],
  ['2024-03-15', { months: 6 }, '2024-09-15'],
])('work done on %s with an interval of %o is due on %s', (date, interval, dueOn) => {
  expect(dateAfter(date, interval)).toBe(dueOn);
});

test('a task never done counts from the making of the store, and is due on the day', async () => {
  const { task, get, log } = await served();
  const { dueOn, ...rest } = await task('belts');
  expect(rest).toMatchObject({ lastDone: null, isDue: false, part: 'belts' });
  expect((await get('/maintenance?lang=es')).items[1].part).toBe('correas');
  const justNow = Date.now() - 60_000;
  expect([justNow, Date.now()].map((t) => dateAfter(dateOf(t), { days: 7 }))).toContain(dueOn);

  vi.setSystemTime(`${dueOn}T00:30`);
  onTestFinished(() => void vi.useRealTimers());
  expect((await task('belts')).isDue).toBe(true);
  await log({ task: 'belts', action: 'adjusted' });
  expect(await task('belts')).toMatchObject({ lastDone: dueOn, isDue: false });
  expect((await task('motor')).isDue).toBe(true);
});

test('the latest date satisfies a task, in whatever order the work was written', async () => {
  const { log, task } = await served();
  const { body } = await log({ task: 'gears', action: 'greased', date: '2024-08-31' }, '?lang=es');
  await log({ task: 'gears', action: 'greased', date: '2023-01-01' });
  await log({ part: 'gears', action: 'inspected' });
  expect(body.part).toBe('engranajes');
  expect(await task('gears')).toMatchObject({ lastDone: '2024-08-31', dueOn: '2025-02-28' });
});

test('remarks are committed before the reply, and come back exactly, page by page', async () => {
  const { log, get, file, app } = await served();
  const remarks = ['=1+1', '<b>', "'); DROP TABLE logbook; --", ' ñ "a",\n\0🔧 ', '007'];
  for (const remark of remarks) await log({ part: 'die', action: 'cleaned', remark });
  const reader = localClient(file);
  expect((await reader.ask({ name: 'logbook', args: [10] })).value).toHaveLength(5);
  await reader.close();

  const first = await get('/logbook?limit=3');
  const last = await get(`/logbook?limit=2&cursor=${first.next}`);
  expect([...first.items, ...last.items].map(({ remark }) => remark)).toEqual(remarks.toReversed());
  expect(last.next).toBeNull();
  expect((await app.inject('/logbook.csv')).body).toContain(",die,cleaned,,'=1+1\r\n");
});

test.each([
  [{ date: '2025-02-30' }, /real date/],
  [{ date: '9999-01-01' }, /after today/],
  [{ task: 'polish' }, /Accepted: motor, belts/],
  [{ action: 'kicked' }, /Accepted: cleaned/],
  [{ part: undefined }, /name the part/],
  [{ part: ' ' }, /name the part/],
  [{ part: 'x'.repeat(101) }, /limit of 100/],
  [{ remark: 'x'.repeat(2001) }, /limit of 2000/],
  [{ remark: '\ud800' }, /Unicode/],
  [{ remarks: 'typo' }, /remarks/],
])('bad entry %# is refused with %s', async (mistake, words) => {
  const { log, get } = await served();
  const { code, body } = await log({ part: 'die', action: 'cleaned', ...mistake });
  expect([code, body.error]).toEqual([400, expect.stringMatching(words)]);
  expect((await get('/logbook')).items).toEqual([]);
});
