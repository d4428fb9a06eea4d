import { Document, isMap, visit } from 'yaml';
import { asWritten } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { configOf } from '../../sim/scenario/write.js';
import type { Counterexample } from './counterexamples.js';

/** A counterexample as a scenario file. It expects the right behaviour, so it fails until the fix. */
export function scenarioText(
  machine: Machine,
  { program, steps }: Counterexample,
  comments: readonly string[],
): string {
  const { job } = program;
  const scenario = new Document(
    {
      version: 1,
      name: 'counter-example',
      config: {
        ...configOf(machine, program),
        debounce: '0ms',
        ...(job && { job: asWritten(machine.job, job) }),
      },
      plant: 'none',
      monitors: false,
      steps,
    },
    { aliasDuplicateObjects: false },
  );
  scenario.commentBefore = comments.map((line) => ` ${line}`).join('\n');
  visit(scenario, {
    Pair(_, { key, value }, ancestors) {
      const isLong = ['repeat', 'machine'].includes(String(key));
      if (isMap(value)) value.flow = ancestors.length > 2 && !isLong;
    },
  });
  return scenario.toString();
}
