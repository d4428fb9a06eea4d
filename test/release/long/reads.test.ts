import { test } from 'vitest';
import { survivesCrowds } from '../../system/process/reads.js';

test(
  'under the largest program and store, no crowd of readers causes a fault',
  { timeout: 600_000 },
  () => survivesCrowds({ scale: 1, getsOwnCrowd: () => true }),
);
