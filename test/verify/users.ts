import { expect } from 'vitest';
import { cutter } from '../../src/machines/cutter/index.js';
import { scratch } from '../support/cutpress.js';
import { attempt, programWith } from './mutants.js';
import { shipped, withRungs } from './programs.js';

/** Proves the starter ladder with these rungs added. */
export const starter = (...rungs) =>
  attempt(
    cutter,
    programWith(cutter, [], 'ladder'),
    withRungs(shipped('cutter-starter'), 4, ...rungs),
  );
export const STARTS = 'A M1.0; S M0.0, 1';

/** Expects the proof to fail for this reason, and its scenario to fail too. */
export function expectFailure({ verdict, said, replay }, reason = /fresh press/) {
  expect([verdict, said]).toEqual(['failed', expect.stringMatching(reason)]);
  const outcome = replay(scratch());
  expect(outcome.failure.reasons[0]).toMatch(/^fault: expected none/);
  return outcome;
}
