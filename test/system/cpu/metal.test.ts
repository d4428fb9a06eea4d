// Random machines are worked, stopped and homed at random instants. The oracle sees only the
// simulated cylinders and the outputs, and may find no broken rule that `check` did not warn of.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { UserError } from '../../../src/model/errors.js';
import { Random } from '../../campaign/random.js';
import { runnerOf } from '../../support/runner.js';
import { MetalOracle } from '../../machines/described/metal-oracle.js';
import { descriptions, equipped } from '../../machines/described/random.js';

/** RUNS=20 tries twenty times as many. */
const RUNS = 100 * Number(process.env.RUNS ?? 1);
const UPSETS = 14;

function isValid(machine) {
  try {
    return Boolean(configFrom({ machine }));
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** Adds a few random rules that the cycle does not plainly break. */
function withRules(machine, random) {
  const cylinders = Object.entries(machine.cylinders);
  const sensors = cylinders.flatMap(([name, { home, out }]) => [
    ...(home ? [] : [`${name.toLowerCase()}0`]),
    ...(out ? [] : [`${name.toLowerCase()}1`]),
  ]);
  const coils = cylinders.flatMap(([name, { valve }]) =>
    valve === 'monostable' ? `Y${name}` : [`Y${name}1`, `Y${name}0`],
  );
  const moves = cylinders.flatMap(([name]) => [`${name}+`, `${name}-`]);
  const either = (names) => `${random.pick(['', 'not '])}${random.pick(names)}`;
  const condition = () => either([...sensors, ...sensors, 'Motor']);
  const rules = [];
  for (let tries = 0; tries < 8; tries++) {
    const rule = random.chance(0.4)
      ? { start: random.pick([...moves, ...moves, 'Motor+', 'Motor-']), onlyIf: condition() }
      : {
          never: `${random.pick([...coils, 'Motor', 'not Motor', `not ${random.pick(coils)}`])} and ${condition()}`,
        };
    if (isValid({ ...machine, rules: [rule] })) rules.push(rule);
  }
  return { ...machine, rules };
}

/** Returns each rule that the metal broke, and whether `check` had warned of it. */
function work(machine, random) {
  const sim = runnerOf({ machine, debounce: '0ms' }).wait(100);
  const oracle = new MetalOracle(machine, sim.runner.simulator);
  const hands = (level) => Object.fromEntries(machine.start.buttons.map((name) => [name, level]));
  const { jogMoves } = sim.runner.controller.machine;
  const upsets = [
    () => sim.press('Stop', 2),
    () => sim.command('stop'),
    () => sim.inject('link-lost').wait(10).clear('link-lost'),
    () => sim.runner.restart(),
    () => sim,
    () => sim.set(hands(false)).wait(500),
  ];
  for (let count = 0; count < UPSETS; count++) {
    if (machine.inputs.Manual) sim.set({ Manual: random.chance(0.4) });
    if (machine.inputs.Big) sim.set({ Big: random.chance(0.5), Red: random.chance(0.5) });
    if (machine.inputs.Key) sim.set({ Key: count > UPSETS / 2 });
    sim
      .wait(random.pick([60, 60, 200]))
      .command('reset')
      .wait(4);
    if (machine.ready) sim.press(machine.ready, 10);
    if (sim.status.mode === 'setup') sim.jog(random.pick(jogMoves).name).wait(4);
    sim.set(hands(true)).wait(random.between(2, random.pick([150, 700])));
    if (sim.status.mode !== 'setup' || random.chance(0.2)) random.pick(upsets)();
    sim.wait(10).set(hands(false));
  }
  sim.wait(200);
  const { machine: built, setup } = sim.runner.controller;
  const warnings = built.advice(setup).join('\n');
  return [...oracle.broken].map((rule) => ({ rule, isWarned: warnings.includes(rule) }));
}

test(
  'whatever the cylinders and outputs break, check has warned of',
  { timeout: 3_600_000 },
  () => {
    const warned = [];
    const holds = (given, seed) => {
      const random = new Random(seed);
      const machine = withRules(given, random);
      const broken = work(machine, random);
      expect(
        broken.filter(({ isWarned }) => !isWarned),
        JSON.stringify(machine),
      ).toEqual([]);
      warned.push(...broken.map(({ rule }) => rule));
    };
    const seed = Number(process.env.SEED ?? 1);
    fc.assert(fc.property(fc.oneof(descriptions, equipped), fc.nat(), holds), {
      seed,
      numRuns: RUNS,
      endOnFailure: true,
    });
    // The oracle does see rules of each kind broken.
    for (const kind of [/starts only if/, /^"never/, /letting go/])
      expect(warned).toContainEqual(expect.stringMatching(kind));
  },
);

const LIFT = {
  name: 'lift',
  inputs: { Go: 'button', Manual: 'manual', Touch: { simulated: 'Probe' } },
  cylinders: Object.fromEntries(
    ['A', 'B'].map((name) => [name, { valve: 'bistable', travel: '100ms' }]),
  ),
  outputs: { Probe: {} },
  start: { buttons: ['Go'] },
  cycle: [{ probe: { do: 'Probe', until: 'Touch' } }, 'A+ B+ B- A-'],
};

test('the oracle sees a wrong homing order, and an output that stays on in Manual', () => {
  const sim = runnerOf({ machine: { ...LIFT, home: 'A- B-' } }).wait(100);
  const oracle = new MetalOracle(LIFT, sim.runner.simulator);
  sim.press('Go', 20).until({ YB1: true }).wait(50).press('Stop').wait(200).press('Go').wait(500);
  expect([...oracle.broken]).toEqual(['no one homing order']);
  sim.set({ Manual: true }).stick({ Probe: true }).press('Go').wait(1000);
  expect([...oracle.broken].at(-1)).toBe('Probe stays on');
});
