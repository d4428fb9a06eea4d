import { expect, test } from 'vitest';
import {
  builtInMutants,
  describedMutants,
  runMutant,
  timerWriters,
} from '../../campaign/mutants.js';
import { Counters } from '../../campaign/counters.js';
import { atRest, CAM, ECCENTRIC, MODELS, stroking } from '../../machines/press/press.js';
import { runsAtLimitLoad } from '../../system/cpu/press-options.js';

test('an hour at 215 strokes a minute, at the limit load, raises no fault and loses no count', () => {
  const job = { runTime: 3_600_000, perimeterMm: 67.88, thicknessMm: 6.35 };
  const plant = { model: 'eccentric', stripM: 1000 };
  const b = atRest(stroking('Auto', { ...CAM, ...ECCENTRIC, plant, job }), 3_601_000);
  expect(b.status).toMatchObject({ fault: null, lastStop: 'time up', parts: b.plant.washers });
  expect(b.plant.peakKgf).toBeCloseTo(9483, -1);
  expect(b.plant.washers).toBeGreaterThan(12_000);
});

test.each(MODELS)(
  'an hour on the $model, with every option, gives no false fault',
  { timeout: 300_000 },
  (model) => runsAtLimitLoad(model, 3_600_000),
);

test.each([
  ['mutant of either ladder', builtInMutants, 300_000],
  ["mutant of a described machine's export", describedMutants, 60_000],
  ['program that writes a timer', timerWriters, 60_000],
])('no %s gets a breach past the gate', { timeout: 1_800_000 }, async (what, all, forMs) => {
  const [counters, mutants] = [new Counters(), all()];
  for (const [seed, mutant] of mutants.entries()) {
    const run = runMutant(seed, mutant, forMs);
    expect(run.breach, `seed ${seed}: ${mutant.machine} ${mutant.title}`).toBeNull();
    counters.include(run.counters);
    await new Promise((resolve) => setImmediate(resolve));
  }
  console.log(what, mutants.length, counters.groups.faults.interlock);
  expect(counters.groups.faults.interlock).toBeGreaterThan(mutants.length / 4);
});
