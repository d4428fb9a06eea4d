import { join } from 'node:path';

export interface DataFiles {
  readonly store: string;
  readonly state: string;
  readonly recordings: string;
}

const STATE_FILE = /^(.+?)(-simulated)?-state\.json$/;

/** Simulated production never mixes with real. */
export function dataFilesIn(folder: string, machine: string, isSimulated: boolean): DataFiles {
  const stem = join(folder, isSimulated ? `${machine}-simulated` : machine);
  return { store: `${stem}.db`, state: `${stem}-state.json`, recordings: `${stem}-recordings` };
}

/** Whose state file has this name. Null if it is not that of a state file. */
export function ownerOfState(name: string): { machine: string; isSimulated: boolean } | null {
  const [, machine, simulated] = STATE_FILE.exec(name) ?? [];
  return machine === undefined ? null : { machine, isSimulated: simulated !== undefined };
}
