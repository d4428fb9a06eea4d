import { expect, test } from 'vitest';
import { duration, lastDays, localised } from '../../src/page/locale.js';
import { ticksUpTo } from '../../src/page/history/scale.js';

test('An axis ends at the first round number that holds its highest value', () => {
  expect(ticksUpTo(0)).toEqual([0, 1]);
  expect(ticksUpTo(2.4)).toEqual([0, 1, 2, 3]);
  expect(ticksUpTo(40)).toEqual([0, 10, 20, 30, 40]);
  expect(ticksUpTo(2100)).toEqual([0, 1000, 2000, 3000]);
});

test('A duration that rounds up carries into the next unit', () => {
  expect([0, 59_600, 3_599_600].map(duration)).toEqual(['0 s', '1 min 0 s', '1 h 0 min']);
});

test('A period of days includes today, also across a change of the clocks', () => {
  expect(lastDays(7, '2026-04-02')).toEqual({ from: '2026-03-27', to: '2026-04-02' });
});

test.each([
  ['2488.14 kgf, 0.5 %, en 1.5s.', '2488,14 kgf, 0,5 %, en 1,5s.'],
  ['Escriba 1.5 o 1500.', 'Escriba 1,5 o 1500.'],
  ['I0.1, V8020.0, 192.168.1.20:502, 20.19.1', 'I0.1, V8020.0, 192.168.1.20:502, 20.19.1'],
  ['"2.5" en /dev/usb-1.2', '"2.5" en /dev/usb-1.2'],
])('With a decimal comma, %s is shown as %s', (sent, shown) => {
  expect([localised(sent, ','), localised(sent, '.')]).toEqual([shown, sent]);
});
