// Steps through a cycle without running it, to find the mistakes that need no proof.
import { holds, spelt, type Condition } from '../../model/condition.js';
import type { CycleStep, DescribedRule, Description, Move } from '../../model/description.js';
import type { Path } from '../files/problems.js';
import type { Reader } from './reader.js';

/** The signal levels that are certain. Any other signal may be on or off. */
type Known = ReadonlyMap<string, boolean>;

/** `paths` say where each step was written. */
export function checkCycle(reader: Reader, description: Description, paths: readonly Path[]): void {
  const { cylinders, steps, rules } = description;
  for (const cylinder of cylinders) {
    const moveIn = ({ moves }: CycleStep): Move | undefined =>
      moves.find((move) => move.cylinder === cylinder);
    const last = steps.findLastIndex(moveIn);
    const step = steps[last];
    if (!step || moveIn(step)?.to === 'home') continue;
    const { name } = cylinder;
    const message = `the cycle does not end at home: ${name} is left out. Add ${name}- after this.`;
    reader.addProblem(paths[last] ?? [], message);
  }
  const snapshots = snapshotsOf(description);
  for (const [at, rule] of rules.entries()) {
    const broken = snapshots.find((snapshot, index) =>
      breaks(rule, snapshot, snapshots[index - 1]),
    );
    if (!broken) continue;
    const what =
      'never' in rule ? spelt(rule.never) : `${rule.start} without ${spelt(rule.onlyIf)}`;
    const remedy = 'Change the cycle, or the rule.';
    reader.addProblem(
      ['rules', at],
      `the cycle breaks this: ${broken.when} has ${what}. ${remedy}`,
    );
  }
}

interface Snapshot {
  readonly when: string;
  readonly known: Known;
}

function breaks(rule: DescribedRule, { known }: Snapshot, before: Snapshot | undefined): boolean {
  const valueOf = (condition: Condition): boolean | undefined =>
    holds(condition, (name) => known.get(name));
  if ('never' in rule) return valueOf(rule.never) === true;
  const { output, level, onlyIf } = rule;
  const starts = known.get(output) === level && before?.known.get(output) === !level;
  return starts && valueOf(onlyIf) === false;
}

/** The known levels at rest, as each step begins and as it ends, and at rest again. */
function snapshotsOf(description: Description): Snapshot[] {
  const { inputs, outputs, cylinders, steps, again } = description;
  const known = new Map<string, boolean>();
  const snapshots: Snapshot[] = [];
  const note = (when: string): void => void snapshots.push({ when, known: new Map(known) });
  const arrive = ({ cylinder: { sensors }, to }: Move): void => {
    for (const [end, name] of Object.entries(sensors)) if (name) known.set(name, end === to);
  };
  const switchOn = (on: (name: string) => boolean): void => {
    for (const { name } of outputs) known.set(name, on(name));
  };

  for (const { name, kind } of inputs) if (kind === 'stop') known.set(name, false);
  for (const cylinder of cylinders) arrive({ cylinder, to: 'home' });
  switchOn(() => false);
  note('the machine at rest');
  const once = unrolled(description, 0, steps.length - 1, 0);
  const held = new Set<string>();
  for (const step of again === false ? once : [...once, ...once]) {
    for (const name of step.resets) held.delete(name);
    for (const name of step.sets) held.add(name);
    switchOn((name) => held.has(name) || step.pulses.includes(name));
    note(`step ${step.name}`);
    step.moves.forEach(arrive);
    note(`step ${step.name}`);
  }
  switchOn(() => false);
  note('its end');
  return snapshots;
}

/** Unrolls steps `first` to `last`. A block's second iteration shows all that later ones would. */
function unrolled(
  description: Description,
  first: number,
  last: number,
  from: number,
): CycleStep[] {
  const { steps, blocks } = description;
  const block = blocks[from];
  if (!block || block.first > last) return steps.slice(first, last + 1);
  const inner = unrolled(description, block.first, block.last, from + 1);
  const next = blocks.findIndex((other) => other.first > block.last);
  return [
    ...steps.slice(first, block.first),
    ...inner,
    ...(block.times === 1 ? [] : inner),
    ...unrolled(description, block.last + 1, last, next < 0 ? blocks.length : next),
  ];
}
