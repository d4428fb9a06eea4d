// A small file in the data folder, which says when a machine was last backed up and where to.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../supervisor/atomic-file.js';

const VERSION = 1;

const schema = z.object({
  version: z.literal(VERSION),
  lastTime: z.iso.datetime().nullable(),
  /** The names of the daily backups, oldest first. No other file is ever deleted. */
  daily: z.array(z.string().regex(/^[^/\\]+\.tar\.gz$/)),
  /** The folder of the daily backups, and where its disk was mounted. */
  disk: z.object({ folder: z.string(), mountPoint: z.string() }).nullable(),
});

export type BackupHistory = z.infer<typeof schema>;

export async function readHistory(data: string, machine: string): Promise<BackupHistory> {
  try {
    return schema.parse(JSON.parse(await readFile(pathOf(data, machine), 'utf8')));
  } catch {
    return { version: VERSION, lastTime: null, daily: [], disk: null };
  }
}

/** Never rejects, because a backup must still succeed when the SD card cannot be written. */
export async function noteBackup(
  data: string,
  machine: string,
  change: Partial<BackupHistory>,
): Promise<void> {
  const path = pathOf(data, machine);
  const history = { ...(await readHistory(data, machine)), ...change };
  await writeAtomically(path, `${path}.new`, JSON.stringify(history)).catch(() => undefined);
}

function pathOf(data: string, machine: string): string {
  return join(data, `${machine}-backups.json`);
}
