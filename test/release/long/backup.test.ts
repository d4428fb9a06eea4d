import { test } from 'vitest';
import { restoresBackupTakenAtFullRate } from '../../system/process/backup.js';

test(
  'a backup of 2,000,000 cycles, taken at full rate, is restored whole over what kill -9 left',
  { timeout: 300_000 },
  () => restoresBackupTakenAtFullRate({ days: 250, cyclesADay: 8000 }),
);
