import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/**
 * The path of a file that ships with cutpress. This module is two folders below the package's root,
 * in the source and in the build alike, so no other module may go by `import.meta.url`.
 */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

const manifest = readFileSync(packagePath('package.json'), 'utf8');

export const { version: VERSION, description: DESCRIPTION } = JSON.parse(manifest) as Record<
  'version' | 'description',
  string
>;

/** When this release was built, in ms since 1970. */
export function builtTime(): number {
  return Date.parse(readFileSync(packagePath('dist/built.txt'), 'utf8'));
}
