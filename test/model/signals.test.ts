import { expect, test } from 'vitest';
import { OutputSet, SignalSet } from '../../src/model/signals.js';
import { InputFilter } from '../../src/safety/input-filter.js';

const specs = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`X${at + 1}`, {}]));

test('a set refuses more signals than its bits can hold', () => {
  expect(() => new SignalSet(specs(31))).toThrow('31 signals are too many: a set holds 30.');
  expect(() => new OutputSet(specs(33))).toThrow('33 signals are too many: a set holds 32.');
});

test('the last signal of a full set has a bit of its own', () => {
  const outputs = new OutputSet(specs(32));
  expect(outputs.namesOf(outputs.bit('X32'))).toEqual(['X32']);

  const inputs = new SignalSet(specs(30));
  const filter = new InputFilter(inputs, 0, 0);
  const memory = filter.initial();
  filter.update(memory, 0, 0, 'idle');
  expect(inputs.namesOf(filter.update(memory, inputs.bit('X30'), 2, 'idle'))).toEqual(['X30']);
});
