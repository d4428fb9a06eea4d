import { expect, test } from 'vitest';
import { strokeOf } from '../../src/page/drawings/pose.js';

/** The positions after each of `frames`, which are 250 ms apart and name the signals that are on. */
function positions(valve, sensors, frames) {
  const coils = { out: 'Y1', home: valve === 'monostable' ? null : 'Y0' };
  const cylinder = { valve, coils, sensors: { home: 'a0', out: 'a1', ...sensors }, travelMs: 1000 };
  let stroke = null;
  return frames.map((frame, at) => {
    const on = Object.fromEntries(frame.split(' ').map((name) => [name, true]));
    const stale = frame === '?' ? ['a0', 'a1'] : [];
    stroke = strokeOf(cylinder, { inputs: on, outputs: on, stale, nowMs: 250 * at }, stroke);
    return stroke.position;
  });
}

test('a piston goes by its travel time, and stops short of a sensor that stays off', () => {
  const frames = ['a0 Y1', 'Y1', 'Y1', 'Y1', 'Y1', 'Y1', 'Y1 a1'];
  expect(positions('monostable', {}, frames)).toEqual([0, 0.25, 0.5, 0.75, 0.9, 0.9, 1]);
});

test.each([
  ['monostable', [0.5, 0.25]],
  ['bistable', [0.5, 0.75]],
  ['centre-closed', [0.5, 0.5]],
])('with its coils off in mid-stroke, a %s valve does as its kind does', (valve, wanted) => {
  expect(positions(valve, {}, ['a0 Y1', 'Y1', '', '']).slice(2)).toEqual(wanted);
});

test('time alone takes a piston to an end with no sensor, and a page opened later shows it there', () => {
  expect(positions('monostable', { out: null }, ['a0 Y1', 'Y1', 'Y1', 'Y1', 'Y1']).at(-1)).toBe(1);
  expect(positions('monostable', { out: null }, ['Y1'])).toEqual([1]);
  expect(positions('monostable', { out: null, home: null }, [''])).toEqual([0]);
});

test('a piston is mid-way when nothing is known, and still while its sensors cannot be read', () => {
  expect(positions('bistable', {}, ['', ''])).toEqual([0.5, 0.5]);
  expect(positions('monostable', {}, ['a1 Y1', '?', '?'])).toEqual([1, 1, 1]);
});
