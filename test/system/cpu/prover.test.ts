import { expect, test } from 'vitest';
import { scratch } from '../../support/cutpress.js';
import { audit } from '../../verify/audit.js';
import { CUTTERS } from './prover.js';

const DESCRIBED = ['welder', 'pecker', 'mixer'].map((name) => [name, 1]);

test.each([
  ['the cutter', { shares: CUTTERS }],
  ['described machines', { shares: DESCRIBED }],
  ['timers that are written', { shares: DESCRIBED, kinds: ['written'] }],
])(
  'random programs for %s: what is proven breaks no rule, and what fails has a scenario',
  (_, choices) => {
    const folder = scratch();
    const audits = Array.from({ length: 14 }, (__, seed) => audit(seed, folder, choices));
    expect(audits.flatMap(({ lie }) => lie ?? [])).toEqual([]);
    for (const verdict of ['proven', 'failed']) {
      expect(audits.filter((one) => one.verdict === verdict).length).toBeGreaterThan(1);
    }
  },
);
