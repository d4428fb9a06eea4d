import { expect, test } from 'vitest';
import { cutter } from '../../../src/machines/cutter/index.js';
import { asInVersion1 } from '../../../src/sim/replay/legacy.js';
import { watch } from '../../support/watch.js';

const OUTPUTS_IN = {
  idle: '',
  centring: 'Centring',
  descend: 'Lamp Y1',
  touch: 'Lamp Y1 Y2',
  grip: 'Lamp Y1 Y2 Y5',
  lift: 'Lamp Y2 Y5',
  clamp: 'Lamp Y2 Y3 Y5',
  cut: 'Lamp Y3 Y4',
  lower: 'Lamp Y4',
  eject: 'Lamp',
};

/** A step's name in `script` stands for its outputs. */
function codes(script: string, given = {}) {
  const signals = script.replace(/\b[a-z]+/g, (step) => OUTPUTS_IN[step] ?? step);
  return watch(cutter, signals, given);
}

test.each([
  ['centring', '', 'Centred', 30_000, 'centring-timeout'],
  ['descend', 'S5', 'S2', 6000, 's2-timeout'],
  ['lift', 'S5', 'S3', 6000, 's3-timeout'],
  ['clamp', 'S3', 'S4', 3000, 's4-timeout'],
  ['lower', 'S3', 'S5', 3000, 's5-timeout'],
  ['eject', 'S3', 'S5', 3000, 's5-timeout'],
])('%s, with "%s" on, waits for %s for %i ms and then finds %s', (step, on, sensor, ms, code) => {
  const waiting = `${step} ${on}`;
  expect(codes(`${waiting}, ${ms - 1} ${waiting}, 1 ${waiting}`)).toBe(`- - ${code}`);
  expect(codes(`${waiting} ${sensor}, ${ms} ${waiting} ${sensor}`)).toBe('- -');
});

test('each step has the whole of its travel time', () => {
  expect(codes('lower, 2000 eject, 2999 eject, 1 eject')).toBe('- - - s5-timeout');
});

test.each([
  ['clamp S3 S4 S5', 's5-stuck'],
  ['lower S3 S4 S5', 's4-stuck'],
  ['idle S3 S4 S5', 's4-with-s5'],
  ['grip S2 S3 S5', 's3-stuck'],
  ['lift S2 S3 S5', 's2-stuck'],
  ['clamp S4', 's3-lost'],
  ['cut S4', 's3-lost'],
  ['cut S3', 's4-lost'],
  ...['descend', 'touch', 'grip', 'lift'].map((step) => [step, 's5-lost']),
  ['eject S5 Vacuum', 'vacuum-stuck'],
  ['lower Vacuum', '-'],
  ['grip S2 S5', '-'],
  ['lift S2 S5', '-'],
  ['touch S2 S3 S5', '-'],
  ['cut S3 S4', '-'],
])('%s finds %s, once it has outlasted a bounce', (scan, code) => {
  expect(codes(`${scan}, 24 ${scan}, 1 ${scan}`)).toBe(`- - ${code}`);
});

test.each([
  ['a bounce is kept from the logic', 'cut S3, 20 cut S3, 10 cut S3 S4', '? ? -'],
  [
    'bounces that keep coming are a fault',
    'cut S3, 9 cut S3 S4, 49 cut S3 S4, cut S3',
    '? - - s4-lost',
  ],
  ['those far apart are not', 'cut S3, 9 cut S3 S4, 50 cut S3 S4, cut S3', '? - - ?'],
  ['a bounce is timed from its own beginning', '30 cut S3', '?'],
  ['at rest the reeds show as they are', 'idle S3 S4 S5', '-'],
  ['under a fault the reeds show as they are', 'cut S3, cut S3 faulted', '? -'],
])('%s', (_, script, found) => {
  expect(codes(`cut S3 S4, ${script}`)).toBe(`- ${found}`);
});

test.each([
  [1124, {}, '? s3-early'],
  [1125, {}, '? -'],
  [1150, {}, '- -'],
  [850, { shortestLiftPercent: 50 }, '- -'],
])(
  'S3 coming on %i ms into the lift after a 2 s descent, with %j, finds %s',
  (ms, settings, found) => {
    const down = '9000 idle S3 S5, 2000 descend S5, 3000 grip S2 S5';
    expect(codes(`${down}, ${ms} lift S3 S5, 25 lift S3 S5`, { settings })).toBe(`- - - ${found}`);
  },
);

test('a lift is timed against its own descent, and a head on its way up against nothing', () => {
  const earlier = '2000 descend S5, 100 idle S3 S5, 25 idle S3 S5, 9000 idle S3 S5';
  expect(codes(`${earlier}, 2000 descend S5, lift S3 S5`)).toBe('- - - - - ?');
});

test.each([
  ['grip S5, lift S5, 25 lift S5', '- - no-vacuum'],
  ['lift S5, 25 lift S5', '- no-vacuum'],
  ['grip S5 Vacuum, grip S5, lift S5, 25 lift S5', '- - - no-vacuum'],
  ['lift S5 Vacuum, lift S5, 25 lift S5', '- - vacuum-lost'],
  ['clamp S3 Vacuum, clamp S3, 25 clamp S3', '- - vacuum-lost'],
  ['lift S5 Vacuum, 25 lift S5 Vacuum, cut S3 S4, 25 cut S3 S4', '- - - -'],
])('with Vacuum fitted, "%s" finds %s', (script, found) => {
  expect(codes(script, { fitted: ['Vacuum'] })).toBe(found);
});

test('with Centring fitted, Centred must stay on through a cycle, and only then', () => {
  expect(codes('idle, centring, descend Centred S5, descend S5', { fitted: ['Centring'] })).toBe(
    '- - - centring-lost',
  );
});

test.each([
  ['s2-stuck', 'lift S2 S3 S5, 25 lift S2 S3 S5', 'S2', ''],
  ['s3-lost', 'cut S4, 25 cut S4', '', 'S3'],
  ['s3-timeout', 'lift S5, 6000 lift S5', '', 'S3'],
  ['s5-timeout', 'lower, 3000 lower', '', 'S5'],
  ['s5-lost', 'grip, 25 grip', '', 'S5'],
  ['vacuum-stuck', 'eject Vacuum, 25 eject Vacuum', 'Vacuum', ''],
])('%s is still found at rest, until its sensor recovers', (code, cause, broken, repaired) => {
  const found = codes(`${cause}, idle ${broken}, idle ${repaired}`).split(' ');
  expect(found.slice(-3)).toEqual([code, code, '-']);
  expect(watch(cutter, `${broken}, ${repaired}`, {}, code), 'after a restart').toBe(`${code} -`);
});

test('a cause that cannot show at rest ends with the cycle', () => {
  expect(codes('cut S3, 25 cut S3, idle S3')).toBe('- s4-lost -');
});

test('the monitors of the first release, which replay its recordings, know no bounce', () => {
  const first = asInVersion1(cutter);
  expect(watch(first, 'Lamp Y1, Lamp Y3 S3')).toBe('- s4-lost');
});
