// The files that ship in config/, for `init` to copy.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { packagePath } from '../config/package.js';

const SHELVES = [
  { folder: '.', kind: 'config', title: 'Configurations' },
  { folder: 'modules', kind: 'config', title: 'Configurations for common Modbus modules' },
  { folder: 'machines', kind: 'config', title: 'Described machines, to make your own from' },
  { folder: 'scenarios', kind: 'scenario', title: 'Scenarios, for "cutpress simulate"' },
] as const;

export interface Example {
  readonly name: string;
  readonly shelf: (typeof SHELVES)[number];
  readonly about: string;
  readonly file: string;
}

export interface Copy {
  readonly path: string;
  readonly text: string;
}

/** The line with a scenario's configuration, or with a configuration's ladder. */
const NAMING = /^(?:config|ladder): .*$/m;
const PATH = /[\w./-]+\.(?:yaml|awl|csv)/g;

/** Where this cutpress is. The service's installer has a link that outlasts an upgrade. */
export function packageFolder(): string {
  const folder = resolve(packagePath('.'));
  const current = join(folder, '../../current');
  return existsSync(current) && realpathSync(current) === folder ? current : folder;
}

export function examples(): Example[] {
  return SHELVES.flatMap((shelf) => {
    const folder = join(packageFolder(), 'config', shelf.folder);
    const names = readdirSync(folder).filter((name) => name.endsWith('.yaml'));
    return names.sort().map((name) => {
      const file = join(folder, name);
      return { name: basename(name, '.yaml'), shelf, about: aboutOf(textOf(file)), file };
    });
  });
}

/** A shipped file as it is to be saved at `path`, and then the files that it needs beside it. */
export function copiesOf(file: string, path: string): [Copy, ...Copy[]] {
  const text = textOf(file);
  if (!file.endsWith('.yaml')) return [{ path, text }];
  const heading = schemaLine(/^steps:/m.test(text) ? 'scenario' : 'config', path);
  const named = NAMING.exec(text)?.[0].match(PATH) ?? [];
  const beside = text.replace(NAMING, (line) => line.replace(PATH, (one) => basename(one)));
  return [
    { path, text: heading + beside },
    ...named.flatMap((one) =>
      copiesOf(join(dirname(file), one), join(dirname(path), basename(one))),
    ),
  ];
}

function textOf(file: string): string {
  return readFileSync(file, 'utf8').replace(/^# yaml-language.*\n/, '');
}

/** Tells an editor where the schema is, from `path`. */
function schemaLine(kind: string, path: string): string {
  const schema = join(packageFolder(), 'config', `${kind}.schema.json`);
  const near = relative(dirname(resolve(path)), schema);
  const isInside = /^[\w@][\w@./\\-]*$/.test(near) && !isAbsolute(near);
  const link = isInside ? `./${near.replaceAll(sep, '/')}` : pathToFileURL(schema).href;
  return `# yaml-language-server: $schema=${link}\n`;
}

/** A scenario's name, or the first sentence of a configuration's opening comment. */
function aboutOf(text: string): string {
  const comment = (/^(#.*\n)*/.exec(text)?.[0] ?? '').replace(/\n?# ?/g, ' ').trim();
  return /^name: (.*)/m.exec(text)?.[1] ?? comment.split(/[.:](?:\s|$)/)[0] ?? '';
}
