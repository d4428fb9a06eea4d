// A backup is a .tar.gz file. Its first entry is this manifest, which lists all the others in order.
import { basename } from 'node:path';
import { z } from 'zod';
import { MB } from '../../model/numbers.js';
import { LARGEST_MB as LARGEST_RECORDING_MB } from '../../scan/recorder/recording.js';
import { dataFilesIn, type DataFiles } from '../records/data-files.js';
import { RECORDING_FILE } from '../supervisor/recordings.js';

export const FORMAT = 'cutpress-backup';
export const VERSION = 1;
export const MANIFEST_ENTRY = 'cutpress-backup.json';
export const CONFIG_ENTRY = 'config.yaml';
/** The folders for the files that the configuration names, and for the data. */
export const [NAMED, DATA] = ['files/', 'data/'];

/** The largest file that a USB stick's FAT32 can hold is one byte short of this size. */
export const LARGEST_BACKUP_MB = 4096;
export const LARGEST_TEXT_MB = 1;
/** Room for the most cycles that `retention` allows. */
const LARGEST_STORE_MB = 32_768;
const LARGEST_STATE_MB = 4;
const MOST_FILES = 1000;

export const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  /** The release of cutpress that made the backup. */
  cutpress: z.string(),
  time: z.iso.datetime(),
  machine: z.string(),
  files: z
    .array(z.object({ name: z.string(), bytes: z.int().min(0), isPrivate: z.boolean() }))
    .max(MOST_FILES),
});

export type Manifest = z.infer<typeof manifestSchema>;

/** A machine's real data, and then its simulated data. A backup holds both. */
export function dataSetsIn(folder: string, machine: string): DataFiles[] {
  return [false, true].map((isSimulated) => dataFilesIn(folder, machine, isSimulated));
}

/** The limit on the size of an entry. Null for a name that a backup of this machine cannot hold. */
export function largestBytes(name: string, machine: string): number | null {
  if (!isPlainPath(name)) return null;
  if (name === CONFIG_ENTRY || name.startsWith(NAMED)) return LARGEST_TEXT_MB * MB;
  if (!name.startsWith(DATA)) return null;
  for (const { store, state, recordings } of dataSetsIn('', machine)) {
    if (name === DATA + store) return LARGEST_STORE_MB * MB;
    if (name === DATA + state) return LARGEST_STATE_MB * MB;
    const isRecording = name === `${DATA}${recordings}/${basename(name)}`;
    if (isRecording && RECORDING_FILE.test(basename(name))) return LARGEST_RECORDING_MB * MB;
  }
  return null;
}

/** Whether a path with / between its parts stays inside any folder that it is joined to. */
export function isPlainPath(path: string): boolean {
  return path.split('/').every((part) => !/^\.{0,2}$|[\\:\p{Cc}]/u.test(part));
}
