// What press-options.test.ts shares with its long form in test/release.
import { expect } from 'vitest';
import { press } from '../../../src/machines/press/index.js';
import { atRest, BOTH, ready } from '../../machines/press/press.js';
import { optionsOf } from '../../verify/mutants.js';

/** Runs a press with every option at its limit load, and expects no fault and a true count. */
export function runsAtLimitLoad({ given, model, strokeMs, limitLoad }, runTimeMs) {
  const b = ready('Auto', {
    ...given,
    ...BOTH,
    fitted: optionsOf(press),
    job: { ...limitLoad, runTime: runTimeMs },
    plant: { model, stripM: 1000 },
  });
  atRest(b.press('AutoArm').press('AutoStart'), runTimeMs + 10_000);
  expect(b.status).toMatchObject({ fault: null, lastStop: 'time up', parts: b.plant.washers });
  expect(b.plant.washers).toBeGreaterThan((0.9 * runTimeMs) / strokeMs);
}
