import { test } from 'vitest';
import { survivesKills } from '../../support/kills.js';
import { repairsZeroedPage } from '../../system/process/records.js';

test.each([1, 2, 3, 4, 5])(
  'every cycle shown is there, once, after each of ten kills: round %i of 5',
  () => survivesKills(10),
  180_000,
);

test(
  'a zeroed page in a store of 2,000,000 cycles is repaired while the press works on',
  { timeout: 240_000 },
  () => repairsZeroedPage({ days: 250, cyclesADay: 8000 }),
);
