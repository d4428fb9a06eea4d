import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const NOT_OURS = /^(\.|node_modules$|dist$|coverage$)/;

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (NOT_OURS.test(entry.name)) return [];
    return entry.isDirectory() ? filesIn(path) : [path];
  });
}

const pagesIn = (folder) => filesIn(folder).filter((path) => path.endsWith('.md'));

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

/** As GitHub makes them from headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(page, link) {
  const [path, anchor] = decodeURI(link).split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test('every relative link and anchor in the Markdown files resolves', () => {
  const links = pagesIn('.').flatMap((page) =>
    [...proseOf(page).matchAll(/]\((?![a-z]+:)([^)\s]+)\)/g)].map(([, link]) => [page, link]),
  );
  expect(links).toContainEqual([
    join('hardware', 'commissioning.md'),
    'README.md#draw-your-wiring',
  ]);
  expect(links.filter(([page, link]) => !resolves(page, link))).toEqual([]);
});

test('every page or drawing that a message, an example or an installer names exists', () => {
  const named = ['src', 'config', 'deploy', 'ladder']
    .flatMap(filesIn)
    .filter((path) => !path.includes('cutpress-data'))
    .flatMap(
      (path) => readFileSync(path, 'utf8').match(/\b(docs|hardware)\/[\w/-]+\.(md|svg)/g) ?? [],
    );
  expect(named).toContain('docs/safety.md');
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});

test('every row of a table has as many cells as its heading', () => {
  const cellsOf = (row) => row.split(/(?<!\\)\|/).length;
  const tables = pagesIn('.').flatMap((page) => proseOf(page).match(/(^\|.*\n)+/gm) ?? []);
  const ragged = tables.flatMap((table) => {
    const [heading, ...rows] = table.trimEnd().split('\n');
    return rows.filter((row) => cellsOf(row) !== cellsOf(heading));
  });
  expect(tables).not.toEqual([]);
  expect(ragged).toEqual([]);
});
