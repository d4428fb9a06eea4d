import { realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { WordedError } from '../../model/error-words.js';
import { text } from '../../model/text.js';

/** Where Linux mounts removable disks. */
const REMOVABLE = /^(\/mnt|(\/run)?\/media\/[^/]+)(\/|$)/;
const NOT_MOUNTED = text('no disk is mounted there', 'no hay ningún disco montado ahí');

/**
 * Where the disk that holds `folder` is mounted. A stick that is pulled out can leave an empty
 * folder on the card, so this throws if nothing is mounted where the disk `was` last time, or
 * if the folder is under /media or /mnt and still on the card.
 */
export async function mountPointOf(folder: string, was: string | null): Promise<string> {
  const path = await realpath(folder);
  const { dev } = await stat(path);
  let mountPoint = path;
  while (dirname(mountPoint) !== mountPoint && (await stat(dirname(mountPoint))).dev === dev) {
    mountPoint = dirname(mountPoint);
  }
  const isUnmounted = was !== null && was !== mountPoint && was.startsWith(mountPoint);
  if (isUnmounted || (REMOVABLE.test(path) && !REMOVABLE.test(mountPoint)))
    throw new WordedError(NOT_MOUNTED);
  return mountPoint;
}
