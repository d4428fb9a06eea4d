import { ladderOf } from '../../logic/ladder-logic.js';
import { readsIn } from '../../logic/ladder/footprint.js';
import { signalsIn } from '../../model/condition.js';
import type { Machine } from '../../model/machine.js';
import type { Program } from '../../model/program.js';

/** Warns of a described machine's inputs that nothing reads. One of them may be meant as a stop. */
export function unreadInputs(machine: Machine, program: Program): string[] {
  const { description, ladder, logic } = program;
  if (!description) return [];
  const { inputs, start, again, steps, rules, count } = description;
  const conditions = [
    ...[start.when, again, count ?? false],
    ...steps.map(({ until }) => until),
    ...rules.map((rule) => ('never' in rule ? rule.never : rule.onlyIf)),
  ];
  const named = [
    ...conditions.flatMap(signalsIn),
    ...(steps.length > 0 ? start.presses.flat() : []),
  ];
  const runsOwnLadder = logic !== 'statechart' && ladder?.isShipped === false;
  const isInLadder = runsOwnLadder ? readsIn(ladderOf(machine, program)) : () => false;
  const actsByKind = steps.length > 0 ? ['stop', 'end', 'manual'] : ['stop', 'end'];
  return inputs
    .filter(({ kind }) => !actsByKind.includes(kind))
    .filter(({ name, address }) => !named.includes(name) && !isInLadder(address))
    .map(
      ({ name }) =>
        `nothing reads the input ${name}, so it does nothing. If it must stop the machine, give it "kind: stop". Otherwise use it in a condition, or take it out.`,
    );
}
