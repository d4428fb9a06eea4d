import type { Machine } from '../model/machine.js';
import type { LadderFile, SourceFile } from '../model/program.js';
import { MB } from '../model/units.js';
import { UserError } from '../model/user-error.js';
import { packagePath } from './package.js';
import { parseLadder } from '../logic/ladder/parse.js';
import { sequenceOf } from '../machines/described/index.js';
import { ladderText } from '../machines/described/ladder/index.js';
import { readLadderText } from './files/ladder-text.js';
import { pathFrom } from './files/text-file.js';

export function shippedLadder({ name, description }: Machine): LadderFile {
  if (description) {
    return { file: `${name}.awl`, source: ladderText(sequenceOf(description)), isShipped: true };
  }
  const file = packagePath(`ladder/${name}.awl`);
  return { file, source: readLadderText(file), isShipped: true };
}

/** Enough for every block in a file of its own, and little enough for a recording to hold. */
const MOST_LADDER = { files: 300, megabytes: 2 };

/** Throws if there is too much of them. */
export function readLadderFiles(paths: readonly string[]): SourceFile[] {
  const { files, megabytes } = MOST_LADDER;
  if (paths.length > files)
    throw new UserError(`A program may have up to ${files} files, and this has ${paths.length}.`);
  let length = 0;
  return [...new Set(paths)].map((file) => {
    const source = readLadderText(file);
    length += source.length;
    if (length <= megabytes * MB) return { file, source };
    throw new UserError(
      `${file}: with this file the program is over ${megabytes} MB, which is the limit.`,
    );
  });
}

/** `paths` are relative to the file that names them. Throws if the program cannot run. */
export function userLadder(paths: readonly string[], namedIn = '.'): LadderFile {
  const files = readLadderFiles(paths.map((path) => pathFrom(namedIn, path)));
  parseLadder(files);
  const [first = { file: '', source: '' }, ...others] = files;
  return { ...first, isShipped: false, ...(others.length > 0 && { others }) };
}
