// Data is filed under the machine's name, so a machine that is renamed leaves its state behind.
import { readdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Config } from '../../config/config.js';
import { formatDuration } from '../../model/fields.js';
import { MACHINES } from '../../machines/index.js';
import { isStoreClaimed } from '../supervisor/claim.js';
import { dataFilesIn, ownerOfState, type DataFiles } from './data-files.js';
import { peekState, type State } from './state-file.js';

export interface FormerName {
  readonly machine: string;
  readonly fault: State['fault'];
}

/**
 * Another name in the data folder that may have been this machine's, and under which a fault, a job
 * or a count is kept. One with a fault comes first.
 */
export async function formerName(config: Config, own: DataFiles): Promise<FormerName | null> {
  const folder = dirname(own.state);
  const ownTime = await savedTime(own.state);
  const found: FormerName[] = [];
  for (const name of await readdir(folder).catch(() => [])) {
    const owner = ownerOfState(name);
    if (owner?.isSimulated !== !config.wiring || !canBeRenamed(owner.machine, config)) continue;
    const files = dataFilesIn(folder, owner.machine, owner.isSimulated);
    const state = await peekState(files.state).catch(() => null);
    if (!state || !holdsAnything(state) || (await isStoreClaimed(files.store))) continue;
    // This name may have run before. It is then a rename only if this configuration file has since
    // run under the other name.
    const isGivenBack =
      state.configFile === config.file && (await savedTime(files.state)) > ownTime;
    if (ownTime === -Infinity || isGivenBack) found.push({ ...owner, fault: state.fault });
  }
  return found.find(({ fault }) => fault) ?? found[0] ?? null;
}

/** The cutter is never the press under another name. */
function canBeRenamed(other: string, { program }: Config): boolean {
  const isBuiltIn = MACHINES.some(({ name }) => name === other);
  return other !== program.machine && !(isBuiltIn && !program.description);
}

function holdsAnything({ fault, job, configured, made, memory = {} }: State): boolean {
  // The job is kept as it is written, and the configured one with its times in ms.
  const isEntered = Object.entries(job ?? {}).some(([key, value]) => {
    const usual = configured?.[key];
    return value !== usual && value !== formatDuration(Number(usual));
  });
  return fault !== null || isEntered || made > 0 || Object.keys(memory).length > 0;
}

function savedTime(path: string): Promise<number> {
  return stat(path).then(
    ({ mtimeMs }) => mtimeMs,
    () => -Infinity,
  );
}
