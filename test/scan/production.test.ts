import { expect, test } from 'vitest';
import { countOf, follow, setCount } from '../../src/scan/production.js';

/** A batch of three, of which two are made, on a machine that has made ten parts in all. */
function batch() {
  const production = { progress: { running: false, parts: 10 }, batchFrom: 8 };
  const scan = { inputs: {}, setup: { job: { batch: 3 } } };
  const countAfter = (change, mode = 'auto') => {
    const tracker = { follow: (progress) => Object.assign(progress, change) };
    follow(production, { tracker, stopReason: () => 'Stop pressed' }, scan, {}, false, null);
    return countOf(production, mode);
  };
  return { production, countAfter };
}

function finishedBatch() {
  const one = batch();
  expect(
    [{ running: true }, { running: false, parts: 11 }].map((to) => one.countAfter(to)),
  ).toEqual([2, 3]);
  return one;
}

test('a run in Auto after a finished batch counts the next from nothing', () => {
  const { countAfter } = finishedBatch();
  expect(countAfter({ running: true })).toBe(0);
  expect(countAfter({ running: false, parts: 12 })).toBe(1);
});

test.each([
  ['in Manual', { running: true }, 'manual'],
  ['that only sets the machine', { running: true, isSetting: true }, 'auto'],
])('a run %s leaves the finished count showing until it makes a part', (_, run, mode) => {
  const { countAfter } = finishedBatch();
  countAfter({ running: true }, mode);
  expect([countAfter(run, mode), countAfter({ running: false, isSetting: false })]).toEqual([3, 3]);
  expect(countAfter({ running: true, parts: 12 }, mode)).toBe(1);
});

test('a new job forgets the finished count', () => {
  const { production, countAfter } = finishedBatch();
  countAfter({ running: true });
  countAfter({ running: false });
  setCount(production, 0);
  expect(countAfter({})).toBe(0);
});
