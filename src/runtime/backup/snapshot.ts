import { codeOf } from '../../model/error-words.js';
import { text, type Text } from '../../model/text.js';
import { whatWasLost } from '../records/loss-words.js';
import { keepWarning } from '../records/reconcile.js';
import { copyReadable } from '../records/salvage.js';
import { versionOf } from '../records/schema.js';
import { removeStore, withCopy, withDatabase } from '../records/sqlite.js';
import { requireSound, troubleOf } from '../records/store.js';

/**
 * Copies a store as it is at one moment, while cutpress may be writing to it. Of a damaged store
 * it copies what can be read, and returns words that say so.
 */
export function snapshot(store: string, copy: string): Text | null {
  try {
    return copyWhole(store, copy);
  } catch (error) {
    if (!/^SQLITE_(CANTOPEN|READONLY)/.test(codeOf(error) ?? '')) throw error;
  }
  // A failing card turns read-only, and there SQLite cannot read a store that it has no -shm file for.
  const writable = `${copy}-source`;
  return withCopy(store, writable, () => copyWhole(writable, copy, store));
}

function copyWhole(store: string, copy: string, name = store): Text | null {
  try {
    removeStore(copy);
    withDatabase(store, { readonly: true }, (db) => {
      versionOf(db);
      // SQLite's online backup starts again at each commit, so beside a running machine it may never end.
      db.prepare('VACUUM INTO ?').run(copy);
    });
    // A restore would refuse what fails this check, and by then the store may be gone.
    withDatabase(copy, { readonly: true }, (db) => requireSound(db, 'integrity_check'));
    return null;
  } catch (error) {
    if (troubleOf(error)?.kind !== 'damaged') throw error;
  }
  removeStore(copy);
  const { en, es } = whatWasLost(copyReadable(store, copy, () => undefined));
  const words = text(
    `${name} was damaged when it was backed up, so the backup holds only what could be read. ${en}`,
    `${name} estaba dañado al hacer la copia de seguridad, que solo contiene lo que se pudo leer. ${es}`,
  );
  withDatabase(copy, {}, (db) => keepWarning(db, 'records-salvaged', words));
  return words;
}
