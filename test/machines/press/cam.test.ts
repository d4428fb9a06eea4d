import { describe, expect, test } from 'vitest';
import type { TestRunner } from '../../support/runner.js';
import { atRest, CAM, clutchings, ECCENTRIC, MODES, ready, stroking } from './press.js';

const FAILURES: [string, (b: TestRunner) => TestRunner][] = [
  ['sticks off', (b) => b.stick({ TopCam: false })],
  ['sticks on', (b) => b.stick({ TopCam: true })],
  ['chatters', (b) => b.act({ type: 'chatter', signal: 'TopCam' })],
];

describe.each([
  ['washer', { scanMs: 10, debounceMs: 0 }, 3000, 8],
  ['215 rpm', ECCENTRIC, 279, 24],
])('on the %s press', (_, model, strokeMs, points) => {
  const options = { ...CAM, ...model, job: { strokes: 50 }, timersMs: { T37: 1500 } };
  const instants = Array.from({ length: points }, (_, i) => Math.round((i * strokeMs) / points));
  const secondStroke = () =>
    stroking('Auto', options).set({ AutoStart: false }).until({ parts: 1 });

  test.each(FAILURES)('a cam that %s, wherever the crank is, gives no second hit', (_, fail) => {
    for (const ms of instants) {
      for (const mode of MODES) {
        const b = (mode === 'Auto' ? secondStroke() : stroking(mode, options)).wait(ms);
        const before = mode === 'Auto' ? b.plant.strokes : 0;
        const { strokes, washers } = fail(b).wait(2 * strokeMs + 500).plant;
        expect(Math.max(strokes, washers) - before, `${mode} at ${ms} ms`).toBeLessThanOrEqual(1);
        expect(b.status.parts).toBeLessThanOrEqual(washers);
        if (mode === 'Auto') expect(b.fault).not.toBeNull();
      }
    }
  });

  test('with a dead cam, no later press gives two hits either', () => {
    const b = ready('Manual', options).stick({ TopCam: false }).wait(100);
    for (let press = 0; press < 6; press++) {
      const { strokes } = b.command('reset').wait(100).plant;
      b.press('ManualClutch', 2 * strokeMs).wait(200);
      expect([b.fault, b.plant.strokes - strokes <= 1]).toEqual(['no-cam-edge', true]);
    }
  });

  test.each(['AutoStop', 'Power'])(
    'a stop by %s anywhere, and the next run, give no fault',
    (name) => {
      for (const ms of instants) {
        const b = secondStroke().wait(ms);
        b.set({ [name]: name !== 'Power' })
          .wait(1100)
          .set({ [name]: name === 'Power' })
          .wait(1600);
        expect(b.press('AutoStart').wait(1.5 * strokeMs).status, `${ms} ms`).toMatchObject({
          state: 'running',
        });
      }
    },
  );

  test.each([60, 80, 150])('jogs of %i ms give no fault, and count what they make', (jogMs) => {
    const b = ready('Manual', options);
    for (let jog = 0; jog < 50; jog++) b.press('ManualClutch', jogMs).wait(100);
    expect(b.fault).toBeNull();
    expect(b.plant.washers - b.status.parts).toBeOneOf([0, 1]);
  });

  test.each([
    ['a red button', (b) => b.set({ AutoStop: true })],
    ['the stop command', (b) => b.command('stop')],
    ['the selector', (b) => b.set({ SelAuto: false })],
  ])(
    'a worn brake shows when %s drops the clutch just before the cam, or just on it',
    (_, stop) => {
      for (const ms of [strokeMs - 20, strokeMs + 10]) {
        expect(stop(secondStroke().inject('worn-brake').wait(ms)).wait(1000).fault).toBe(
          'brake-overrun',
        );
      }
    },
  );

  test.each(MODES)('in %s a false pulse of the cam neither counts nor stops', (mode) => {
    const b = stroking(mode, { ...options, job: { strokes: 1 } }).wait(strokeMs / 3);
    atRest(b.stick({ TopCam: true }).wait(20).unstick('TopCam'));
    expect([b.fault, b.status.parts, b.plant.washers, clutchings(b)]).toEqual([null, 1, 1, 1]);
    expect(b.plant.fromTopDegrees).toBeLessThan(10);
  });

  test('a cam that chatters refuses a reset until it is repaired', () => {
    const b = stroking('Auto', options).act({ type: 'chatter', signal: 'TopCam' }).wait(2000);
    expect(b.command('reset').fault).toBe('cam-chatter');
    expect(b.unstick('TopCam').wait(600).command('reset').wait(100).fault).toBeNull();
  });

  test('a crank that is barred over with Power off still stops at the next top', () => {
    const b = ready('Manual', options)
      .press('ManualClutch', strokeMs / 3)
      .set({ Power: false })
      .wait(500);
    b.runner.simulator.plant['train'].angle = 3.5;
    b.wait(100)
      .set({ Power: true })
      .wait(1600)
      .press('ManualClutch', 2 * strokeMs);
    expect(b.status).toMatchObject({ fault: null, lastStop: 'stroke done' });
    expect(b.plant.fromTopDegrees).toBeLessThan(15);
  });
});
