import { expect, test } from 'vitest';
import { chart } from '../../../src/machines/press/statechart.js';

test.each([
  [{ Power: true, SelManual: true }, ['LampManual']],
  [{ Power: true, SelAuto: true }, ['LampAuto']],
  [{ Power: false, SelManual: true, SelAuto: true }, []],
])('with %j the lamps are %j', (inputs, lamps) => {
  expect(chart.conditionalOutputs({ inputs })).toEqual(lamps);
});

test('the two timers of a run, which have no setting to name them, say which half they are', () => {
  const { T38, T39 } = chart.timers;
  expect(`${T38.about.en} / ${T38.about.es}`).toMatch(/^first half.* \/ primera mitad/);
  expect(`${T39.about.en} / ${T39.about.es}`).toMatch(/^second half.* \/ segunda mitad/);
});
