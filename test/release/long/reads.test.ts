import { test } from 'vitest';
import { survivesCrowds } from './reads.js';

test(
  'under the largest program and store, no crowd of readers causes a fault',
  { timeout: 600_000 },
  () => survivesCrowds(),
);
