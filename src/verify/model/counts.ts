// The proof does not count a repeat's rounds. Any round may be the last, for all who count it alike.
// That holds for every count so long as they do count alike, which is checked in each scan.
import type { Repeat } from '../../model/ladder-spec.js';
import type { Run } from '../../model/rulebook.js';
import type { Oracle } from './oracle.js';
import { lastIteration } from './environment.js';

/** A step of a counter that the proof follows only from mark to mark. */
export interface Count {
  readonly cell: string;
  readonly by: number;
  /** The value from which this step crosses a mark. Null if the value before it was known. */
  readonly last: number | null;
  /** The value after it, if that is known. */
  readonly to: number | null;
}

/** What each count is as a scan begins. No program can write it, or come to it by adding. */
export const SOME_ITERATION = 0.5;

type Counting = Pick<Run, 'iterations'>;

export function inSomeIteration<T extends Counting>(counting: T): T {
  return { ...counting, iterations: counting.iterations.map(() => SOME_ITERATION) };
}

/** A count that is undefined is one that this program does not keep. */
export function countAlike({ iterations }: Counting, others: readonly unknown[]): boolean {
  return others.every((other, block) => other === undefined || other === iterations[block]);
}

/** What this scan did to each count and took it to be, so that an example can go round in full. */
export function countsOf(
  repeats: readonly Repeat[],
  { iterations }: Counting,
  oracle: Oracle,
): Count[] {
  return repeats.flatMap(({ sample: last }, block) => {
    const [cell, round] = [lastIteration(block), iterations[block]];
    const isLast = oracle.answerTo(cell);
    const isOnlyLooking = isLast === false && round !== SOME_ITERATION + 1;
    return [
      ...(isLast === undefined ? [] : [{ cell, by: 1, last, to: isLast ? last : null }]),
      // Both answers must count alike for an example to choose between them, so this takes it back.
      ...(isOnlyLooking ? [{ cell, by: -1, last: null, to: null }] : []),
      ...(round === 1 ? [{ cell, by: 0, last: null, to: 1 }] : []),
    ];
  });
}
