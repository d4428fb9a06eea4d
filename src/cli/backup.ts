import { existsSync, statSync } from 'node:fs';
import { FileError } from '../config/files/text-file.js';
import { loadConfig } from '../config/load.js';
import { messageOf } from '../model/text.js';
import { EXIT, UserError } from '../model/errors.js';
import { noteBackup } from '../runtime/backup/history.js';
import { saveBackup } from '../runtime/backup/make.js';
import { readBackup } from '../runtime/backup/read.js';
import { restoreBackup } from '../runtime/backup/restore.js';
import { localTime } from '../runtime/records/calendar.js';
import { print } from './print.js';

export interface DataOption {
  readonly data?: string;
}

export async function backup(
  configPath: string,
  file: string,
  options: DataOption,
): Promise<number> {
  // Loading the configuration reports its mistakes before any file is written.
  loadConfig(configPath);
  await requireReplaceable(file);
  const source = { config: configPath, data: options.data };
  const { machine, data, time, omissions } = await saveBackup(source, file).catch(
    failure('No backup was made'),
  );
  if (existsSync(data)) await noteBackup(data, machine, { lastTime: time });
  for (const { en } of omissions) print(`Warning: ${en}`);
  print(`Wrote ${file}. It holds the configuration's passwords, if any, so keep it private.`);
  return EXIT.ok;
}

export async function restore(
  file: string,
  configPath: string,
  options: DataOption,
): Promise<number> {
  const { manifest, data, aside } = await restoreBackup(file, configPath, options.data).catch(
    failure('The backup could not be restored'),
  );
  const { machine, time } = manifest;
  await noteBackup(data, machine, { lastTime: time });
  print(`Restored ${machine} as it was on ${localTime(Date.parse(time))}.`);
  print(`The configuration is ${configPath}, and the data is in ${data}.`);
  for (const folder of new Set(aside)) print(`What was there before is in ${folder}.`);
  print('The job may be an old one, so nothing starts until a job is entered.');
  return EXIT.ok;
}

/** Only a backup may be overwritten, so that swapped arguments cannot destroy other files. */
async function requireReplaceable(file: string): Promise<void> {
  if (!existsSync(file) || (statSync(file).isFile() && statSync(file).size === 0)) return;
  await readBackup(file).catch(() => {
    throw new UserError(
      `${file} is there already, and is not a whole backup. Give a new file's name.`,
    );
  });
}

function failure(what: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof UserError) throw error;
    const { path } = error as NodeJS.ErrnoException;
    const why =
      path === undefined
        ? `${messageOf(error)}.`
        : new FileError(path.replace(/\.partial$/, ''), error).message;
    throw new UserError(`${what}: ${why}`, EXIT.failed);
  };
}
