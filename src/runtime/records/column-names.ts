// A description can be edited, so the store remembers each step, job field and number that it has had.
import type { Machine } from '../../model/machine.js';
import type { Records } from './records.js';

export type Names = Readonly<Record<'job' | 'steps' | 'values', readonly string[]>>;

function namesNow({ job, steps, numerics }: Machine): Names {
  const values = (numerics?.inputs ?? []).map(({ name }) => name);
  return { job: Object.keys(job), steps: Object.keys(steps), values };
}

export function rememberNames(records: Records, machine: Machine): void {
  if (!machine.description) return;
  for (const [part, names] of Object.entries(namesNow(machine))) {
    for (const name of names) records.enterValue(`${part}/${name}`, true);
  }
}

/** The present names, followed by those of earlier descriptions. */
export async function namesEver(records: Records, machine: Machine): Promise<Names> {
  const namesOf = async (part: keyof Names): Promise<string[]> => [
    ...new Set([...namesNow(machine)[part], ...(await records.ask('keysUnder', `${part}/`))]),
  ];
  return {
    job: await namesOf('job'),
    steps: await namesOf('steps'),
    values: await namesOf('values'),
  };
}
