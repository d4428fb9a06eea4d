import fc from 'fast-check';
import { stringify } from 'yaml';
import { expect, test } from 'vitest';
import { configFrom, loadConfig } from '../../../src/config/load.js';
import { UserError } from '../../../src/model/errors.js';
import { machineOf } from '../../../src/machines/index.js';
import { prove } from '../../../src/verify/prove.js';
import { file } from '../../config/files.js';
import { runnerOf } from '../../support/runner.js';
import { descriptions, equipped } from '../../machines/described/random.js';

/** RUNS=20 tries twenty times as many. */
const SCALE = Number(process.env.RUNS ?? 1);
const forAll = (runs, check, ...more) => forAllOf(descriptions, runs, check, ...more);
const forAllOf = (machines, runs, check, ...more) =>
  fc.assert(fc.property(machines, ...more, check), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: runs * SCALE,
  });

/** Ladder and statechart run side by side, so a difference between them is a fault. */
function atRest(machine) {
  const sim = runnerOf({ machine, logic: 'both', job: { batch: 1 } });
  return sim.wait(100);
}

const hands = (machine, level) =>
  Object.fromEntries(machine.start.buttons.map((button) => [button, level]));

/** One press, held until the machine is still again. */
function work(sim, machine) {
  sim.set(hands(machine, true)).wait(20);
  sim.runner.until(() => sim.status.state !== 'running', 60_000);
  return sim.set(hands(machine, false)).wait(60);
}

function homed(sim, machine) {
  if (sim.status.waitingFor.includes('Start to home')) work(sim, machine);
  return sim;
}

test('a press makes one part, and leaves all at home and off', () => {
  forAll(25, (machine) => {
    const sim = work(homed(atRest(machine), machine), machine).wait(200);
    expect(sim.status).toMatchObject({ fault: null, parts: 1, waitingFor: ['Start'] });
    expect(sim.on).toBe('');
    expect(Math.max(...Object.values(sim.plant))).toBe(0);
  });
});

test('whichever way the choices go, a press makes one part, and the pump stays on', () => {
  const check = (machine, [Big, Red]) => {
    const sim = atRest(machine).set({ Big, Red });
    if (machine.ready) sim.press(machine.ready);
    work(homed(sim, machine), machine).wait(200);
    expect(sim.status).toMatchObject({
      fault: null,
      parts: 1,
      ready: true,
      outputs: { Pump: true },
    });
    expect(Math.max(...Object.values(sim.plant))).toBe(0);
  };
  forAllOf(equipped, 15, check, fc.tuple(fc.boolean(), fc.boolean()));
});

test.each([
  ['plain', descriptions, 8],
  ['equipped', equipped, 4],
])('the exported ladder of a %s machine is proven equal to the statechart', (_, machines, runs) => {
  forAllOf(machines, runs, (machine) => {
    const { program } = configFrom({ machine, logic: 'both' });
    expect(prove(machineOf(program), program)).toMatchObject({ verdict: 'proven' });
  });
});

test('a stop in any step, and homing, lead to a good cycle', () => {
  const check = (machine, intoMs) => {
    for (const step of Object.keys(atRest(machine).runner.controller.machine.steps).slice(1, -1)) {
      const sim = homed(atRest(machine), machine).set(hands(machine, true)).until({ step });
      sim.runner.until(() => sim.status.step !== step, intoMs);
      const { parts } = sim.set({ Stop: true }).wait(4).status;
      expect(sim.on).toBe('');
      sim.set({ Stop: false, ...hands(machine, false) }).wait(300);
      expect(homed(sim, machine).status).toMatchObject({ parts, waitingFor: ['Start'] });
      expect(work(sim, machine).status).toMatchObject({ fault: null, parts: parts + 1 });
    }
  };
  forAll(4, check, fc.nat(120));
});

test('a sensor stuck either way ends in a named fault or a refused start', () => {
  forAll(5, (machine) => {
    const { description, faults } = atRest(machine).runner.controller.machine;
    const ofEnds = description.inputs.filter(({ kind }) => kind === 'end').map(({ name }) => name);
    const isProbed = description.steps.some(({ until }) => until === 'Touch');
    for (const sensor of [...ofEnds, ...(isProbed ? ['Touch'] : [])]) {
      for (const level of [false, true]) {
        const sim = homed(atRest(machine), machine).stick({ [sensor]: level });
        work(sim.wait(50), machine);
        expect(sim.status.parts, `${sensor} ${level}`).toBe(0);
        expect(Object.keys(faults)).toContain(sim.fault);
        expect(sim.status.fault.cause.en).toContain(sensor);
      }
    }
  });
});

const JUNK = [null, 0, -1, true, '', 'A+', 'Z+', '(A+', 'a1 and', '!a1', '1h', 'constructor', []];

function places(data, path = []) {
  if (typeof data !== 'object' || data === null) return [path];
  return [path, ...Object.keys(data).flatMap((key) => places(data[key], [...path, key]))];
}

test('a damaged description is read whole or refused with its line', () => {
  const damage = fc.record({
    at: fc.nat(),
    value: fc.oneof(fc.constantFrom(...JUNK), fc.jsonValue({ maxDepth: 2 })),
    key: fc.option(
      fc.constantFrom(
        'repeat',
        'if',
        'else',
        'while',
        'do',
        'A',
        'Stop',
        'a0',
        'toString',
        '7',
        'x y',
      ),
    ),
  });
  let refused = 0;
  const check = (valid, { at, value, key }) => {
    const config = { machine: structuredClone(valid) };
    const all = places(config.machine, ['machine']);
    const path = all[at % all.length];
    const [parent, last] = [path.slice(0, -1).reduce((one, k) => one[k], config), path.at(-1)];
    if (key === null) parent[last] = value;
    else if (delete parent[last] && !Array.isArray(parent)) parent[key] = value;
    try {
      runnerOf({ machine: 'cutter' }, loadConfig(file(stringify(config))).program);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      for (const line of error.message.split('\n')) expect(line).toMatch(/a\.yaml:\d+: .*\.$/);
      refused++;
    }
  };
  forAllOf(fc.oneof(descriptions, equipped), 100, check, damage);
  expect(refused).toBeGreaterThan(70);
});
