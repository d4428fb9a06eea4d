// Puts a salvaged copy in the place of a damaged store. A power cut at any point loses nothing.
import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { text } from '../../model/text.js';
import { MB } from '../../model/numbers.js';
import { freeBytes } from '../supervisor/atomic-file.js';
import { storeSalvaged } from './data-loss-messages.js';
import { keepWarning } from './store-identity.js';
import { copyReadable } from './salvage.js';
import { withDatabase } from './sqlite.js';
import { StoreFailure } from './store-failure.js';

/** The copy must leave room for the state file and for new records. */
const SPARE_BYTES = 5 * MB;

/** The caller must close the store first. */
export function repair(file: string, progress: () => void): void {
  const partial = `${file}.salvaging`;
  rmSync(partial, { force: true });
  const neededBytes = statSync(file).size + SPARE_BYTES;
  if (freeBytes(dirname(file)) < neededBytes) {
    const mb = Math.ceil(neededBytes / MB);
    throw new StoreFailure(
      'full',
      text(
        `it is damaged, and its repair needs ${mb} MB free`,
        `está dañado, y repararlo requiere ${mb} MB libres`,
      ),
    );
  }
  try {
    const lost = copyReadable(file, partial, progress);
    const words = storeSalvaged(asideName(file), lost);
    withDatabase(partial, {}, (db) => keepWarning(db, 'records-salvaged', words));
    renameSync(partial, `${file}.salvaged`);
  } finally {
    rmSync(partial, { force: true });
  }
  finishRepair(file);
}

/** Swaps the salvaged copy in. Does nothing unless a complete copy is waiting. */
export function finishRepair(file: string): void {
  if (!existsSync(`${file}.salvaged`)) return;
  const aside = asideName(file);
  // The -wal file goes first: left beside the new store, it would corrupt it.
  for (const ending of ['-wal', '-shm', '']) {
    if (existsSync(file + ending)) renameSync(file + ending, aside + ending);
  }
  renameSync(`${file}.salvaged`, file);
}

function asideName(file: string): string {
  let number = 1;
  while (existsSync(`${file}.damaged-${number}`)) number++;
  return `${file}.damaged-${number}`;
}
