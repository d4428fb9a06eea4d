// Finds where each step of a cycle may lead, from the repeats and the choices that it stands in.
import { all, any, conjunctsOf, not, type Condition } from './condition.js';
import type { CycleItem } from './description.js';
import { choiceTerm, iterationTerm } from './terms.js';

export interface Transition {
  /** An index into the steps, or `IDLE`. */
  readonly to: number;
  /** Of the transitions that a step chooses between, at most one has a condition that holds. */
  readonly when: Condition;
  /** The blocks whose first iteration the transition begins. */
  readonly opens: readonly number[];
  /** The block whose next iteration the transition begins. */
  readonly repeats?: number;
  /** The transition ends a cycle, so a part counts. */
  readonly endsCycle?: true;
}

/** The same transitions, open only while a condition holds too. */
export function onlyIf(condition: Condition, transitions: readonly Transition[]): Transition[] {
  return transitions
    .map((one) => ({ ...one, when: all(...conjunctsOf(condition), ...conjunctsOf(one.when)) }))
    .filter(({ when }) => when !== false);
}

/** The transitions to the first step that runs among these items, or else on to `after`. */
export function transitionsInto(
  items: readonly CycleItem[],
  after: readonly Transition[] = [],
): Transition[] {
  return items.reduceRight<Transition[]>(
    (later, item) => [...entriesOf(item), ...onlyIf(isSkipped([item]), later)],
    [...after],
  );
}

/** The condition under which no step of these items runs. A repeat that skips one iteration skips all. */
export function isSkipped(items: readonly CycleItem[]): Condition {
  const conditions = items.map((item): Condition => {
    if (typeof item === 'number') return false;
    if ('block' in item) return isSkipped(item.items);
    const isChosen = choiceTerm(item.choice);
    return any(all(isSkipped(item.items), isChosen), all(isSkipped(item.otherwise), not(isChosen)));
  });
  return all(...conditions);
}

function entriesOf(item: CycleItem): Transition[] {
  if (typeof item === 'number') return [{ to: item, when: true, opens: [] }];
  const entries = transitionsInto(item.items);
  if ('block' in item) return entries.map((one) => ({ ...one, opens: [item.block, ...one.opens] }));
  const isChosen = choiceTerm(item.choice);
  return [...onlyIf(isChosen, entries), ...onlyIf(not(isChosen), transitionsInto(item.otherwise))];
}

/** For each step of these items in turn, the transitions out of it. Inner repeats come first. */
export function transitionsOutOf(
  items: readonly CycleItem[],
  after: readonly Transition[],
): Transition[][] {
  return items.flatMap((item, at) => {
    const onward = transitionsInto(items.slice(at + 1), after);
    if (typeof item === 'number') return [onward];
    if ('choice' in item) {
      return [item.items, item.otherwise].flatMap((branch) => transitionsOutOf(branch, onward));
    }
    const { block } = item;
    const loops = transitionsInto(item.items).map((one) => ({ ...one, repeats: block }));
    const isOver = any(iterationTerm(block, true), isSkipped(item.items));
    return transitionsOutOf(item.items, [
      ...onlyIf(iterationTerm(block, false), loops),
      ...onlyIf(isOver, onward),
    ]);
  });
}
