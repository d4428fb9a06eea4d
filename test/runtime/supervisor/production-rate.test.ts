import { expect, test } from 'vitest';
import { simulatedProxy } from '../../support/machine-proxy.js';

const about = (seconds) => expect.closeTo(seconds * 1000, -3);

function pressIn(selector, job) {
  const fixture = simulatedProxy({ machine: 'press', fitted: ['TopCam'], job });
  fixture.sim.act({ type: 'set', levels: { Power: true, [selector]: true } });
  fixture.wait(3200);
  return { ...fixture, pace: () => fixture.proxy.status('en', fixture.proxy.snapshot).pace };
}

test('a timed run has its whole time left, and a batch that of its parts', () => {
  const { press, wait, pace } = pressIn('SelAuto', { runTime: '1min', batch: 100 });
  expect(Object.values(pace())).toEqual([null, null, null, null]);
  press('AutoStart', 1000);
  expect(pace()).toMatchObject({ partsPerHour: 1200, runLeftMs: about(59) });
  wait(39_000);
  expect(pace()).toMatchObject({
    runLeftMs: about(20),
    batchLeftMs: about(260.3),
    stoppedMs: null,
  });
  wait(30_000);
  expect(pace()).toMatchObject({ partsPerHour: null, runLeftMs: null, stoppedMs: about(10) });
});

test('a run of strokes has the time of those that are left', () => {
  const { press, pace } = pressIn('SelAuto', { strokes: 10 });
  press('AutoStart', 10_000);
  expect(pace()).toMatchObject({ runLeftMs: about(20), batchLeftMs: null });
});

test('the rate is that of the real parts', () => {
  const { sim, press, proxy } = simulatedProxy();
  const rate = () => proxy.status('en', proxy.snapshot).pace.partsPerHour;
  press('Start', 1000);
  const ideal = rate();
  sim.act({ type: 'inject', fault: 'low-air' });
  press('Start', 60_000);
  expect(rate() / ideal).toBeCloseTo(0.8, 1);
});

test('the status names the sensor that showed a fault', () => {
  const { sim, press, proxy } = simulatedProxy();
  sim.act({ type: 'stick', levels: { S2: false } });
  press('Start', 7000);
  expect(proxy.status('en', proxy.snapshot).suspects).toEqual(['S2']);
});
