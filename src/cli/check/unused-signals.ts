import { ladderOf } from '../../logic/ladder-logic.js';
import { operandsAt } from '../../logic/ladder/address.js';
import { isWrittenIn, readsIn } from '../../logic/ladder/footprint.js';
import { signalsIn } from '../../model/condition.js';
import { conditionsOf } from '../../model/description.js';
import type { Machine } from '../../model/machine.js';
import type { Program } from '../../model/program.js';

/** Warns of a described machine's inputs that nothing reads. One of them may be meant as a stop. */
export function unreadInputs(machine: Machine, program: Program): string[] {
  const { description, ladder, logic } = program;
  if (!description) return [];
  const { inputs, start, ready, steps } = description;
  const named = [
    ...conditionsOf(description).flatMap(signalsIn),
    ready,
    ...(steps.length > 0 ? start.presses.flat() : []),
  ];
  const runsOwnLadder = logic !== 'statechart' && ladder?.isShipped === false;
  const isInLadder = runsOwnLadder ? readsIn(ladderOf(machine, program)) : () => false;
  const actsByKind = ['stop', 'end', 'setup', ...(steps.length > 0 ? ['manual'] : [])];
  return inputs
    .filter(({ kind }) => !actsByKind.includes(kind))
    .filter(({ name, address }) => !named.includes(name) && !isInLadder(address))
    .map(({ name }) =>
      start.presses.flat().includes(name)
        ? `the program never reads the button ${name}, but a press of it still lets the program move the machine. If it must stop the machine, give it "kind: stop". Otherwise name the start button under "start".`
        : `nothing reads the input ${name}, so it does nothing. If it must stop the machine, give it "kind: stop". Otherwise use it in a condition, or take it out.`,
    );
}

/** With no cycle, the runtime drives the outputs that have a `while`, whatever the program writes. */
export function overriddenOutputs(machine: Machine, program: Program): string[] {
  const { steps = [], conditionals = [] } = program.description ?? {};
  if (steps.length > 0 || conditionals.length === 0) return [];
  const isWritten = isWrittenIn(ladderOf(machine, program));
  return conditionals
    .filter(({ name }) => operandsAt([machine.outputs.specs[name]?.address ?? '']).some(isWritten))
    .map(
      ({ name }) =>
        `the program writes ${name}, but that output follows its "while" instead. Take out one of the two.`,
    );
}
