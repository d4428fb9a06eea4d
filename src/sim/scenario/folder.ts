import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { valueAt } from '../../config/schema.js';
import { codeOf } from '../../model/error-words.js';
import { FileError } from '../../config/files/text-file.js';
import { readYamlFile } from '../../config/files/yaml-file.js';
import { UserError } from '../../model/user-error.js';

/** A file itself, or the YAML files of a folder that are not configurations, by name. */
export function scenariosAt(path: string): string[] {
  const names = namesIn(path);
  if (!names) return [path];
  const files = names
    .filter((name) => /^[^.].*\.ya?ml$/i.test(name))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => join(path, name))
    .filter((file) => !isConfiguration(file));
  if (files.length > 0) return files;
  throw new UserError(`${path}: this folder has no scenarios. "cutpress init" lists some.`);
}

function namesIn(path: string): string[] | null {
  try {
    return statSync(path).isDirectory() ? readdirSync(path) : null;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw new FileError(path, error);
  }
}

/** A file that cannot be read may be a scenario, and must not be passed over in silence. */
function isConfiguration(file: string): boolean {
  try {
    const { data } = readYamlFile(file);
    return valueAt(data, 'machine') !== undefined && valueAt(data, 'steps') === undefined;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}
