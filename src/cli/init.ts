import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { codeOf } from '../model/error-words.js';
import { quote, suggest } from '../config/files/problems.js';
import { FileError } from '../config/files/text-file.js';
import { EXIT, UserError } from '../model/user-error.js';
import { folded } from '../model/written.js';
import { SPANISH_NAMES } from '../machines/index.js';
import { print, table } from './print.js';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { packagePath } from '../config/package.js';

export function init(name?: string, file?: string): number {
  const all = examples();
  if (name === undefined) {
    print(listOf(all));
    return EXIT.ok;
  }
  const example = exampleCalled(name, all);
  const path = file ?? `${name.replace(/\.yaml$/i, '')}.yaml`;
  const [copy, ...needed] = copiesOf(example.file, path);
  if (!isSaved(copy)) {
    throw new UserError(
      `${path} exists already, and was left as it is. Give another file: cutpress init ${example.name} FILE`,
    );
  }
  for (const one of needed) {
    print(isSaved(one) ? `Wrote ${one.path}, which it needs.` : `It uses your ${one.path}.`);
  }
  print(`Wrote ${path}. Edit it, then:\n${table(nextSteps(example, copy))}`);
  print(`The manual begins at ${join(packageFolder(), 'README.md')}.`);
  return EXIT.ok;
}

/** False if the file exists. */
function isSaved({ path, text }: Copy): boolean {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw new FileError(path, error);
  }
}

/** A machine's bare name stands for its simulated configuration. */
function exampleCalled(given: string, all: readonly Example[]): Example {
  const words = folded(given).replace(/\.yaml$/, '');
  const spanish = new Map(Object.entries(SPANISH_NAMES));
  const meant = words.replace(/^[^-]+/, (machine) => spanish.get(machine) ?? machine);
  const example = all.find(({ name }) => name === meant || name === `${meant}-sim`);
  if (example) return example;
  const names = all.map(({ name }) => name);
  throw new UserError(`There is no example called ${quote(given)}. ${suggest(meant, names).en}`);
}

function listOf(all: readonly Example[]): string {
  const shelves = [...new Set(all.map(({ shelf }) => shelf))].map((one) => {
    const rows = all.filter(({ shelf }) => shelf === one);
    return `${one.title}:\n${table(rows.map(({ name, about }) => ['', name, about]))}`;
  });
  return [...shelves, 'Write one with: cutpress init NAME [FILE]'].join('\n\n');
}

function nextSteps({ shelf }: Example, { path, text }: Copy): string[][] {
  const file = /^[\p{L}\d_./-]+$/u.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  if (shelf.kind === 'scenario') return [['', `cutpress simulate ${file}`]];
  const wired = [
    ['', `cutpress wiring ${file} > wiring.svg`, 'draw its wiring'],
    ['', `cutpress io ${file}`, 'try each input and output'],
    ['', `cutpress run ${file}`, 'control the machine'],
  ];
  return [
    ['', `cutpress check ${file}`, 'find mistakes, and list its terminals'],
    ['', `cutpress demo ${file}`, 'watch it work, simulated'],
    ...(shelf.folder === 'machines' ? [['', `cutpress verify ${file}`, 'prove it']] : []),
    ...(/^devices:/m.test(text) ? wired : []),
  ];
}

// The files that ship in config/, for `init` to copy.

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
