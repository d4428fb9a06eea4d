// A description can be edited, so the store remembers each step and job field that it has had.
import type { Machine } from '../../model/machine.js';
import type { Records } from './records.js';

const PARTS = ['job', 'steps'] as const;

export type Names = Readonly<Record<(typeof PARTS)[number], readonly string[]>>;

export function rememberNames(records: Records, machine: Machine): void {
  if (!machine.description) return;
  for (const part of PARTS) {
    for (const name of Object.keys(machine[part])) records.enterValue(`${part}/${name}`, true);
  }
}

/** The present names, followed by those of earlier descriptions. */
export async function namesEver(records: Records, machine: Machine): Promise<Names> {
  const namesOf = async (part: keyof Names): Promise<string[]> => [
    ...new Set([...Object.keys(machine[part]), ...(await records.ask('keysUnder', `${part}/`))]),
  ];
  return { job: await namesOf('job'), steps: await namesOf('steps') };
}
