import { expect, test } from 'vitest';
import { Comparators } from '../../src/safety/comparators.js';

const [A_IS_LOW, B_IS_HIGH, AXIS_IS_FAR] = [1, 2, 4];

function comparing() {
  const comparisons = [
    { name: 'a', number: 'A', operator: '<', target: { field: null, constant: 10 } },
    { name: 'b', number: 'B', operator: '>', target: { field: 'limit', constant: 0 } },
    { name: 'c', number: 'Axis', operator: '>', target: { field: null, constant: 10 } },
  ];
  const inputs = ['A', 'B'].map((name) => ({ name, hysteresis: 5 }));
  const numerics = { inputs, outputs: [], axes: [{ name: 'Axis' }], comparisons };
  const comparators = new Comparators(numerics, { limit: { kind: 'number' } }, 4);
  const memory = comparators.initial();
  const job = { limit: 10 };
  return {
    at: (nowMs, values, given = job) => comparators.update(memory, { values, job: given }, nowMs),
    zero: (values, number) => comparators.refresh(memory, { values, job }, [number]),
  };
}

test('a comparison is false while its number or its target is not known', () => {
  expect(comparing().at(0, [0, 20, 20])).toBe(A_IS_LOW | B_IS_HIGH | AXIS_IS_FAR);
  expect(comparing().at(0, [null, 20, null], null)).toBe(0);
});

test("a zero takes effect at once, and leaves other numbers' hysteresis and debounce alone", () => {
  const { at, zero } = comparing();
  at(0, [0, 20, 0]);
  expect(at(10, [12, 20, 20])).toBe(A_IS_LOW | B_IS_HIGH);
  zero([12, 8, 20], 'B');
  expect(at(12, [12, 8, 20])).toBe(A_IS_LOW);
  expect(at(14, [12, 8, 20])).toBe(A_IS_LOW | AXIS_IS_FAR);
});

test('a change that was being debounced at a zero must last its whole time again', () => {
  const { at, zero } = comparing();
  at(0, [50, 0, 0]);
  at(10, [50, 20, 0]);
  zero([50, 0, 0], 'B');
  expect([14, 18].map((nowMs) => at(nowMs, [50, 20, 0]))).toEqual([0, B_IS_HIGH]);
});
