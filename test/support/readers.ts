// Every read that a client can make, and crowds that make them.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const dayOf = (daysAgo) => new Date(Date.now() - daysAgo * 86_400_000).toISOString().slice(0, 10);
export const SHIFTS = Object.fromEntries(
  Array.from({ length: 12 }, (_, at) => [`S${at}`, `${2 * at}:05-${2 * at + 1}:55`]),
);
export const BY_SHIFT = `/summary?from=${dayOf(360)}&shift=*`;
/** The queries that make the most work. */
export const LONGEST = [
  ...['cycles', 'stops', 'faults', 'logbook'].map((list) => `/${list}?limit=1000`),
  `/summary?from=${dayOf(3600)}`,
  '/events?everyMs=50',
];

/** Every GET route that the running cutpress documents, and the page's files. */
export async function routesOf(url, recording) {
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  const documented = Object.keys(paths).filter((path) => paths[path].get);
  const files = readdirSync(here('../../dist/page')).filter((name) => name !== 'index.html');
  const all = [...documented, '/', ...files.map((name) => `/${name}`)];
  return all.map((path) => path.replace('{id}', recording));
}

export async function crowd(url, clients, forMs, paths) {
  const args = [here('crowd.js'), url, clients, forMs, ...paths].map(String);
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}
