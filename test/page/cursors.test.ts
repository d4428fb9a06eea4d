import { expect, test } from 'vitest';
import { afterKey, placed, snapped } from '../../src/page/timing/cursors.js';

const visible = { fromMs: 0, toMs: 2000 };
const edges = [500, 540, 1500];

test('a pick snaps to the nearest edge within reach, and never leaves the trace', () => {
  const picks = [530, 1000, -30].map((ms) => snapped(ms, 50, edges, visible));
  expect(picks).toEqual([540, 1000, 0]);
});

test('a third pick moves the nearer cursor', () => {
  expect([100, 900, 700].reduce(placed, [])).toEqual([100, 700]);
  expect(placed([100, 900], 300)).toEqual([300, 900]);
});

test('keys nudge a cursor or take it to the next edge, and Tab is left alone', () => {
  const keys = ['ArrowLeft', 'ArrowRight', 'ArrowDown', 'ArrowUp', 'End', 'Tab'];
  const after = keys.map((key) => afterKey(key, 540, edges, visible));
  expect(after).toEqual([530, 550, 500, 1500, 2000, undefined]);
  expect(afterKey('ArrowRight', 1995, edges, visible)).toBe(2000);
});
