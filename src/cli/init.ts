// `cutpress init`: lists the example files that ship in config/, or copies one of them.
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { quote, suggest } from '../config/files/problems.js';
import { FileError } from '../config/files/text-file.js';
import { packagePath } from '../config/package.js';
import { SPANISH_NAMES } from '../machines/index.js';
import { codeOf, EXIT, UserError } from '../model/errors.js';
import { folded } from '../model/written.js';
import { print, table } from './print.js';

const CATEGORIES = [
  { folder: '.', kind: 'config', title: 'Configurations' },
  { folder: 'modules', kind: 'config', title: 'Configurations for common Modbus modules' },
  { folder: 'machines', kind: 'config', title: 'Described machines, to make your own from' },
  { folder: 'scenarios', kind: 'scenario', title: 'Scenarios, for "cutpress simulate"' },
] as const;

interface Example {
  readonly name: string;
  readonly category: (typeof CATEGORIES)[number];
  readonly about: string;
  readonly file: string;
}

interface Copy {
  readonly path: string;
  readonly text: string;
}

/** Matches the line that names a scenario's configuration, or a configuration's ladder. */
const FILE_REFERENCE = /^(?:config|ladder): .*$/m;
const PATH = /[\w./-]+\.(?:yaml|awl|csv)/g;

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

/** Writes the copy, or returns false if the file already exists. */
function isSaved({ path, text }: Copy): boolean {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw new FileError(path, error);
  }
}

/** Finds an example by name. A machine's bare name means its simulated configuration. */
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
  const categories = [...new Set(all.map(({ category }) => category))].map((one) => {
    const rows = all.filter(({ category }) => category === one);
    return `${one.title}:\n${table(rows.map(({ name, about }) => ['', name, about]))}`;
  });
  return [...categories, 'Write one with: cutpress init NAME [FILE]'].join('\n\n');
}

function nextSteps({ category }: Example, { path, text }: Copy): string[][] {
  const file = /^[\p{L}\d_./-]+$/u.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  if (category.kind === 'scenario') return [['', `cutpress simulate ${file}`]];
  const wired = [
    ['', `cutpress wiring ${file} > wiring.svg`, 'draw its wiring'],
    ['', `cutpress io ${file}`, 'try each input and output'],
    ['', `cutpress run ${file}`, 'control the machine'],
  ];
  return [
    ['', `cutpress check ${file}`, 'find mistakes, and list its terminals'],
    ['', `cutpress demo ${file}`, 'watch it work, simulated'],
    ...(category.folder === 'machines' ? [['', `cutpress verify ${file}`, 'prove it']] : []),
    ...(/^devices:/m.test(text) ? wired : []),
  ];
}

/** The package's folder. The installer's `current` link is preferred, as it survives upgrades. */
function packageFolder(): string {
  const folder = resolve(packagePath('.'));
  const current = join(folder, '../../current');
  return existsSync(current) && realpathSync(current) === folder ? current : folder;
}

export function examples(): Example[] {
  return CATEGORIES.flatMap((category) => {
    const folder = join(packageFolder(), 'config', category.folder);
    const names = readdirSync(folder).filter((name) => name.endsWith('.yaml'));
    return names.sort().map((name) => {
      const file = join(folder, name);
      return { name: basename(name, '.yaml'), category, about: aboutOf(textOf(file)), file };
    });
  });
}

/** Returns a shipped file as it will be saved at `path`, followed by the files that it names. */
function copiesOf(file: string, path: string): [Copy, ...Copy[]] {
  const text = textOf(file);
  if (!file.endsWith('.yaml')) return [{ path, text }];
  const heading = schemaLine(/^steps:/m.test(text) ? 'scenario' : 'config', path);
  const named = FILE_REFERENCE.exec(text)?.[0].match(PATH) ?? [];
  const beside = text.replace(FILE_REFERENCE, (line) => line.replace(PATH, (one) => basename(one)));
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

/** Returns the comment line that tells an editor where the schema is, as seen from `path`. */
function schemaLine(kind: string, path: string): string {
  const schema = join(packageFolder(), 'config', `${kind}.schema.json`);
  const near = relative(dirname(resolve(path)), schema);
  const isInside = /^[\w@][\w@./\\-]*$/.test(near) && !isAbsolute(near);
  const link = isInside ? `./${near.replaceAll(sep, '/')}` : pathToFileURL(schema).href;
  return `# yaml-language-server: $schema=${link}\n`;
}

/** Returns a scenario's name, or the first sentence of a configuration's opening comment. */
function aboutOf(text: string): string {
  const comment = (/^(#.*\n)*/.exec(text)?.[0] ?? '').replace(/\n?# ?/g, ' ').trim();
  return /^name: (.*)/m.exec(text)?.[1] ?? comment.split(/[.:](?:\s|$)/)[0] ?? '';
}
