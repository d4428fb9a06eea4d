import { describe, expect, test } from 'vitest';
import { ladderExport } from '../../../src/cli/ladder.js';
import { configFrom, loadConfig } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import { jobRefusal } from '../../../src/machines/job.js';
import { runnerOf } from '../../support/runner.js';
import { file, refusalOf } from '../../config/files.js';
import { checked, verified } from './commands.js';
import { LINE, STAMP } from './machines.js';

const withStep = (step) => ({ machine: { ...LINE, cycle: [...LINE.cycle, { last: step }] } });
const withKeys = (section, keys) => ({
  machine: { ...LINE, [section]: { ...LINE[section], ...keys } },
});

const onRack = (key, names) =>
  Object.fromEntries(names.map((name, at) => [name, { device: 'rack', [key]: at }]));
const SIGNALS = {
  ...onRack('input', ['Start', 'Stop']),
  ...onRack('coil', ['Feed', 'Load', 'Heartbeat']),
  Pressure: { device: 'rack', inputRegister: 0, raw: [4000, 20_000], scale: [0, 250] },
  Fed: { device: 'rack', holding: 16, type: 'int32', words: 'low-first', perUnit: 10 },
  Speed: { device: 'rack', holding: 0x2001, perUnit: 100 },
  Roll: { device: 'roll', perUnit: 100 },
  Gauge: { device: 'gauge', perUnit: 100 },
};
function wired(signals = {}, keys = {}) {
  const line = { driver: 'modbus-rtu', path: '/dev/ttyUSB0', baud: 115_200 };
  const drive = (unit) => ({ ...line, unit, drive: 'leadshine', pulsesPerTurn: 10_000 });
  const devices = { rack: line, roll: drive(2), gauge: drive(3) };
  return { machine: LINE, devices, signals: { ...SIGNALS, ...signals }, ...keys };
}
const changed = (name, keys) => wired({ [name]: { ...SIGNALS[name], ...keys } });
const warningsOf = (config) => checked(config).match(/^Warning: .*/gm) ?? [];

test.each([
  [withStep({ until: 'Pressure >= length' }), /Pressure is in bar, but length is in mm/],
  [withStep({ until: 'Pressure >= 5 mm' }), /Pressure is in bar, but "5 mm" is in mm/],
  [withStep({ until: 'Pressure = 5' }), /Write >, >=, < or <=/],
  [withStep({ until: 'Pressure' }), /Pressure.*number/],
  [withStep({ until: 'Feed > 5' }), /Feed/],
  [withStep({ until: 'Pressure > Fed' }), /Write a constant, a field from under job/],
  [withStep({ until: 'Fed > length + depth' }), /Write a constant/],
  [withStep({ zero: 'Pressure', for: '1s' }), /Name an input of kind counter/],
  [withStep({ set: { Feed: 1 }, for: '1s' }), /Name an output that has a unit/],
  [withStep({ do: 'Speed', for: '1s' }), /Speed/],
  [withStep({ do: 'Roll', for: '1s' }), /move/],
  [withStep({ move: 'Roll' }), /either "to: POSITION" or "by: DISTANCE"/],
  [withStep({ move: 'Roll', to: 5 }), /Roll is endless/],
  [withStep({ move: 'Gauge', to: 601 }), /601 mm is beyond the limits of Gauge/],
  [withStep({ move: 'Gauge', by: 'target' }), /Gauge is in mm, but target is in bar/],
  [withKeys('axes', { Gauge: { speed: 5, max: 5 } }), /both min and max/],
  [withKeys('axes', { A: { speed: 1 }, B: { speed: 1 }, C: { speed: 1 } }), /limit of 4 axes/],
  [withKeys('inputs', { Eye: { unit: 'mm' } }), /Add "kind: number"/],
  [{ machine: LINE, job: { target: '5 mm' } }, /target.*bar/],
  [{ machine: LINE, logic: 'ladder' }, /ladder/],
  [
    wired({ Pressure: { device: 'rack', inputRegister: 0, perUnit: 1 } }),
    /needs "raw" and "scale"/,
  ],
  [wired({ Pressure: { device: 'rack', input: 5 } }), /Pressure/],
  [changed('Pressure', { words: 'low-first' }), /"words" is for a type of 32 bits/],
  [changed('Pressure', { raw: [0, 70_000] }), /does not fit uint16/],
  [changed('Fed', { perUnit: 0 }), /cannot be 0/],
  [changed('Speed', { perUnit: undefined, raw: [0, 100], scale: [10, 60] }), /must reach 0/],
  [changed('Speed', { perUnit: undefined, raw: [0, 100], scale: [0, 40] }), /asked for 50 Hz/],
  [changed('Speed', { holding: 17 }), /Speed|Fed/],
  [changed('Roll', { perUnit: 10_000 }), /12000 rpm, and the drive takes 1 to 5000/],
  [changed('Roll', { device: 'gauge' }), /Roll|Gauge/],
  [changed('Roll', { device: 'rack' }), /Roll.*(drive|axis)/],
])('a mistake is refused with its cause: %#', (config, cause) => {
  expect(refusalOf(() => configFrom(JSON.parse(JSON.stringify(config))))).toMatch(cause);
});

test('a job that is beyond an axis or an output is refused, and nothing starts with it', () => {
  const config = { machine: LINE, job: { depth: 700 } };
  const refusal = 'Gauge is asked for 700 mm (depth), but goes only from 0 to 600 mm.';
  expect(jobRefusal(configFrom(config).program, config.job)).toContain(refusal);
  expect(runnerOf(config).wait(100).press('Start').wait(500).plant.Gauge).toBe(0);

  const job = { ...LINE.job, hertz: { default: '5 Hz' } };
  const outputs = { ...LINE.outputs, Speed: { unit: 'Hz', value: 'hertz' } };
  const { program } = configFrom(wired({}, { machine: { ...LINE, job, outputs } }));
  expect(jobRefusal(program, { hertz: 656 })).toContain('only from 0 to 655.35 Hz');
});

test('comparisons have a limit of their own, and do not use up the inputs', () => {
  const comparing = (count) => {
    const sensors = Array.from({ length: 28 }, (_, at) => [`S${at}`, 'sensor']);
    const cycle = Array.from({ length: count }, (_, at) => ({
      do: 'Feed',
      until: `Fed > ${at + 1}`,
    }));
    const inputs = { ...Object.fromEntries(sensors), Fed: LINE.inputs.Fed };
    return configFrom({ machine: { name: 'a', inputs, outputs: ['Feed'], cycle } });
  };
  expect(machineOf(comparing(30).program).numerics.comparisons).toHaveLength(30);
  expect(refusalOf(() => comparing(31))).toMatch(/30 .*comparisons/);
});

test('steps that are named move, set and zero keep their names', () => {
  const cycle = [{ move: 'A+' }, { set: { for: '1s' } }, { zero: 'A-' }];
  const { program } = configFrom({
    machine: { ...STAMP, cylinders: { A: { travel: '1s' } }, cycle, rules: [] },
  });
  expect(program.description.steps.map(({ name }) => name)).toEqual(['move', 'set', 'zero']);
});

test('a decimal comma at the end of a comparison is not taken for the next key', () => {
  const step = '{ do: Feed, until: Fed >= length - 2,5 mm, within: 5s }';
  const yaml = JSON.stringify({ machine: { ...LINE, cycle: ['STEP'] } }).replace('"STEP"', step);
  const { numerics } = loadConfig(file(yaml)).program.description;
  expect(numerics.comparisons[0].target).toEqual({ field: 'length', constant: -2.5 });
});

test('a job field takes its unit from its default or from unit, and a time stays a time', () => {
  const job = { a: { default: '5 mm' }, b: { default: 2, unit: 'bar' }, c: { default: '5 min' } };
  const { description } = configFrom(withKeys('job', job)).program;
  expect(description.job).toMatchObject({
    a: { kind: 'number', unit: 'mm', default: 5 },
    b: { kind: 'number', unit: 'bar', default: 2 },
    c: { kind: 'duration', default: 300_000 },
  });
});

test('the export names the key that it cannot write, and verify proves the statechart', () => {
  expect(refusalOf(() => ladderExport(file(JSON.stringify({ machine: LINE }))))).toContain(
    'inputs.Pressure',
  );
  expect(verified({ machine: LINE })).toMatch(/^Proven/m);
});

describe('check', () => {
  test('says how far the material and the axes run in the worst delay', () => {
    const text = checked(wired());
    expect(text).toMatch(/Step creep ends up to \d+ ms .* 200 mm\/s, Fed runs [\d.]+ mm further/);
    expect(text).toMatch(/After a stop, Roll runs up to [\d.]+ mm/);
  });

  test('warns where a broken loop would read as a value', () => {
    const warnings = warningsOf(changed('Pressure', { raw: [0, 10_000] }));
    expect(warnings).toContainEqual(expect.stringMatching(/Pressure.*0/));
    expect(warningsOf(wired()).join()).not.toContain('Pressure');
  });

  test('warns of a target that the sensor cannot read', () => {
    expect(warningsOf(changed('Pressure', { scale: [0, 50] })).join()).toContain('never be true');
  });

  test('warns of a drive with nothing to stop it when the link dies', () => {
    expect(warningsOf(wired({ Heartbeat: undefined })).join()).toMatch(
      /drive roll or gauge.*enable input/,
    );
  });
});
