import { test } from 'vitest';
import { MOST_CYCLES_A_DAY } from '../../support/largest.js';
import { survivesCrowds } from '../../system/process/reads.js';

test(
  'under the largest program and store, no crowd of readers causes a fault',
  { timeout: 600_000 },
  () => survivesCrowds({ cyclesADay: MOST_CYCLES_A_DAY, getsOwnCrowd: () => true }),
);
