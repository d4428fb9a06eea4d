import { expect, test } from 'vitest';
import { programOf } from '../../src/model/program.js';
import { inPositionOf } from '../../src/model/numerics.js';
import { createController } from '../../src/scan/controller.js';
import { NumberScan } from '../../src/scan/number-scan.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { LINE } from '../machines/described/machines.js';
import { described } from '../safety/machine-kinds.js';

const JOB = { length: 80, depth: 20, target: 80 };
/** No number and no drive has been read yet. */
const UNREAD = { inputs: 0, stale: 0, live: 0, fault: null };
const RESTING = { positionMm: 0, isAtRest: true, isInPosition: true, isHomed: true };

function line() {
  const machine = described(LINE);
  const { numerics, outputs } = machine;
  const numbers = new NumberScan(machine, numerics, 0);
  const memory = numbers.initial();
  /** Begins the first step whose actions pass `isWanted`, with these outputs on. */
  const begin = (isWanted, on, sample) => {
    const at = numerics.actions.findIndex((actions) => actions && isWanted(actions));
    const run = { at, running: true, isReady: true, beginsNumericStep: true };
    numbers.act(memory, run, outputs.bits(on), sample, JOB);
  };
  return { numbers, memory, begin, sense: (sample) => numbers.sense(memory, sample, JOB, 0) };
}

test('at power-up nothing is set, and the memory comes whole out of a recording', () => {
  const { memory } = line();
  expect(memory.setpoints).toStrictEqual({ values: [0], targets: [null, null] });
  expect(memory.positioners[0]).toMatchObject({ target: null, wasOn: false });
  expect(JSON.parse(JSON.stringify(memory))).toStrictEqual(memory);
});

test('a number or a drive that has not been read has no value, and is given no target', () => {
  const { memory, begin, sense } = line();
  expect(sense(UNREAD).values).toEqual([null, null, 0, null, null]);
  begin(({ zeroes }) => zeroes.includes('Fed'), ['Feed'], UNREAD);
  begin(({ move }) => move?.axis === 'Roll', ['Roll'], UNREAD);
  expect([memory.origins, memory.setpoints.targets]).toEqual([
    [0, 0],
    [null, null],
  ]);
});

test('homing waits for its drive, and has no distance', () => {
  const { memory, begin } = line();
  begin(({ move }) => move?.kind === 'home', ['Gauge'], UNREAD);
  expect(memory.positioners.map(({ pending }) => pending?.kind)).toEqual([undefined, 'home']);
  expect(memory.positioners[1].pending).not.toHaveProperty('mm');
});

test('an axis with no target is not in position, whatever its drive says', () => {
  const { numbers, begin, sense } = line();
  const sample = { ...UNREAD, drives: [RESTING, RESTING] };
  const isInPosition = () => (sense(sample), numbers.withDerived({})[inPositionOf('Roll')]);
  expect(isInPosition()).toBe(false);
  begin(({ move }) => move?.axis === 'Roll', ['Roll'], sample);
  expect(isInPosition()).toBe(true);
});

test("the logic's inputs are a new object only when a comparison changes", () => {
  const { numbers, sense } = line();
  const inputs = {};
  const at = (bar) => (sense({ ...UNREAD, numbers: [bar, 0] }), numbers.withDerived(inputs));
  const [low, stillLow, high] = [10, 20, 100].map(at);
  expect(stillLow).toBe(low);
  expect(high).not.toEqual(low);
});

test('the origins are replaced only by a step that zeroes a counter', () => {
  const { memory, begin } = line();
  const sample = { ...UNREAD, numbers: [5, 70] };
  const { origins } = memory;
  begin(({ zeroes }) => zeroes.length === 0, [], sample);
  expect(memory.origins).toBe(origins);
  begin(({ zeroes }) => zeroes.includes('Fed'), [], sample);
  expect([origins, memory.origins]).toEqual([
    [0, 0],
    [0, 70],
  ]);
});

test('a job by itself sends no axis anywhere', () => {
  const machine = described(LINE);
  const { setpoints } = createController(machine, programOf(machine, { job: JOB }));
  expect(setpoints.targets).toEqual([null, null]);
});

test('a machine with no numbers sets none', () => {
  expect(createController(cutter, programOf(cutter, {})).setpoints.values).toEqual([]);
});
