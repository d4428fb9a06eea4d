import { readFileSync } from 'node:fs';

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');

export const { version: VERSION, description: DESCRIPTION } = JSON.parse(manifest) as Record<
  'version' | 'description',
  string
>;

/** When this release was built, in ms since 1970. */
export function builtTime(): number {
  return Date.parse(readFileSync(new URL('../../dist/built.txt', import.meta.url), 'utf8'));
}
