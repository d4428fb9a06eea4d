import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../model/error-words.js';
import { quote, suggest } from '../config/files/problems.js';
import { FileError } from '../config/files/text-file.js';
import { EXIT, UserError } from '../model/user-error.js';
import { folded } from '../model/written.js';
import { SPANISH_NAMES } from '../machines/index.js';
import { copiesOf, examples, packageFolder, type Copy, type Example } from './examples.js';
import { print, table } from './print.js';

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
