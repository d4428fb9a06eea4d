import { expect, test } from 'vitest';
import { SHEET } from '../../src/runtime/api/index.js';
import { cutterPose, onwardDegrees, pressPose } from '../../src/page/drawings/pose.js';

const cutter = (step, inputs, outputs = {}) =>
  cutterPose({ step, inputs, outputs, targetMm: 150 }, 0.25);

test('a real actuator is drawn at the end whose sensor is on', () => {
  expect(cutter('idle', { S3: true, S5: true })).toMatchObject({ headMm: 0, armDegrees: 0 });
  expect(cutter('grip', { S2: true }).headMm).toBe(1000);
  expect(cutter('cut', { S4: true }).armDegrees).toBe(90);
});

test('a real actuator is drawn mid-way when neither sensor is on, or both are', () => {
  expect(cutter('lift', {})).toMatchObject({ headMm: 500, armDegrees: 45 });
  expect(cutter('idle', { S4: true, S5: true }).armDegrees).toBe(45);
});

test('the sheet follows the step, and the cut its timer', () => {
  expect(cutter('grip', {})).toMatchObject({ sheetAt: SHEET.none, cutShare: 0 });
  expect(cutter('cut', {}, { Y4: true })).toMatchObject({
    sheetAt: SHEET.clamped,
    cutShare: 0.25,
    trayMm: 125,
  });
  expect(cutter('eject', {})).toMatchObject({ sheetAt: SHEET.onTray, cutShare: 1, trayMm: 0 });
});

test('a real crank is at the top only on its cam', () => {
  const outputs = { Brake: true };
  expect(pressPose({ inputs: { TopCam: true, Power: true }, outputs })).toMatchObject({
    crankDegrees: 0,
    brakeGrip: 1,
    clutchGrip: 0,
  });
  expect(pressPose({ inputs: { StripPresent: false }, outputs })).toMatchObject({
    crankDegrees: 90,
    flywheelShare: 0,
    stripMm: 0,
  });
});

test('the crank sweeps on through the top, never back', () => {
  expect([onwardDegrees(300, 69), onwardDegrees(69, 198), onwardDegrees(5, 5)]).toEqual([
    429, 198, 5,
  ]);
});
