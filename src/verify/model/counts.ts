// The proof does not count a repeat's iterations: any one may be the last. That is sound for
// every count while the gate and the logics count alike, which is checked in each scan.
import type { Repeat } from '../../model/ladder-spec.js';
import type { Run } from '../../model/rulebook.js';
import { lastIteration } from './environment.js';
import type { Oracle } from './oracle.js';

/** One change of a counter that the proof follows only from threshold to threshold. */
export interface Count {
  readonly cell: string;
  readonly by: number;
  /** The value from which the change crosses a threshold. Null if the value before was known. */
  readonly last: number | null;
  /** The value after the change, if that is known. */
  readonly to: number | null;
}

/** The value of each count as a scan begins. No program can write it, or reach it by adding. */
export const SOME_ITERATION = 0.5;

type Counting = Pick<Run, 'iterations'>;

export function inSomeIteration<T extends Counting>(counting: T): T {
  return { ...counting, iterations: counting.iterations.map(() => SOME_ITERATION) };
}

/** A count that is undefined is one that this program does not keep. */
export function countAlike({ iterations }: Counting, others: readonly unknown[]): boolean {
  return others.every((other, block) => other === undefined || other === iterations[block]);
}

/** For each repeat, whether the iteration under way was taken to be its last. Null if nothing has asked. */
export type LastIterations = readonly (boolean | null)[];

/** An iteration that was the last in one scan is so in the next. Null if this scan says otherwise. */
export function lastIterationsAfter(
  before: LastIterations,
  run: (Counting & { readonly running?: boolean }) | null,
  oracle: Oracle,
): LastIterations | null {
  const answers = before.map((known, block) => oracle.answerTo(lastIteration(block)) ?? known);
  if (before.some((known, block) => known !== null && known !== answers[block])) return null;
  return answers.map((answer, block) =>
    run?.running && run.iterations[block] === SOME_ITERATION ? answer : null,
  );
}

/** What a scan did to each count and assumed of it, so a counterexample can run each iteration. */
export function countsOf(
  repeats: readonly Repeat[],
  { iterations }: Counting,
  oracle: Oracle,
  known: LastIterations,
): Count[] {
  return repeats.flatMap(({ sample: last }, block) => {
    const [cell, iteration] = [lastIteration(block), iterations[block]];
    // Asking again within one iteration assumes nothing new.
    const isAskedAgain = known[block] !== null && iteration !== SOME_ITERATION + 1;
    const isLast = isAskedAgain ? undefined : oracle.answerTo(cell);
    const isOnlyLooking = isLast === false && iteration !== SOME_ITERATION + 1;
    return [
      ...(isLast === undefined ? [] : [{ cell, by: 1, last, to: isLast ? last : null }]),
      // A counterexample can choose between the answers only if both count alike, so take one back.
      ...(isOnlyLooking ? [{ cell, by: -1, last: null, to: null }] : []),
      ...(iteration === 1 ? [{ cell, by: 0, last: null, to: 1 }] : []),
    ];
  });
}
