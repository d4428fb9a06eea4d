// Reads a backup, trusting nothing in it.
import { createReadStream, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract, type Entry } from 'tar-stream';
import { codeOf, UserError } from '../../model/errors.js';
import { MB, sum } from '../../model/numbers.js';
import { messageOf } from '../../model/text.js';
import { quote } from '../../config/files/problems.js';
import { FileError } from '../../config/files/text-file.js';
import {
  CONFIG_ENTRY,
  FORMAT,
  LARGEST_BACKUP_MB,
  LARGEST_TEXT_MB,
  largestBytes,
  MANIFEST_ENTRY,
  manifestSchema,
  VERSION,
  type Manifest,
} from './manifest.js';

/** An upper bound on the bytes that tar adds to an entry, even to one with a long name. */
const TAR_BYTES_AN_ENTRY = 16 * 1024;

export type Take = (
  file: Manifest['files'][number],
  contents: AsyncIterable<Buffer>,
) => Promise<void>;

/**
 * Reads a backup to its end, and passes `take` each entry whose name and size are allowed. The
 * entries are known to be undamaged only once the promise has resolved.
 */
export async function readBackup(path: string, take?: Take): Promise<Manifest> {
  const fileBytes = sizeOf(path);
  const [gunzip, tar] = [createGunzip({ chunkSize: 256 * 1024 }), extract()];
  let manifest = null as Manifest | null;
  let mostBytes = 2 * LARGEST_TEXT_MB * MB;
  let read = 0;

  /** A few kilobytes can unpack to gigabytes of padding, which tar would read to the end. */
  async function* bounded(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > mostBytes) throw new Error('it holds more than it lists');
      yield chunk;
    }
  }

  const unpack = async (): Promise<void> => {
    for await (const entry of tar) {
      if (!manifest) {
        manifest = await manifestIn(path, entry);
        mostBytes += sum(manifest.files.map(({ bytes }) => bytes + TAR_BYTES_AN_ENTRY));
        continue;
      }
      const { name, size, type } = entry.header;
      const listed = manifest.files[read++];
      if (type !== 'file' || name !== listed?.name || size !== listed.bytes)
        throw new Error(`${quote(name)} is not as it lists it`);
      await take?.(listed, entry);
      entry.resume();
    }
  };

  try {
    await Promise.all([pipeline(createReadStream(path), gunzip, bounded, tar), unpack()]);
    if (read !== manifest?.files.length) throw new Error('some of its files are missing');
    if (gunzip.bytesWritten !== fileBytes) throw new Error('something follows its end');
    return manifest;
  } catch (error) {
    gunzip.destroy();
    if (error instanceof UserError) throw error;
    if (/^E[A-Z]+$/.test(codeOf(error) ?? ''))
      throw new FileError((error as NodeJS.ErrnoException).path ?? path, error);
    throw manifest ? damaged(path, messageOf(error)) : foreign(path);
  }
}

export function damaged(path: string, why: string): UserError {
  return new UserError(`${path}: this backup is damaged (${why}). Use another copy.`);
}

function foreign(path: string): UserError {
  // An unpacked backup has lost its checksum, so it could not be known to be whole.
  return new UserError(
    `${path}: this is not a cutpress backup, or its beginning is damaged. If it was unpacked or packed again, use the .tar.gz as cutpress wrote it.`,
  );
}

function sizeOf(path: string): number {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('this is not an ordinary file');
    if (stats.size < LARGEST_BACKUP_MB * MB) return stats.size;
    throw new Error(
      `the file has ${stats.size} bytes, and a backup's limit is ${LARGEST_BACKUP_MB} MB`,
    );
  } catch (error) {
    throw new FileError(path, error);
  }
}

async function manifestIn(path: string, entry: Entry): Promise<Manifest> {
  const { name, size = 0 } = entry.header;
  if (name !== MANIFEST_ENTRY || size > LARGEST_TEXT_MB * MB) throw foreign(path);
  const data: unknown = JSON.parse((await buffer(entry)).toString());
  const { format, version } = Object(data) as Partial<Record<string, unknown>>;
  if (format === FORMAT && typeof version === 'number' && version > VERSION) {
    throw new UserError(
      `${path}: the backup is version ${version}, and this cutpress reads up to version ${VERSION}. Update cutpress.`,
    );
  }
  const manifest = manifestSchema.parse(data);
  const names = manifest.files.map((file) => file.name);
  if (!names.includes(CONFIG_ENTRY)) throw damaged(path, 'it has no configuration');
  if (new Set(names).size < names.length) throw damaged(path, 'it lists a file twice');
  for (const file of manifest.files) {
    const largest = largestBytes(file.name, manifest.machine);
    if (largest === null) throw damaged(path, `no backup holds a file called ${quote(file.name)}`);
    if (file.bytes > largest) {
      throw new UserError(
        `${path}: ${quote(file.name)} in it has ${file.bytes} bytes, and the limit is ${largest / MB} MB.`,
      );
    }
  }
  return manifest;
}
