import { chownSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Config } from '../../config/config.js';
import { machineIn, readConfig } from '../../config/load.js';
import { valueAt } from '../../config/schema.js';
import { dataFolderOf } from '../../config/services.js';
import { MB, sum } from '../../model/numbers.js';
import { messageOf } from '../../model/text.js';
import { UserError } from '../../model/errors.js';
import { quote } from '../../config/files/problems.js';
import { readYamlFile } from '../../config/files/yaml-file.js';
import { dataFilesIn, type DataFiles } from '../records/data-files.js';
import { renewIdentity } from '../records/store-identity.js';
import { NO_STATE, peekState, STATE_ENDINGS, stateIn, writeState } from '../records/state-file.js';
import { openDatabase, requireSound, failureOf } from '../records/store.js';
import { storeId } from '../records/values.js';
import { lockStore } from '../supervisor/locks.js';
import { freeBytes } from '../supervisor/atomic-file.js';
import { CONFIG_ENTRY, DATA, dataSetsIn, NAMED, type Manifest } from './manifest.js';
import { filesNamedBy, pathBeside } from './named-files.js';
import { damaged, readBackup } from './read.js';
import { Staging } from './staging.js';

/** A -wal file left beside another store corrupts it, so these files move with their store. */
const STORE_ENDINGS = ['-wal', '-shm', '-journal', '.salvaged', ''];

export interface Restored {
  readonly manifest: Manifest;
  readonly data: string;
  /** The folders to which the replaced files were moved. */
  readonly aside: readonly string[];
}

/** Restores a backup. A refusal is a `UserError`, thrown before any existing file is touched. */
export async function restoreBackup(
  file: string,
  configGiven: string,
  dataGiven?: string,
): Promise<Restored> {
  const configPath = resolve(configGiven);
  const manifest = await readBackup(file);
  const { machine } = manifest;
  const present = presentDataFolder(configPath, machine);

  const stagings: Staging[] = [];
  const stage = (folder: string, name: string): Staging => {
    const staging = new Staging(folder, name);
    stagings.unshift(staging);
    return staging;
  };
  try {
    const beside = stage(dirname(configPath), 'configuration');
    const { config, dataKey, names } = await stageConfig(file, manifest, beside, configPath);
    const folder = resolve(dataGiven ?? ownDataFolder(configPath, dataKey, machine, present));
    const data = stage(folder, `data-${machine}`);
    for (const { store } of dataSetsIn(folder, machine)) await lockStore(store, '');
    const sets = await stageData(file, manifest, data, config);
    chownForService(manifest, beside, data, configPath);

    // The state file goes first, so that nothing starts on an old job after a power cut in this
    // loop. It is never missing, or a second restore would overlook a latched fault.
    for (const { state, store, recordings } of sets) {
      await data.replace(state);
      for (const ending of STATE_ENDINGS) data.moveAside(state + ending);
      for (const ending of STORE_ENDINGS) data.moveAside(store + ending);
      await data.putInPlace(store);
      data.moveAside(recordings);
      await data.putInPlace(recordings);
    }
    for (const name of names) await beside.putInPlace(name);
    return { manifest, data: folder, aside: stagings.flatMap(({ aside }) => aside ?? []) };
  } finally {
    for (const staging of stagings) staging.discard();
  }
}

/** The data folder of the configuration that is there now, if one can be read. */
function presentDataFolder(configPath: string, machine: string): string | null {
  if (statSync(configPath, { throwIfNoEntry: false })?.isDirectory())
    throw new UserError(`${configPath}: this is a folder. Give the configuration's file.`);
  let name: unknown;
  let data: string | null = null;
  try {
    const source = readYamlFile(configPath, ['machine', 'data']);
    // A description with a mistake in it still has a name.
    name = valueAt(valueAt(source.data, 'machine'), 'name');
    data = dataFolderOf(configPath, dataKeyIn(source.data));
    name = machineIn(source).name;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  if (typeof name === 'string' && name !== machine) {
    throw new UserError(
      `${configPath} is of the machine ${quote(name)}, and the backup is of ${quote(machine)}. Give another configuration file.`,
    );
  }
  return data;
}

function dataKeyIn(keys: unknown): string | undefined {
  const given = valueAt(keys, 'data');
  return typeof given === 'string' ? given : undefined;
}

/**
 * The backup's `data` key is obeyed only beside the configuration, or where the data already is.
 */
function ownDataFolder(
  configPath: string,
  dataKey: string | undefined,
  machine: string,
  present: string | null,
): string {
  const folder = dataFolderOf(configPath, dataKey);
  const isBeside = folder === dirname(configPath) || pathBeside(configPath, folder) !== null;
  const isInUse = dataSetsIn(folder, machine).some(({ store }) => existsSync(store));
  if (isBeside || isInUse || folder === present) return folder;
  throw new UserError(
    `The backup's configuration keeps its data in ${folder}, which is not beside ${configPath}. Say where the data is to go with --data.`,
  );
}

function nameBeside(entry: string, configPath: string): string | null {
  if (entry === CONFIG_ENTRY) return basename(configPath);
  return entry.startsWith(NAMED) ? entry.slice(NAMED.length) : null;
}

/** `names` lists the configuration last, because it is of no use without the files it names. */
async function stageConfig(
  file: string,
  { machine, files }: Manifest,
  staging: Staging,
  configPath: string,
): Promise<{ config: Config; dataKey: string | undefined; names: string[] }> {
  const own = basename(configPath);
  const named = files.flatMap(({ name }) =>
    name.startsWith(NAMED) ? name.slice(NAMED.length) : [],
  );
  if (named.includes(own))
    throw new UserError(
      `The backup has another file called ${own}. Give the configuration another name.`,
    );
  for (const name of named) staging.requirePlace(name);
  await readBackup(file, async ({ name, isPrivate }, contents) => {
    const place = nameBeside(name, configPath);
    if (place !== null) await staging.write(place, contents, isPrivate ? 0o600 : 0o644);
  });

  const staged = join(staging.path, own);
  try {
    const source = readYamlFile(staged);
    const config = readConfig(source);
    if (config.program.machine !== machine) throw new Error('it is of another machine');
    const wanted = filesNamedBy(config).map((path) => pathBeside(staged, path));
    const stray = named.find((name) => !wanted.includes(name));
    if (stray !== undefined) throw new Error(`it does not name ${quote(stray)}`);
    return { config, dataKey: dataKeyIn(source.data), names: [...named, own] };
  } catch (error) {
    const why = messageOf(error).replaceAll(`${staging.path}/`, '');
    throw new UserError(`${file}: the configuration in this backup cannot be used.\n${why}`);
  }
}

/** Resolves with the names of the files that are to be replaced. */
async function stageData(
  file: string,
  { machine, files }: Manifest,
  staging: Staging,
  { wiring }: Config,
): Promise<DataFiles[]> {
  const neededBytes = sum(files.map(({ bytes }) => bytes));
  if (neededBytes > freeBytes(staging.folder)) {
    const mb = Math.ceil(neededBytes / MB);
    throw new UserError(`${staging.folder}: the backup needs ${mb} MB free here. Free some space.`);
  }
  await readBackup(file, async ({ name }, contents) => {
    if (name.startsWith(DATA)) await staging.write(name.slice(DATA.length), contents, 0o644);
  });
  const own = dataFilesIn('', machine, !wiring);
  const isStaged = (name: string): boolean => existsSync(join(staging.path, name));
  const sets = dataSetsIn('', machine).filter(
    ({ store, state }) => store === own.store || isStaged(store) || isStaged(state),
  );
  for (const { store, state } of sets) {
    const path = join(staging.path, state);
    // A fault that was latched after the backup is still latched.
    const present = await peekState(join(staging.folder, state)).catch(() => NO_STATE);
    try {
      const kept = isStaged(state) ? stateIn(readFileSync(path, 'utf8')) : NO_STATE;
      await writeState(path, {
        ...kept,
        fault: present.fault ?? kept.fault,
        nextFault: present.nextFault ?? kept.nextFault,
        storeId: isStaged(store) ? renewed(join(staging.path, store)) : null,
        committed: undefined,
        isFromBackup: true,
      });
    } catch (error) {
      const kind = failureOf(error)?.kind ?? 'damaged';
      if (kind === 'newer')
        throw new UserError(`${file}: its records are from a newer cutpress. Update cutpress.`);
      throw kind === 'damaged' || kind === 'foreign' ? damaged(file, messageOf(error)) : error;
    }
  }
  return sets;
}

/** Runs a full integrity check on a store, gives it a new identity, and returns that. */
function renewed(store: string): string {
  const db = openDatabase(store);
  try {
    requireSound(db, 'integrity_check');
    renewIdentity(db);
    return storeId(db);
  } finally {
    db.close();
  }
}

/** Gives the files that root restores to the service's user, who owns the data folder. */
function chownForService(
  { files }: Manifest,
  beside: Staging,
  data: Staging,
  configPath: string,
): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = statSync(data.folder);
  const secrets = files.flatMap(
    ({ name, isPrivate }) => (isPrivate && nameBeside(name, configPath)) || [],
  );
  for (const name of secrets) chownSync(join(beside.path, name), uid, gid);
  for (const name of readdirSync(data.path, { recursive: true, encoding: 'utf8' }))
    chownSync(join(data.path, name), uid, gid);
}
