import { expect, test } from 'vitest';
import { BOTH, clutchings, press, RUN_UP_MS, stroking } from './press.js';

const STARTER = { ...BOTH, fitted: ['MotorRunning', 'SelInch'] };

test.each(['Manual', 'Auto', 'Inch'] as const)('in %s a trip drops the clutch at once', (mode) => {
  const b = stroking(mode, STARTER).stick({ MotorRunning: false }).scan();
  expect(b.status).toMatchObject({
    outputs: { Clutch: false },
    lastStop: 'motor stopped',
    waitingFor: ['motor'],
    fault: null,
  });
  b.unstick('MotorRunning').wait(2 * RUN_UP_MS);
  expect([clutchings(b), b.status.waitingFor]).toEqual([1, ['green released']]);
});

test('the run-up counts from the starter and Power together', () => {
  const b = press(STARTER).inject('tripped-motor').set({ Power: true, SelAuto: true }).wait(5000);
  b.clear('tripped-motor').wait(RUN_UP_MS - 300);
  expect(b.status.waitingFor).toEqual(['run-up']);
  expect(clutchings(b.press('AutoStart'))).toBe(0);
  expect(clutchings(b.wait(200).press('AutoStart'))).toBe(1);
});

test('Power off is told as that, though the starter drops with it', () => {
  const b = stroking('Auto', STARTER).set({ Power: false }).wait(100);
  expect(b.status).toMatchObject({ lastStop: 'power off', waitingFor: ['Power'] });
});
