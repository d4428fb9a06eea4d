import { join } from 'node:path';

export interface DataFiles {
  readonly store: string;
  readonly state: string;
  readonly recordings: string;
}

const STATE_FILE = /^(.+?)(-simulated)?-state\.json$/;

/** A simulation has files of its own, so that its production never mixes with the real. */
export function dataFilesIn(folder: string, machine: string, isSimulated: boolean): DataFiles {
  const stem = join(folder, isSimulated ? `${machine}-simulated` : machine);
  return { store: `${stem}.db`, state: `${stem}-state.json`, recordings: `${stem}-recordings` };
}

/** The machine to which a state file's name belongs. Null for any other name. */
export function ownerOfState(name: string): { machine: string; isSimulated: boolean } | null {
  const [, machine, simulated] = STATE_FILE.exec(name) ?? [];
  return machine === undefined ? null : { machine, isSimulated: simulated !== undefined };
}
