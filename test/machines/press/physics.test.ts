import { describe, expect, test } from 'vitest';
import { heightMm, MODELS, motorForceKgf } from '../../../src/machines/press/settings.js';
import { simulate } from '../../support/runner.js';

/** From the design: degrees before bottom, height in mm, and the motor's own force in kgf. */
const TABLE = [
  [73.64, 12.4, 271.5],
  [60.63, 8.9, 291.7],
  [50.25, 6.35, 325.0],
  [40.42, 4.23, 380.1],
  [24.33, 1.59, 588.4],
  [13.95, 0.53, 998.8],
];
const LIMIT_LOAD = { perimeterMm: 9482.9 / 6.35 / 22, thicknessMm: 6.35 };

const percentOff = (value, wanted) => 100 * Math.abs(value / wanted - 1);

/** Run up, in Auto, with a job of one stroke unless another is given. */
function ready(model, { job = {}, plant = {}, fitted = ['TopCam'] } = {}) {
  return simulate('press', { settings: { model }, fitted, plant: { model, ...plant } })
    .job({ strokes: 1, ...job })
    .set({ Power: true, SelAuto: true })
    .wait(5000);
}

const run = (press) => press.press('AutoStart').until({ state: 'idle' }, 200_000).wait(500);

/** The plant's figures in each scan of one stroke, down to the bottom. */
function descent(press) {
  const samples = [];
  press.set({ AutoStart: true });
  press.runner.until(() => samples.push(press.plant) > 0 && press.plant.crankDegrees > 180, 5000);
  return samples;
}

function readAt(samples, degrees, figure) {
  const next = samples.findIndex(({ crankDegrees }) => crankDegrees >= degrees);
  const [a, b] = [samples[next - 1], samples[next]];
  const share = (degrees - a.crankDegrees) / (b.crankDegrees - a.crankDegrees);
  return a[figure] + share * (b[figure] - a[figure]);
}

describe.each(TABLE)('%f° before bottom, the design has %f mm and %f kgf', (degrees, mm, kgf) => {
  test('the geometry gives both within 0.5 %', () => {
    const alpha = (degrees * Math.PI) / 180;
    expect(percentOff(heightMm(MODELS.eccentric, alpha), mm)).toBeLessThan(0.5);
    expect(percentOff(motorForceKgf(MODELS.eccentric, alpha), kgf)).toBeLessThan(0.5);
  });

  test('so does the running plant', () => {
    // A 1 ms scan is 1.29° of crank, close enough to read between two samples.
    const plant = { model: 'eccentric' };
    const press = simulate('press', { scanMs: 1, settings: plant, plant }).job({ strokes: 1 });
    const samples = descent(press.set({ Power: true, SelAuto: true }).wait(4000));
    expect(percentOff(readAt(samples, 180 - degrees, 'heightMm'), mm)).toBeLessThan(0.5);
    expect(percentOff(readAt(samples, 180 - degrees, 'motorKgf'), kgf)).toBeLessThan(0.5);
  });
});

test('the copper washer takes 1658.76 kgf', () => {
  const { washers, peakKgf } = run(ready('washer')).plant;
  expect(washers).toBe(1);
  expect(peakKgf).toBeCloseTo(1658.76, 2);
});

test('the limit load slows the flywheel by 9 to 12 %, and the best load by far less', () => {
  const limit = run(ready('eccentric', { job: LIMIT_LOAD })).plant;
  expect(limit.washers).toBe(1);
  expect(limit.slowDownPercent).toBeGreaterThan(9);
  expect(limit.slowDownPercent).toBeLessThan(12);

  const best = run(ready('eccentric', { job: { ...LIMIT_LOAD, thicknessMm: 2.25 } })).plant;
  expect(best.peakKgf).toBeCloseTo(3360, 0);
  expect(best.slowDownPercent).toBeGreaterThan(0.5);
  expect(best.slowDownPercent).toBeLessThan(1.5);
});

test('a metre of strip gives 62 washers, however many strokes follow', () => {
  const press = ready('eccentric', { job: { strokes: 70 }, plant: { stripM: 1 } });
  expect(run(press).plant).toMatchObject({ strokes: 70, washers: 62, stripMm: 8 });
});

test.each([16, 13.34, 10])('with the key at %f mm the slide travels twice that', (crankMm) => {
  const samples = descent(ready('eccentric', { plant: { crankMm } }));
  expect(samples[0].heightMm - samples.at(-1).heightMm).toBeCloseTo(2 * crankMm, 1);
  expect(samples.at(-1).washers).toBe(1);
  // With the crank level, the slide moves as fast as the crank pin.
  const pinMS = (crankMm / 1000) * ((215 * Math.PI) / 30);
  expect(percentOff(readAt(samples, 90, 'motorKgf'), 952.6 / pinMS / 9.80665)).toBeLessThan(0.5);
});

describe('damage', () => {
  test('an ordinary stroke does none', () => {
    expect(run(ready('washer')).plant).toMatchObject({ strokes: 1, damage: 0 });
  });

  test('is recorded when the clutch grips against a stuck brake', () => {
    const press = ready('washer').stick({ Brake: true }).press('AutoStart');
    expect(press.plant).toMatchObject({ clutchGrip: 1, brakeGrip: 1, damage: 1 });
  });

  test('is recorded when one coupling follows the other with no dead time', () => {
    const press = ready('washer').stick({ Clutch: true, Brake: false }).wait(200);
    expect(press.plant.damage).toBe(1);
  });
});

test.each(['washer', 'eccentric'])('stock that is too thick jams the %s press', (model) => {
  const press = ready(model).inject('thick-stock').press('AutoStart');
  const { plant } = press.until({ fault: 'no-cam-edge' }).wait(500);
  expect(plant).toMatchObject({ washers: 0, strokes: 0 });
  expect(plant.heightMm).toBeGreaterThan(0);
  expect(plant.heightMm).toBeLessThan(1.5 * MODELS[model].maxThicknessMm);
});
