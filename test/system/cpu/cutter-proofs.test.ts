// What users do to the cutter's program, each with its right verdict.
import { describe, expect, test } from 'vitest';
import { cutter } from '../../../src/machines/cutter/index.js';
import { expectFailure, starter, STARTS } from '../../verify/users.js';
import { attempt, optionsOf, programWith } from '../../verify/mutants.js';
import { shipped, withRungs } from '../../verify/programs.js';

const BLOCKS = 'R M1.1, 1';
/** The prover reaches a start with no press, but cannot make a scenario of the way there. */
const NO_SCENARIO = /^it may break the rule that .* fresh press .* no scenario was found/;

const expectProven = ({ verdict, said }) => expect([verdict, said]).toEqual(['proven', undefined]);

function expectNotProven({ verdict, said }, reason = NO_SCENARIO) {
  expect([verdict, said]).toEqual(['not proven', expect.stringMatching(reason)]);
}

test('the shipped ladder is proven with every option', () => {
  const proof = attempt(cutter, programWith(cutter, optionsOf(cutter)), shipped('cutter'));
  expectProven(proof);
  expect(proof.gapMs).toBe(Infinity);
});

test('the starter ladder is proven, and a start on one size or on the 30th part is found in it', () => {
  expect(starter().verdict).toBe('proven');
  expectFailure(starter(`LDW= VW8100, +5000; ${STARTS}`));
  expectFailure(starter('LD M0.7; LD SM0.1; CTU C0, +30', `LD C0; ${STARTS}`));
});

describe('job words', () => {
  test('a start on one size alone is found, in the network that causes it', () => {
    const source = withRungs(shipped('cutter'), 16, 'LD M2.2; AW= VW8100, +5000; S M0.0, 1');
    const proof = attempt(cutter, programWith(cutter, []), source);
    expectFailure(
      proof,
      /Y1 \(Q0.0\) came on in network 35 \(Y1: head down\), after network 90 set M0.0/,
    );
    expect(proof.counterexample.program.job).toEqual({ sheetMm: 500 });
  });

  test.each([
    ['a copy', 'LD SM0.0; MOVW VW8100, VW0; MOVW VW0, VW2', `LDW= +6123, VW2; ${STARTS}`],
    ['a byte and a bit', `LDB= VB8100, 20; A V8101.3; ${STARTS}`],
    ['another word', `LDW= VW8100, VW8104; ${STARTS}`],
    ['a change of job', `LDW> VW0, +0; AW<> VW0, VW8100; ${STARTS}`, 'LD SM0.0; MOVW VW8100, VW0'],
    [
      'a preset that only large sheets reach',
      'LD M1.0; TON T32, VW8100; TON T60, +43',
      `LD T60; AN T32; ${STARTS}`,
    ],
    ['a preset that grows with a new job', 'LD M31.2; TON T32, VW8100', `LD T32; ED; ${STARTS}`],
  ])('so is one through %s', (_, ...rungs) => {
    expectFailure(starter(...rungs));
  });

  test.each([
    ['a size that no job has', `LDW> VW8100, +8400; ${STARTS}`],
    [
      'two tests that no job passes together',
      'LDW> VW8100, +6000; = M5.0',
      `LDW< VW8100, +5000; A M5.0; ${STARTS}`,
    ],
    ['a cutting time from the job', 'LD M0.5; TON T32, VW8100; A T32; R M0.5, 1; S M0.6, 1'],
    [
      'a preset that is always the shorter',
      'LD M0.5; TON T32, VW8100; TON T60, +85',
      'LD T60; AN T32; S M0.0, 1',
    ],
    [
      'a word that it writes, and so has for its own',
      'LD I0.1; MOVW +1, VW8100',
      `LDW= VW8100, +5000; ${STARTS}`,
    ],
  ])('%s is proven', (_, ...rungs) => {
    expect(starter(...rungs).verdict).toBe('proven');
  });

  test.each([
    [/moves VW8100 to MW20/, 'LD SM0.0; MOVW VW8100, MW20', `LD M21.0; A M20.7; ${STARTS}`],
    [/reads across the end of VW8100/, `LDW= VW8099, +20; ${STARTS}`],
  ])('what it cannot follow is not proven: %s', (reason, ...rungs) => {
    expectNotProven(starter(...rungs), reason);
  });
});

describe('what else the runtime hands a program', () => {
  test('a valve may stay live', () => {
    const proof = starter('LD V8020.5; AN Q0.5; S M5.0, 1', `LD M5.0; ${STARTS}; R M5.0, 1`);
    expectFailure(proof);
    expect(proof.counterexample.steps).toContainEqual({ unconfirmed: { Lamp: true } });
  });

  test('finish comes only in a run', () => {
    expect(starter(`LD M31.1; ${STARTS}`).verdict).toBe('proven');
  });
});

describe('presets', () => {
  // Start is good for 3 s, and a scan may come 300 ms late.
  test.each([
    [20, 'proven', expectProven],
    [29, 'not proven', expectNotProven],
    [31, 'failed', expectFailure],
  ])('a warning of %i ticks before the start is %s', (ticks, _, expectVerdict) => {
    const source = withRungs(
      shipped('cutter-starter').replace('A      I0.0\nS      M0.0', 'A      I0.0\nS      M5.0'),
      4,
      'LDN M1.0; R M5.0, 1',
      `LD M5.0; R M1.1, 1; TON T60, +${ticks}; A T60; R M5.0, 1; S M0.0, 1`,
    );
    expectVerdict(attempt(cutter, programWith(cutter, [], 'ladder'), source));
  });

  test("a timer's value is followed", () => {
    const timing = 'LD M1.0; TON T60, +20';
    expect(starter(timing, `LDW> T60, +25; AN T60; ${STARTS}`).verdict).toBe('proven');
    expectFailure(starter(timing, `LDW= T60, +15; AN T60; ${STARTS}`));
  });
});

describe('counters and clocks', () => {
  const parts = (preset) => `LD M0.7; LD SM0.1; CTU C0, +${preset}`;
  const HOURS = ['LD Q0.5; A SM0.4; EU; INCW VW0', 'LDW>= VW0, +60; MOVW +0, VW0; INCW VW2'];

  test('rungs that reach no output cost nothing', () => {
    const meters = [
      parts(1000),
      ...HOURS,
      'LD Q0.5; TONR T5, +600; MOVW T5, VW4',
      'LD C0; A SM0.5; = Q3.0',
    ];
    expect(starter(...meters)).toMatchObject({ verdict: 'proven', states: starter().states });
  });

  test.each([
    ['a count of 30000', 'LD M0.7; LD I0.1; CTU C0, +30000', `LD C0; ${BLOCKS}`],
    ['an hour meter', ...HOURS, 'LD I0.1; MOVW +0, VW2', `LDW>= VW2, +500; ${BLOCKS}`],
    ['a retentive timer', 'LD Q0.5; TONR T5, +30000', 'LD I0.1; R T5, 1', `LD T5; ${BLOCKS}`],
    ['a count down from the job', 'LD M0.7; LD I0.1; CTD C0, VW8100', `LD C0; ${BLOCKS}`],
    [
      'two counts in step',
      parts(9),
      'LD M0.7; LD SM0.1; CTU C1, +20',
      'LD C1; R C0, 2',
      `LD C1; AN C0; ${STARTS}`,
    ],
  ])('%s that can only keep it from starting is proven', (_, ...rungs) => {
    expect(starter(...rungs)).toMatchObject({ verdict: 'proven' });
  });

  test.each([
    [30, parts(30), `LD C0; ${STARTS}`],
    [1000, parts(1000), `LD C0; ${STARTS}`],
    [120, 'LD M0.7; LD C0; CTU C0, +12', 'LD C0; LD SM0.1; CTU C1, +10', `LD C1; ${STARTS}`],
    [40, 'LD M0.7; EU; INCW VW0', 'LD SM0.1; MOVW +40, VW2', `LDW= VW0, VW2; ${STARTS}`],
  ])('a fault on part %i is found, with a short scenario', (count, ...rungs) => {
    const proof = starter(...rungs);
    // The timers of one cycle add up to 6.8 s.
    expect(expectFailure(proof).endMs).toBeGreaterThan((count - 2) * 6800);
    expect(proof.counterexample.steps.length).toBeLessThan(60);
  });
});

test('in a fault, a valve may be found on by its device', () => {
  const rungs = ['LD V8020.4; AN M5.1; S M5.0, 1', 'LD Q0.4; S M5.1, 1', `LD M5.0; ${STARTS}`];
  expectNotProven(starter(rungs[1], rungs[0], rungs[2]));
});

test('a fault after ten minutes on the clock bit is found', () => {
  const { endMs } = expectFailure(starter('LD SM0.4; LD SM0.1; CTU C0, +10', `LD C0; ${STARTS}`));
  expect(Math.round(endMs / 1000)).toBe(570);
});
