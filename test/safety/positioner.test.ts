import { expect, test } from 'vitest';
import { newPositioner, position } from '../../src/safety/positioner.js';

const ENDLESS = { speedMmS: 100, limits: null };
const LIMITED = { speedMmS: 100, limits: [10, 600] };
const resting = (positionMm, more = {}) => ({
  ...{ positionMm, isAtRest: true, isInPosition: false, isHomed: true },
  ...more,
});
const [to, by] = ['to', 'by'].map((kind) => (mm) => ({ kind, mm }));

/** Each call is a scan with the axis on, or off if there is no motion. It gives the target. */
function scanning(axis) {
  const memory = newPositioner();
  const scan = (drive, motion = null, isNew = false) => {
    position(memory, axis, drive, { isOn: motion !== null, motion, isNew });
    return memory.target;
  };
  return Object.assign(scan, { memory });
}

test.each([
  [to(10), 10, null],
  [to(600), 600, null],
  [by(-40), 60, null],
  [to(9.9), null, 9.9],
  [by(500.1), null, 600.1],
])('from 100 mm, %j has the target %s, and is refused at %s', (motion, target, refusedMm) => {
  const scan = scanning(LIMITED);
  expect([scan(resting(100), motion), scan.memory.refusedMm]).toEqual([target, refusedMm]);
  scan(resting(100));
  expect(scan.memory).toMatchObject({ refusedMm: null, pending: null });
});

test('a target is given once, by a drive that is known and at rest', () => {
  const scan = scanning(ENDLESS);
  const drives = [null, resting(3, { isAtRest: false }), resting(5), resting(20)];
  drives.push(resting(45, { isInPosition: true }));
  expect(drives.map((drive) => scan(drive, by(40)))).toEqual([null, null, 45, 45, 45]);
});

test('a move that is taken back before the drive rests is forgotten', () => {
  const scan = scanning(ENDLESS);
  scan(resting(3, { isAtRest: false }), by(40));
  expect(scan(resting(5))).toBeNull();
});

test('a distance counts from the last target only if the drive is there', () => {
  const scan = scanning(ENDLESS);
  scan(resting(0), by(40));
  expect(scan(resting(40.04, { isInPosition: true }), by(40), true)).toBe(80);
  expect(scan(resting(61), by(40), true)).toBe(101);
});

test('an axis with limits moves only once it is homed, and an endless one needs no home', () => {
  const unhomed = resting(0, { isHomed: false });
  expect([LIMITED, ENDLESS].map((axis) => scanning(axis)(unhomed, by(40)))).toEqual([null, 40]);
  const scan = scanning(LIMITED);
  expect(scan(unhomed, { kind: 'home' })).toBe('home');
  expect(scan(resting(0, { isInPosition: true }), by(40), true)).toBe(40);
  expect(scan(resting(40), { kind: 'home' }, true)).toBeNull();
});

test('a jog is a quarter of a second, renewed only on arrival', () => {
  const [scan, jog] = [scanning(LIMITED), { kind: 'jog', direction: 1 }];
  const drives = [resting(560), resting(570), resting(585, { isInPosition: true })];
  expect(drives.map((drive) => scan(drive, jog))).toEqual([585, 585, 600]);
});
