import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { press } from '../../../src/machines/press/index.js';
import { atRest, BOTH, MODELS, RUN_UP_MS, stroking } from '../../machines/press/press.js';
import { scratch } from '../../support/cutpress.js';
import { attempt, optionsOf, programWith } from '../../verify/mutants.js';
import { shipped } from '../../verify/programs.js';
import { runsAtLimitLoad } from './press-options.js';

const running = (options) =>
  stroking('Auto', { ...BOTH, fitted: ['TopCam', 'PartOut'], ...options }).set({
    AutoStart: false,
  });

test('the shipped ladder is proven equal with every option fitted', () => {
  const program = programWith(press, optionsOf(press));
  expect(attempt(press, program, shipped('press'))).toMatchObject({
    verdict: 'proven',
    gapMs: Infinity,
  });
});

test.each([
  ['SelInch', 'I1.5'],
  ['AutoArm', 'I1.6'],
  ['MotorRunning', 'I1.7'],
  ['PartOut', 'I2.0'],
  ['Misfeed', 'I2.1'],
])('a ladder that knows nothing of %s breaks a rule, and is told to read %s', (option, address) => {
  const source = readFileSync('test/released/cd434da/ladder/press.awl', 'utf8');
  const program = programWith(press, ['TopCam', option], 'ladder');
  const { verdict, said, replay } = attempt(press, program, source);
  expect(verdict).toBe('failed');
  expect(said).toContain(`${option} is fitted, but the program never reads ${address}.`);
  expect(replay(scratch()).failure.reasons.join()).toMatch(/^fault: expected none/);
  expect(replay(scratch(), shipped('press')).failure).toBeNull();
});

test.each(MODELS)('five minutes on the $model, with every option, give no false fault', (model) =>
  runsAtLimitLoad(model, 5 * 60_000),
);

describe.each(MODELS)('on the $model, a part left in the die', ({ given, strokeMs }) => {
  test.each([
    ['a red button', (b) => b.press('AutoStop')],
    ['another fault', (b) => b.stick({ SelManual: true }).wait(20).unstick('SelManual')],
  ])('is not hit though %s stops that stroke anywhere, and the run is started again', (_, stop) => {
    for (let share = 0; share < 1; share += 1 / 36) {
      const b = running({ ...given, logic: 'statechart' }).inject('stuck-part');
      stop(b.wait(share * strokeMs)).wait(400);
      if (b.fault !== 'part-not-out') b.command('reset').wait(100);
      b.press('AutoStart').wait(2 * strokeMs);
      expect([b.fault, b.plant.damage], `at ${share}`).toEqual(['part-not-out', 0]);
    }
  });

  test('is no fault of a good stroke that is stopped anywhere, and resumed', () => {
    for (let share = 0; share < 1; share += 1 / 36) {
      const b = running({ ...given, job: { strokes: 3 } }).wait(share * strokeMs);
      atRest(b.press('AutoStop').wait(400).press('AutoStart'));
      expect(b.status, `at ${share}`).toMatchObject({ fault: null, lastStop: 'strokes done' });
    }
  });
});

describe.each(MODELS)(
  'a trip of the $model at its limit load',
  ({ given, strokeMs, limitLoad }) => {
    const tripped = (fitted, share) =>
      stroking('Auto', { ...given, fitted, job: { ...limitLoad, runTime: 120_000 } })
        .set({ AutoStart: false })
        .wait((2 + share) * strokeMs)
        .inject('tripped-motor');

    test('ends in a jam with no MotorRunning', () => {
      expect(atRest(tripped(['TopCam'], 0)).fault).toBe('no-cam-edge');
    });

    test('ends in none with it, wherever the crank is, and the press then works on', () => {
      for (let share = 0; share < 1; share += 1 / 48) {
        const b = atRest(tripped(['TopCam', 'MotorRunning', 'PartOut'], share));
        expect(b.status).toMatchObject({ fault: null, lastStop: 'motor stopped' });
        b.clear('tripped-motor').wait(RUN_UP_MS + 100);
        b.press('AutoStart').until({ parts: 6 }, 5 * strokeMs);
        expect([b.fault, b.plant.damage]).toEqual([null, 0]);
      }
    });
  },
);
