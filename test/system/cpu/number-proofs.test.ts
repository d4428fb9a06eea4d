// What the proof may assume of comparisons, shown on a program that relies on each assumption.
import { expect, test } from 'vitest';
import { verified, withProgram } from '../../machines/described/commands.js';

/** Two outputs that a rule keeps apart, each of which follows a comparison. */
const apart = (first, second, keys = {}) =>
  verified({
    machine: {
      name: 'oven',
      inputs: { Heat: { kind: 'number', unit: '°C', ...keys } },
      outputs: { Heater: { while: first }, Fan: { while: second }, Belt: {} },
      job: { wanted: { default: '100 °C', min: 50, max: 200 } },
      cycle: [{ do: 'Belt', for: '1s' }],
      rules: [{ never: 'Heater and Fan' }],
    },
  });

test.each([
  ['Heat < 100', 'Heat >= 100', {}],
  ['Heat < wanted', 'Heat > wanted + 5', { hysteresis: 2 }],
  ['Heat < wanted', 'Heat > 200', {}],
  ['not Heat > 100', 'Heat > 150', { hysteresis: 2 }],
])('%s and %s are proven never to hold together, with %j', (first, second, keys) => {
  expect(apart(first, second, keys)).toMatch(/^Proven/m);
});

test.each([
  ['Heat <= 100', 'Heat >= 100', {}],
  ['Heat < wanted', 'Heat > 150', {}],
  ['Heat < 100', 'Heat > 101', { hysteresis: 5 }],
])('%s and %s may, with %j', (first, second, keys) => {
  const text = apart(first, second, keys);
  expect(text).not.toMatch(/^Proven/m);
  expect(text).toContain('never Heater and Fan');
});

test("a user's program that breaks a rule on a number gets a scenario with the value", () => {
  const machine = {
    name: 'tank',
    inputs: {
      Start: { kind: 'button', address: 'I0.0' },
      Stop: { kind: 'stop', address: 'I0.1' },
      Level: { kind: 'number', unit: 'mm' },
    },
    outputs: { Fill: { address: 'Q0.0' } },
    rules: [{ never: 'Fill and Level > 900' }],
  };
  const latch = 'NETWORK\nLD I0.0\nEU\nO Q0.0\nAN I0.1\nAN M31.0\n= Q0.0\n';
  expect(verified(withProgram(machine, latch))).toMatch(/set: \{.*Level: 901/);
});
