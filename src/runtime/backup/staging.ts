// A restore unpacks into a folder inside each folder that it fills, so that a refusal leaves no
// trace, and putting the files in place takes only renames.
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '../../model/errors.js';
import { syncFolder } from '../supervisor/atomic-file.js';

export class Staging {
  /** The folder in which the unpacked files wait. */
  readonly path: string;
  /** The folder to which the replaced files were moved. Null if none was replaced. */
  aside: string | null = null;
  /** The outermost folder that did not exist before. */
  private readonly created: string | undefined;

  constructor(
    readonly folder: string,
    name: string,
  ) {
    this.created = mkdirSync(folder, { recursive: true });
    this.path = join(folder, `.restoring-${name}`);
    // A power cut may have left an earlier staging folder behind.
    rmSync(this.path, { recursive: true, force: true });
    mkdirSync(this.path);
  }

  async write(name: string, contents: AsyncIterable<Buffer>, mode: number): Promise<void> {
    const path = join(this.path, name);
    mkdirSync(dirname(path), { recursive: true });
    const file = await open(path, 'wx', mode);
    try {
      for await (const chunk of contents) await file.writeFile(chunk);
      await file.sync();
    } finally {
      await file.close();
    }
  }

  /** Throws if a symbolic link or a file among its parent folders would send `name` elsewhere. */
  requirePlace(name: string): void {
    for (let parent = dirname(name); parent !== '.'; parent = dirname(parent)) {
      const path = join(this.folder, parent);
      if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() !== false) continue;
      throw new UserError(`${path}: the backup needs an ordinary folder here. Move this away.`);
    }
  }

  moveAside(name: string): void {
    this.setAside(name, move);
  }

  async putInPlace(name: string): Promise<void> {
    if (!existsSync(join(this.path, name))) return;
    this.moveAside(name);
    await this.moveIn(name);
  }

  /** Replaces a small file in one step, so that a power cut leaves either the old one or the new. */
  async replace(name: string): Promise<void> {
    this.setAside(name, (from, to) => cpSync(from, to));
    await this.moveIn(name);
  }

  /** Removes the staging folder, and any folders that were made for it and are empty. */
  discard(): void {
    rmSync(this.path, { recursive: true, force: true });
    if (this.created === undefined) return;
    for (let folder = this.folder; readdirSync(folder).length === 0; folder = dirname(folder)) {
      rmdirSync(folder);
      if (folder === this.created) break;
    }
  }

  private setAside(name: string, transfer: (from: string, to: string) => void): void {
    if (!lstatSync(join(this.folder, name), { throwIfNoEntry: false })) return;
    for (let number = 1; this.aside === null; number++) {
      const path = join(this.folder, `before-restore-${number}`);
      if (!existsSync(path)) this.aside = path;
    }
    transfer(join(this.folder, name), join(this.aside, name));
  }

  private async moveIn(name: string): Promise<void> {
    move(join(this.path, name), join(this.folder, name));
    await syncFolder(dirname(join(this.folder, name)));
  }
}

function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}
