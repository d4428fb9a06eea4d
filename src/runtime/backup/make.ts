// Gathers a backup's files and writes the archive. This blocks, so the supervisor never calls it.
import { createReadStream, existsSync, fstatSync, openSync, readdirSync, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { pack } from 'tar-stream';
import type { Config } from '../../config/config.js';
import { configFrom, loadConfig } from '../../config/load.js';
import { codeOf, reasonOf, UserError, WordedError } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';
import { MB } from '../../model/numbers.js';
import { VERSION as RELEASE } from '../../config/package.js';
import type { DataFiles } from '../records/data-files.js';
import { removeStore, withCopy, withDatabase } from '../records/sqlite.js';
import { peekState, stateText } from '../records/state-file.js';
import { syncFolder } from '../supervisor/atomic-file.js';
import { whatWasLost } from '../records/data-loss-messages.js';
import { keepWarning } from '../records/store-identity.js';
import { copyReadable } from '../records/salvage.js';
import { versionOf } from '../records/schema.js';
import { requireSound, failureOf } from '../records/store.js';
import {
  CONFIG_ENTRY,
  DATA,
  dataSetsIn,
  FORMAT,
  LARGEST_BACKUP_MB,
  largestBytes,
  MANIFEST_ENTRY,
  manifestSchema,
  NAMED,
  VERSION,
  type Manifest,
} from './manifest.js';
import { portable } from './named-files.js';

export interface BackupSource {
  /** The configuration's file, or for a built-in demo its keys. */
  readonly config: string | object;
  /** The data folder, in place of the configuration's own. */
  readonly data?: string | undefined;
}

export interface Made {
  readonly machine: string;
  readonly data: string;
  readonly time: string;
  /** The files that are damaged or missing, and so are not in the backup. */
  readonly omissions: readonly Text[];
}

interface Entry {
  readonly name: string;
  readonly bytes: number;
  /** Only the file's owner may read it. */
  readonly isPrivate: boolean;
  readonly contents: Iterable<Buffer> | AsyncIterable<Buffer>;
}

const TOO_LARGE = text(
  `the backup is over the limit of ${LARGEST_BACKUP_MB} MB. Lower "retention"`,
  `la copia supera el límite de ${LARGEST_BACKUP_MB} MB. Reduzca "retention"`,
);

/** Writes `file` whole or not at all. */
export async function saveBackup(source: BackupSource, file: string): Promise<Made> {
  const partial = `${file}.partial`;
  // Open the file first. If the USB stick is pulled out later, its path leads to the SD card.
  const handle = await open(partial, 'w', 0o600);
  try {
    const { made, output } = await makeBackup(source, `${partial}-store`);
    for await (const chunk of output) await handle.writeFile(chunk);
    await handle.sync();
    await handle.close();
    await rename(partial, file);
    await syncFolder(dirname(file));
    return made;
  } finally {
    await handle.close();
    await rm(partial, { force: true });
  }
}

/** Each store passes through the file `scratch`, which is removed afterwards. */
export async function makeBackup(
  source: BackupSource,
  scratch: string,
): Promise<{ made: Made; output: AsyncIterable<Buffer> }> {
  const config = configIn(source);
  const { machine } = config.program;
  const data = source.data ?? config.data;
  const omissions: Text[] = [];
  const entries: Entry[] = [];
  if (config.file === null) entries.push(entryOf(CONFIG_ENTRY, JSON.stringify(source.config)));
  else {
    const { contents, files } = portable(config.file, config);
    entries.push({ ...entryOf(CONFIG_ENTRY, contents), isPrivate: isPrivate(config.file) });
    for (const [name, path] of files) entries.push(opened(NAMED + name, path));
  }
  const sets = dataSetsIn(data, machine);
  for (const files of sets) entries.push(...(await dataEntries(files, scratch, omissions)));
  if (!sets.some(({ store }) => existsSync(store))) omissions.push(noRecords(data));

  // A restore would refuse the whole backup for one file that is too large or oddly named.
  const kept = entries.filter(({ name, bytes }) => {
    const fits = bytes <= (largestBytes(name, machine) ?? -1);
    if (!fits)
      omissions.push(leftOut(name, text('too large, or not ours', 'demasiado grande, o ajeno')));
    return fits;
  });
  const time = new Date().toISOString();
  const head = { format: FORMAT, version: VERSION, cutpress: RELEASE, time, machine };
  const manifest = manifestSchema.parse({ ...head, files: kept });
  return { made: { machine, data, time, omissions }, output: archive(manifest, kept) };
}

/** Reads the configuration again, so it may have been edited since cutpress started. */
function configIn({ config }: BackupSource): Config {
  try {
    return typeof config === 'string' ? loadConfig(config) : configFrom(config);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new WordedError(
      text(error.message, 'la configuración tiene errores. Ejecute "cutpress check"'),
      { cause: error },
    );
  }
}

async function dataEntries(files: DataFiles, scratch: string, omissions: Text[]): Promise<Entry[]> {
  const entries: Entry[] = [];
  const nameOf = (path: string): string => DATA + basename(path);
  try {
    entries.push(entryOf(nameOf(files.state), stateText(await peekState(files.state))));
  } catch (error) {
    if (existsSync(files.state)) omissions.push(leftOut(files.state, reasonOf(error)));
  }
  // `existsSync` would take a folder that may not be read for an empty one. `statSync` throws.
  if (statSync(files.store, { throwIfNoEntry: false })?.size) {
    try {
      const damage = copyStore(files.store, scratch);
      if (damage) omissions.push(damage);
      entries.push(opened(nameOf(files.store), scratch));
    } finally {
      removeStore(scratch);
    }
  }
  const recordings = existsSync(files.recordings) ? readdirSync(files.recordings) : [];
  for (const name of recordings.filter((one) => one.endsWith('.json'))) {
    const path = join(files.recordings, name);
    try {
      entries.push(opened(`${nameOf(files.recordings)}/${name}`, path));
    } catch (error) {
      // A recording may vanish meanwhile, because each new fault deletes the oldest.
      if (existsSync(path)) omissions.push(leftOut(path, reasonOf(error)));
    }
  }
  return entries;
}

function entryOf(name: string, contents: string | Buffer): Entry {
  const bytes = Buffer.from(contents);
  return { name, bytes: bytes.length, isPrivate: false, contents: [bytes] };
}

/** An open file stays readable, even if it is deleted or replaced before it is archived. */
function opened(name: string, path: string): Entry {
  const fd = openSync(path, 'r');
  const { size } = fstatSync(fd);
  return { name, bytes: size, isPrivate: isPrivate(path), contents: createReadStream('', { fd }) };
}

function isPrivate(path: string): boolean {
  return (statSync(path).mode & 0o004) === 0;
}

async function* archive(manifest: Manifest, entries: readonly Entry[]): AsyncGenerator<Buffer> {
  const tar = pack();
  const gzip = createGzip();
  const fill = async (): Promise<void> => {
    const head = entryOf(MANIFEST_ENTRY, JSON.stringify(manifest, null, 2));
    for (const { name, bytes, contents } of [head, ...entries]) {
      await pipeline(contents, tar.entry({ name, size: bytes, mode: 0o600 }));
    }
    tar.finalize();
  };
  Promise.all([fill(), pipeline(tar, gzip)]).catch((error: unknown) =>
    gzip.destroy(error as Error),
  );
  let bytes = 0;
  for await (const chunk of gzip as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes >= LARGEST_BACKUP_MB * MB) throw new WordedError(TOO_LARGE);
    yield chunk;
  }
}

function leftOut(path: string, why: Text): Text {
  return text(`${path} is left out (${why.en}).`, `Se omite ${path} (${why.es}).`);
}

function noRecords(folder: string): Text {
  return text(
    `There are no records in ${folder}. If they are elsewhere, give their folder with --data; the service's is /var/lib/cutpress.`,
    `No hay registros en ${folder}. Si están en otro sitio, indique su carpeta con --data; la del servicio es /var/lib/cutpress.`,
  );
}

/**
 * Takes a consistent copy of a store, while cutpress may be writing to it. If the store is damaged,
 * copies the readable rows and returns a warning that says so.
 */
function copyStore(store: string, copy: string): Text | null {
  try {
    return copyWhole(store, copy);
  } catch (error) {
    if (!/^SQLITE_(CANTOPEN|READONLY)/.test(codeOf(error) ?? '')) throw error;
  }
  // A failing SD card turns read-only, and there SQLite cannot read a store with no -shm file.
  const writable = `${copy}-source`;
  return withCopy(store, writable, () => copyWhole(writable, copy, store));
}

function copyWhole(store: string, copy: string, name = store): Text | null {
  try {
    removeStore(copy);
    withDatabase(store, { readonly: true }, (db) => {
      versionOf(db);
      // SQLite's online backup restarts at each commit, so it may never end while a machine runs.
      db.prepare('VACUUM INTO ?').run(copy);
    });
    // A restore would refuse a copy that fails this check, and by then the store may be gone.
    withDatabase(copy, { readonly: true }, (db) => requireSound(db, 'integrity_check'));
    return null;
  } catch (error) {
    if (failureOf(error)?.kind !== 'damaged') throw error;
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
