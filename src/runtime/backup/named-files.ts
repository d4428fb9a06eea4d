// Makes a configuration, and the files that it names, portable to any folder.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, sep } from 'node:path';
import { isPair, visit } from 'yaml';
import type { Config } from '../../config/config.js';
import { filesOf } from '../../model/program.js';
import { spelling } from '../../model/written.js';
import { pathFrom, readTextFile } from '../../config/files/text-file.js';
import { asTyped, parseYaml } from '../../config/files/yaml-syntax.js';
import { isPlainPath } from './manifest.js';

const PATH_KEYS = ['ladder', 'tokenFile', 'caFile'];

interface Portable {
  readonly contents: Buffer;
  /** Each named file's present path, keyed by its path beside the restored configuration. */
  readonly files: ReadonlyMap<string, string>;
}

export function filesNamedBy({ program: { ladder }, http, mqtt }: Config): string[] {
  const ofLadder = ladder && !ladder.isShipped ? filesOf(ladder).map(({ file }) => file) : [];
  return [...new Set([...ofLadder, http.tokenFile, mqtt?.caFile])].flatMap((path) => path ?? []);
}

/** A file's path relative to the configuration's folder. Null if the file is outside it. */
export function pathBeside(configPath: string, path: string): string | null {
  const within = relative(dirname(configPath), path).split(sep).join('/');
  return isPlainPath(within) ? within : null;
}

/**
 * A restore writes only beside the configuration. So a file from elsewhere is moved there, and its
 * path in the text is changed to match. A configuration with no such file stays byte for byte.
 */
export function portable(configPath: string, config: Config): Portable {
  const named = filesNamedBy(config);
  const places = new Map(named.map((path) => [path, pathBeside(configPath, path)]));
  const taken = new Set([basename(configPath), ...places.values()]);
  const files = new Map<string, string>();
  for (const [path, beside] of places) {
    const place = beside ?? freeName(basename(path), taken);
    taken.add(place);
    places.set(path, place);
    if (existsSync(path) && statSync(path).isFile()) files.set(place, path);
  }

  const text = asTyped(readTextFile(configPath));
  let [changed, copiedTo] = ['', 0];
  visit(parseYaml(text), {
    Scalar(role, { value, range }, parents) {
      const key = String(parents.findLast(isPair)?.key);
      if (role === 'key' || !range || typeof value !== 'string' || !spelling(key, PATH_KEYS))
        return;
      const place = places.get(pathFrom(configPath, value));
      const staysInside = !isAbsolute(value) && !value.split(/[/\\]/).includes('..');
      if (!place || (staysInside && place === pathBeside(configPath, pathFrom(configPath, value))))
        return;
      const lineEnd = text[range[1] - 1] === '\n' ? '\n' : '';
      changed += text.slice(copiedTo, range[0]) + JSON.stringify(place) + lineEnd;
      copiedTo = range[1];
    },
  });
  const contents = changed ? Buffer.from(changed + text.slice(copiedTo)) : readFileSync(configPath);
  return { contents, files };
}

function freeName(wanted: string, taken: ReadonlySet<string | null>): string {
  const plain = isPlainPath(wanted) ? wanted : 'file';
  let name = plain;
  for (let number = 2; taken.has(name); number++) name = `${number}-${plain}`;
  return name;
}
