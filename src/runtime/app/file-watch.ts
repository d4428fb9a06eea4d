import { statSync } from 'node:fs';
import { pathFrom } from '../../config/files/text-file.js';
import { readYamlFile } from '../../config/files/yaml-file.js';
import { valueAt } from '../../config/schema.js';
import { UserError } from '../../model/errors.js';

const POLL_MS = 200;

/**
 * Watches a configuration and the programs that it names. It polls, since an editor may save by
 * replacing the file, and a shared folder may send no events.
 */
export class FileWatch {
  private paths: readonly string[];
  /** The files as they were before they were last read. */
  private read: string;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly config: string) {
    this.paths = pathsOf(config);
    this.read = this.stamp();
  }

  /** A save counts once the files have stood still for one poll, so that none is read half written. */
  onSave(listener: () => void): void {
    let polled = this.read;
    this.timer = setInterval(() => {
      const [before, now] = [polled, (polled = this.stamp())];
      if (now !== before || now === this.read) return;
      this.paths = pathsOf(this.config);
      this.read = polled = this.stamp();
      listener();
    }, POLL_MS).unref();
  }

  pause(): void {
    clearInterval(this.timer);
  }

  private stamp(): string {
    const stampOf = (path: string): unknown => {
      try {
        const { ino, size, ctimeMs } = statSync(path);
        return [ino, size, ctimeMs];
      } catch {
        return null;
      }
    };
    return JSON.stringify(this.paths.map(stampOf));
  }
}

function pathsOf(config: string): string[] {
  try {
    const named = [valueAt(readYamlFile(config).data, 'ladder')].flat();
    const ladders = named.filter((path) => typeof path === 'string');
    return [config, ...ladders.map((path) => pathFrom(config, path))];
  } catch (error) {
    if (error instanceof UserError) return [config];
    throw error;
  }
}
