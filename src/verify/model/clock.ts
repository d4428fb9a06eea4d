import type { Clock } from '../../model/timer.js';
import type { Column, Jobs, Range } from './jobs.js';
import type { Oracle, Timing } from './oracle.js';

/**
 * In a saved state a start time is only a name. The running timers have 1, 2, 3 and so on, those
 * that have run out each have their own from `LONG_AGO`, and one begun in this scan has `NOW`.
 */
export const LONG_AGO = 1000;
export const NOW = 2000;

/** Longer than any preset, so from here on a duration is the name of a `Span`. */
const FIRST_SPAN = 1e9;

/** A duration that depends on the job, or of which only the range is known. */
type Span = { readonly byJob: Column; readonly range?: Range } | { readonly range: Range };

/**
 * Any running timer may expire in any scan after its first. Of timers that began in the same scan,
 * none expires before one with a shorter preset. Between others, no order is known here.
 */
export class ProofClock implements Clock {
  readonly nowMs = NOW;
  private readonly spans: Span[] = [];
  private readonly names = new Map<Column | string, number>();
  private readonly timings = new Map<number | string, Timing>();

  constructor(
    private readonly oracle: Oracle,
    private readonly jobs: Jobs,
  ) {}

  hasPassed(sinceMs: number, durationMs: number): boolean {
    const timing = this.timingOf(sinceMs, durationMs);
    if (timing.maxMs <= 0) return true;
    if (sinceMs === NOW && timing.minMs > 0) return false;
    return this.impliedFor(timing) ?? this.oracle.ask(timing);
  }

  elapsedMs(): number {
    throw new Error('The proof has no time as a number.');
  }

  /** A stand-in for a duration that depends on the job. */
  byJob(durationsMs: Column | number): number {
    if (typeof durationsMs === 'number') return durationsMs;
    return this.named(durationsMs, { byJob: durationsMs });
  }

  /** A stand-in for a duration that the job sets in a range. Counterexamples use `sampleMs`. */
  byFreeWord(range: Range, sampleMs: number): number {
    const byJob = new Float64Array(this.jobs.all.length).fill(sampleMs);
    return this.named(byJob, { byJob, range });
  }

  /** A stand-in for a duration somewhere in a range, which is tied to no other owner's. */
  within(range: Range, owner: string): number {
    return this.named(`${owner} ${range.join()}`, { range });
  }

  isSpan(durationMs: number): boolean {
    return durationMs >= FIRST_SPAN;
  }

  isByJob(durationMs: number): boolean {
    return 'byJob' in (this.spanOf(durationMs) ?? {});
  }

  rangeOf(durationMs: number, jobSet = this.jobs.atStart): Range {
    const span = this.spanOf(durationMs);
    if (!span) return [durationMs, durationMs];
    return 'byJob' in span ? (span.range ?? this.jobs.rangeOf(span.byJob, jobSet)) : span.range;
  }

  private impliedFor({ sinceMs, minMs, maxMs }: Timing): boolean | undefined {
    const { asked, given } = this.oracle;
    const at = asked.findIndex(
      (other, index) =>
        typeof other === 'object' &&
        other.sinceMs === sinceMs &&
        (given[index] ? maxMs <= other.minMs : minMs >= other.maxMs),
    );
    return at < 0 ? undefined : given[at];
  }

  private spanOf(durationMs: number): Span | undefined {
    return this.isSpan(durationMs) ? this.spans[durationMs - FIRST_SPAN] : undefined;
  }

  private named(key: Column | string, span: Span): number {
    const name = this.names.get(key) ?? FIRST_SPAN + this.spans.push(span) - 1;
    this.names.set(key, name);
    return name;
  }

  private timingOf(sinceMs: number, durationMs: number): Timing {
    const span = this.spanOf(durationMs);
    const isWhole = !span && Number.isInteger(durationMs);
    const key = isWhole
      ? durationMs * (NOW + 1) + sinceMs
      : `${sinceMs} ${durationMs} ${this.jobs.atStart}`;
    let timing = this.timings.get(key);
    if (!timing) {
      const [minMs, maxMs] = this.rangeOf(durationMs);
      // A preset that is the same for every job of the set is as good as a constant.
      if (span && minMs === maxMs) timing = this.timingOf(sinceMs, minMs);
      else timing = { id: this.timings.size, sinceMs, minMs, maxMs, ...span };
      this.timings.set(key, timing);
    }
    return timing;
  }
}
