import { COMPARISONS, type Comparison } from '../../logic/ladder/syntax.js';
import type { Range } from '../model/jobs.js';
import { GUESS, type Environment } from '../model/environment.js';
import type { JobWords } from './job-words.js';

/** A number, the address of a job word (for its value in this job), or any number in a range. */
export type Value = number | string | Range;

/**
 * Compares values that may each stand for many numbers. If both results can occur, it asks the
 * oracle.
 */
export class Comparer {
  private guesses = 0;

  constructor(
    private readonly environment: Environment,
    private readonly words: JobWords,
  ) {}

  beginScan(): void {
    this.guesses = 0;
  }

  rangeOf(value: Value): Range {
    const { jobs } = this.environment;
    if (typeof value === 'object') return value;
    if (typeof value === 'number') return [value, value];
    return (
      this.words.freeAt(value)?.range ?? jobs.rangeOf(this.words.columnAt(value), jobs.current)
    );
  }

  compare(comparison: Comparison, left: Value, right: Value): boolean {
    const { environment, words } = this;
    const holds = COMPARISONS[comparison];
    if (typeof left === 'number' && typeof right === 'number') return holds(left, right);
    if (this.isListed(left) && this.isListed(right)) {
      const passes = (job: number): boolean =>
        holds(words.figure(left, job), words.figure(right, job));
      return environment.jobs.test(`${left}${comparison}${right}`, passes);
    }
    const [[leftLow, leftHigh], [rightLow, rightHigh]] = [this.rangeOf(left), this.rangeOf(right)];
    const results = new Set<boolean>();
    if (leftLow < rightHigh) results.add(holds(0, 1));
    if (leftHigh > rightLow) results.add(holds(1, 0));
    if (leftLow <= rightHigh && rightLow <= leftHigh) results.add(holds(0, 0));
    return results.size > 1 ? this.guess() : results.has(true);
  }

  /** Whether the value is one known number in each job that the proof lists. */
  private isListed(value: Value): value is number | string {
    return typeof value === 'number' || (typeof value === 'string' && !this.words.freeAt(value));
  }

  guess(): boolean {
    return this.environment.oracle.ask(`${GUESS}${this.guesses++}`);
  }
}
