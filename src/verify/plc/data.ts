import type { Repeat } from '../../model/ladder-spec.js';
import type { Timer } from '../../model/timer.js';
import { Data } from '../../logic/ladder/data.js';
import type { Execute } from '../../logic/ladder/stack.js';
import { placesOf, type Read, type Write } from '../../logic/ladder/memory.js';
import {
  addressOf,
  spellingOf,
  type Comparison,
  type Instruction,
  type Ladder,
  type Operand,
} from '../../logic/ladder/syntax.js';
import type { TimerBox } from '../../logic/ladder/timer-box.js';
import { SOME_ITERATION, type Count } from '../model/counts.js';
import { lastIteration, type Environment } from '../model/environment.js';
import { limitsOf, intervalOf, type Cells } from './cells.js';
import type { JobWords } from './job-words.js';
import { LazyMemory } from './memory.js';
import { ProofTimer } from './timer.js';
import { Comparer, type Value } from './comparer.js';

export type SavedData = readonly [values: Value[], thresholds: Timer[]];

/** An instruction that ran, and whether power reached it. */
export interface TraceEntry {
  readonly instruction: Instruction;
  readonly isPowered: boolean;
}

interface Options {
  readonly environment: Environment;
  readonly cells: Cells;
  readonly words: JobWords;
  readonly repeats: readonly Repeat[];
  readonly exactUpTo: number;
  readonly onTrace: ((entry: TraceEntry) => void) | undefined;
}

/** A program's data as the proof sees it, in which one value may stand for many numbers. */
export class ProofData extends Data {
  /** The counts that this scan made, which a counterexample must play out in full. */
  counts: Count[] = [];
  unprovenBecause: string | null = null;
  /** Whether any count has been followed only from threshold to threshold. */
  hasIntervals = false;

  private values: Value[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly retainedIndexes: number[] = [];
  private readonly measured: ProofTimer[] = [];
  private readonly comparer: Comparer;

  constructor(
    ladder: Ladder,
    private readonly options: Options,
  ) {
    super(ladder, LazyMemory);
    this.comparer = new Comparer(options.environment, options.words);
  }

  save(): SavedData {
    return [[...this.values], this.measured.map((box) => ({ ...box.toThreshold }))];
  }

  restore([values, thresholds]: SavedData): void {
    this.values = [...values];
    this.measured.forEach((box, at) => Object.assign(box.toThreshold, thresholds[at]));
    this.counts = [];
    this.unprovenBecause = null;
    this.comparer.beginScan();
  }

  /** Takes what this scan left in each repeat's iteration word, and resets the word for the next. */
  takeIterations(): (Value | undefined)[] {
    return this.options.repeats.map(({ word }) => {
      const index = this.indexes.get(word);
      return index === undefined ? undefined : this.values.splice(index, 1, SOME_ITERATION)[0];
    });
  }

  /** Call on a new job. Of a value that was copied from the old job, only its range is kept. */
  forgetJob(): void {
    this.values = this.values.map((value) => {
      const [lowest, highest] = this.comparer.rangeOf(value);
      return lowest === highest ? lowest : [lowest, highest];
    });
    for (const box of this.timers.values()) if (box instanceof ProofTimer) box.forgetJob();
  }

  /** Copies from `before` the values that are retained over a restart. */
  retain([before]: SavedData): void {
    for (const index of this.retainedIndexes) this.values[index] = before[index] ?? 0;
  }

  override clockBit(address: string): () => boolean {
    return () => this.options.environment.oracle.ask(address);
  }

  override numberReader(operand: Operand): Read {
    const reason = `it calculates with ${spellingOf(operand)}, which the proof knows only as a range`;
    return this.exact(operand, reason);
  }

  override numberWriter(operand: Operand): Write {
    if (this.options.cells.isWhole(operand)) {
      const index = this.indexOf(operand);
      return (value) => void (this.values[index] = value);
    }
    const write = super.numberWriter(operand);
    if (operand.kind !== 'timer') return write;
    return (value) => {
      if (value !== 0)
        this.unprovenBecause = `it writes a time other than 0 to ${addressOf(operand)}`;
      write(0);
    };
  }

  override bitReader(operand: Operand): Read {
    const value = this.options.words.valueOf(operand);
    return value === null
      ? super.bitReader(operand)
      : () => Number(this.comparer.compare('=', value, 1));
  }

  override presetReader({ baseMs, number }: TimerBox, preset: Operand): Read {
    const { environment, words } = this.options;
    const { jobs, clock, jobTimesMs } = environment;
    const read = this.reader(preset);
    const spans = new Map<string, number>();
    return () => {
      const value = read();
      if (typeof value === 'number') return value;
      const free = typeof value === 'string' ? words.freeAt(value) : undefined;
      if (free?.time?.baseMs === baseMs) return jobTimesMs[free.time.key] ?? 0;
      if (free || typeof value === 'object') {
        const [lowest, highest] = this.comparer.rangeOf(value);
        return clock.within([lowest * baseMs, highest * baseMs], `T${number}`);
      }
      const ticks = words.columnAt(value);
      const span =
        spans.get(value) ?? clock.byJob(jobs.column((_, job) => (ticks[job] ?? 0) * baseMs));
      spans.set(value, span);
      return span;
    };
  }

  override comparisonReader(comparison: Comparison, left: Operand, right: Operand): Read {
    const [readLeft, readRight] = [this.reader(left), this.reader(right)];
    const compare = (): number =>
      Number(this.comparer.compare(comparison, readLeft(), readRight()));
    const { repeats, words, environment } = this.options;
    const block = this.blockOf(left);
    const isOfItsCount =
      repeats[block]?.times.replace('+', '') === addressOf(right).replace('+', '') &&
      (right.kind === 'constant' || words.valueOf(right) !== null);
    if (!isOfItsCount || (comparison !== '<' && comparison !== '>=')) return compare;
    const index = this.indexOf(left);
    return () =>
      this.values[index] === SOME_ITERATION
        ? Number(environment.oracle.ask(lastIteration(block)) === (comparison === '>='))
        : compare();
  }

  override mover(from: Operand, to: Operand): () => void {
    if (this.options.cells.isWhole(to)) {
      const [read, index] = [this.reader(from), this.indexOf(to)];
      return () => void (this.values[index] = read());
    }
    const reason = `it moves ${spellingOf(from)} to ${spellingOf(to)}, which it also uses in parts`;
    const [read, write] = [this.exact(from, reason), this.numberWriter(to)];
    return () => write(read());
  }

  override counter(operand: Operand, stopsAtTop = false): (by: number) => void {
    const { cells, exactUpTo } = this.options;
    if (!cells.isWhole(operand)) return super.counter(operand, stopsAtTop);
    if (this.blockOf(operand) >= 0) {
      const at = this.indexOf(operand);
      return (by) => void (this.values[at] = Number(this.values[at]) + by);
    }
    const index = this.indexOf(operand);
    const thresholds = cells.thresholdsOf(operand);
    const cell = addressOf(operand);
    const [lowest, highest] = limitsOf(operand);

    return (by) => {
      const [low, high] = this.comparer.rangeOf(this.values[index] ?? 0);
      const edge = by > 0 ? high : low;
      const isExact = low === high;
      // A range that is not one of this counter's intervals, such as a job's, cannot be followed.
      const isLost = !isExact && intervalOf(low, thresholds).join() !== [low, high].join();
      if (!isExact) this.values[index] = isLost ? [lowest, highest] : [low, high];
      if (isLost || (stopsAtTop && edge === highest)) return;
      const last = isExact ? null : edge;
      if (!isExact && !this.comparer.guess()) {
        this.counts.push({ cell, by, last, to: null });
        return;
      }
      const next = edge + by;
      const to = next > highest ? lowest : next < lowest ? highest : next;
      const interval = intervalOf(to, thresholds);
      const isWide = interval[1] - interval[0] >= exactUpTo;
      this.values[index] = isWide ? interval : to;
      this.hasIntervals ||= isWide;
      if (isWide || !isExact) this.counts.push({ cell, by, last, to });
    };
  }

  override traced(instruction: Instruction, execute: Execute): Execute {
    const { onTrace } = this.options;
    if (!onTrace) return execute;
    return (stack) => {
      onTrace({ instruction, isPowered: (stack & 1) === 1 });
      return execute(stack);
    };
  }

  protected override newTimer(number: number): ProofTimer {
    return new ProofTimer(number, this.memory, this.options.environment.clock);
  }

  /** Reads one exact number. If only a range is known, the program is not proven, for `reason`. */
  private exact(operand: Operand, reason: string): Read {
    const read = this.reader(operand);
    return () => {
      const [lowest, highest] = this.comparer.rangeOf(read());
      if (lowest !== highest) this.unprovenBecause = reason;
      return lowest;
    };
  }

  private reader(operand: Operand): () => Value {
    const { cells } = this.options;
    const box = operand.kind === 'timer' && this.timer(operand);
    if (box instanceof ProofTimer) {
      if (!box.isValueRead) this.measured.push(box);
      box.isValueRead = true;
      box.thresholds = cells.thresholdsOf(operand);
      return () => box.range;
    }
    if (this.blockOf(operand) >= 0) return () => limitsOf(operand);
    if (cells.isWhole(operand)) {
      const index = this.indexOf(operand);
      return () => this.values[index] ?? 0;
    }
    const value = this.options.words.valueOf(operand);
    return value === null ? super.numberReader(operand) : () => value;
  }

  /** The index of the repeat whose iterations this word counts, or -1. */
  private blockOf(operand: Operand): number {
    const { repeats, cells } = this.options;
    return repeats.findIndex(({ word }) => word === addressOf(operand) && cells.isWhole(operand));
  }

  private indexOf(operand: Operand): number {
    const known = this.indexes.get(addressOf(operand));
    if (known !== undefined) return known;
    // The value begins as the data block sets it.
    const index = this.values.push(super.numberReader(operand)()) - 1;
    if (placesOf(operand).every(this.options.cells.isRetained)) this.retainedIndexes.push(index);
    this.indexes.set(addressOf(operand), index);
    return index;
  }
}
