// The press's program, and what users do to it, each with its right verdict.
import { expect, test } from 'vitest';
import { press } from '../../../src/machines/press/index.js';
import { attempt, optionSetsOf, programWith } from '../../verify/mutants.js';
import { shipped, withRungs } from '../../verify/programs.js';
import { expectFailure } from '../../verify/users.js';

test.each(optionSetsOf(press).map((fitted) => [fitted]))(
  'the shipped ladder is proven with the options %j',
  (fitted) => {
    const { verdict, said, gapMs } = attempt(press, programWith(press, fitted), shipped('press'));
    expect([verdict, said, gapMs]).toEqual(['proven', undefined, Infinity]);
  },
);

const pressWith = (timer, preset) => {
  const source = shipped('press').replace(new RegExp(`(TON +${timer}, )\\+\\d+`), `$1+${preset}`);
  return attempt(press, programWith(press, [], 'ladder'), source);
};

test.each(['T33', 'T34'])('a dead time %s that is only longer is proven', (timer) => {
  expect(pressWith(timer, 8)).toMatchObject({ verdict: 'proven', gapMs: 300 });
});

test.each([
  ['T33', 4, /dead time/],
  ['T34', 200, /brake is on whenever/],
  ['T37', 29, /brake is on whenever/],
])('%s at %i is found', (timer, preset, reason) => {
  expectFailure(pressWith(timer, preset), reason);
});

test("a press's job may have neither time nor strokes", () => {
  const rung = 'LD M31.2; AW= VW8100, +0; AW= VW8104, +0; A M2.2; S M0.0, 1';
  const source = withRungs(shipped('press'), 18, rung);
  expectFailure(attempt(press, programWith(press, []), source), /outputs differ/);
});

test('scans are no measure of time', () => {
  const source = withRungs(
    shipped('press').replace('A      T33\n', 'AB>=   VB0, 40\n'),
    4,
    'LD V8020.1; MOVB 0, VB0',
    'LDN V8020.1; AB< VB0, 40; INCB VB0',
  );
  const proof = attempt(press, programWith(press, [], 'ladder'), source);
  expectFailure(proof, /dead time/);
});

test('a flashing lamp keeps the rules, but differs from the statechart', () => {
  const source = shipped('press').replace('=      Q0.2', 'LD T37\nO SM0.5\nALD\n= Q0.2');
  expect(attempt(press, programWith(press, [], 'ladder'), source).verdict).toBe('proven');
  expectFailure(attempt(press, programWith(press, []), source), /LampManual/);
});
