import { expect, test } from 'vitest';
import { scratch } from '../../support/cutpress.js';
import { audit } from '../../verify/audit.js';
import { CUTTERS } from './prover.js';

test('random programs: what is proven never breaks a rule, and what fails has a scenario', () => {
  const folder = scratch();
  const audits = Array.from({ length: 25 }, (_, seed) => audit(seed, folder, { shares: CUTTERS }));
  expect(audits.flatMap(({ lie }) => lie ?? [])).toEqual([]);
  for (const verdict of ['proven', 'failed']) {
    expect(audits.filter((one) => one.verdict === verdict).length).toBeGreaterThan(6);
  }
});
