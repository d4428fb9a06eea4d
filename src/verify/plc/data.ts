import type { Repeat } from '../../model/proof.js';
import type { Timer } from '../../model/timer.js';
import { Data } from '../../logic/ladder/data.js';
import type { Step } from '../../logic/ladder/stack.js';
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
import type { Count } from '../model/count.js';
import { SOME_ROUND } from '../model/iterations.js';
import { lastRound, type World } from '../model/environment.js';
import { limitsOf, stretchOf, type Cells } from './cells.js';
import type { JobWords } from './job-words.js';
import { LazyMemory } from './memory.js';
import { ProofTimer } from './timer.js';
import { Reckoner, type Value } from './comparer.js';

export type SavedData = readonly [values: Value[], marks: Timer[]];

interface Setting {
  readonly world: World;
  readonly cells: Cells;
  readonly words: JobWords;
  readonly repeats: readonly Repeat[];
  readonly exactUpTo: number;
  readonly watch: ((instruction: Instruction, isPowered: boolean) => void) | undefined;
}

/** A program's data, in which a value may stand for many. */
export class ProofData extends Data {
  /** Of this scan. */
  counts: Count[] = [];
  doubt: string | null = null;
  hasStretches = false;

  private values: Value[] = [];
  private readonly slots = new Map<string, number>();
  private readonly retainedSlots: number[] = [];
  private readonly measured: ProofTimer[] = [];
  private readonly reckoner: Reckoner;

  constructor(
    ladder: Ladder,
    private readonly setting: Setting,
  ) {
    super(ladder, LazyMemory);
    this.reckoner = new Reckoner(setting.world, setting.words);
  }

  save(): SavedData {
    return [[...this.values], this.measured.map((box) => box.saveMark())];
  }

  restore([values, marks]: SavedData): void {
    this.values = [...values];
    marks.forEach((mark, at) => this.measured[at]?.restoreMark(mark));
    this.counts = [];
    this.doubt = null;
    this.reckoner.beginScan();
  }

  /** What this scan left in each repeat's word, if the program has it. The next begins anew. */
  takeRounds(): (Value | undefined)[] {
    return this.setting.repeats.map(({ word }) => {
      const slot = this.slots.get(word);
      return slot === undefined ? undefined : this.values.splice(slot, 1, SOME_ROUND)[0];
    });
  }

  /** Of what was copied from a job, only its range outlives that job. */
  forgetJob(): void {
    this.values = this.values.map((value) => {
      const [lowest, highest] = this.reckoner.rangeOf(value);
      return lowest === highest ? lowest : [lowest, highest];
    });
    for (const box of this.timers.values()) if (box instanceof ProofTimer) box.forgetJob();
  }

  /** Of `before`, what a restart keeps. */
  retain([before]: SavedData): void {
    for (const slot of this.retainedSlots) this.values[slot] = before[slot] ?? 0;
  }

  override wave(address: string): () => boolean {
    return () => this.setting.world.oracle.ask(address);
  }

  override numberReader(operand: Operand): Read {
    return this.exact(
      operand,
      `it calculates with ${spellingOf(operand)}, which the proof knows only as a range`,
    );
  }

  override numberWriter(operand: Operand): Write {
    if (this.setting.cells.isWhole(operand)) {
      const slot = this.slotOf(operand);
      return (value) => void (this.values[slot] = value);
    }
    const write = super.numberWriter(operand);
    if (operand.kind !== 'timer') return write;
    return (value) => {
      if (value !== 0) this.doubt = `it writes a time other than 0 to ${addressOf(operand)}`;
      write(0);
    };
  }

  override bitReader(operand: Operand): Read {
    const value = this.ofJob(operand);
    return value === null
      ? super.bitReader(operand)
      : () => Number(this.reckoner.compare('=', value, 1));
  }

  override presetReader({ baseMs, number }: TimerBox, preset: Operand): Read {
    const { jobs, clock } = this.setting.world;
    const read = this.reader(preset);
    const spans = new Map<string, number>();
    return () => {
      const value = read();
      if (typeof value === 'number') return value;
      const free = typeof value === 'string' ? this.setting.words.freeAt(value) : undefined;
      if (free?.time?.baseMs === baseMs) return this.setting.world.jobTimesMs[free.time.key] ?? 0;
      if (free || typeof value === 'object') {
        const [lowest, highest] = this.reckoner.rangeOf(value);
        return clock.within([lowest * baseMs, highest * baseMs], `T${number}`);
      }
      const ticks = this.setting.words.columnAt(value);
      const span =
        spans.get(value) ?? clock.byJob(jobs.column((_, job) => (ticks[job] ?? 0) * baseMs));
      spans.set(value, span);
      return span;
    };
  }

  override comparer(comparison: Comparison, left: Operand, right: Operand): Read {
    const [readLeft, readRight] = [this.reader(left), this.reader(right)];
    const compare = (): number =>
      Number(this.reckoner.compare(comparison, readLeft(), readRight()));
    const { repeats, words, world } = this.setting;
    const block = this.blockOf(left);
    const isOfItsCount =
      repeats[block]?.times.replace('+', '') === addressOf(right).replace('+', '') &&
      (right.kind === 'constant' || words.valueOf(right) !== null);
    if (!isOfItsCount || (comparison !== '<' && comparison !== '>=')) return compare;
    const slot = this.slotOf(left);
    return () =>
      this.values[slot] === SOME_ROUND
        ? Number(world.oracle.ask(lastRound(block)) === (comparison === '>='))
        : compare();
  }

  override mover(from: Operand, to: Operand): () => void {
    if (this.setting.cells.isWhole(to)) {
      const [read, slot] = [this.reader(from), this.slotOf(to)];
      return () => void (this.values[slot] = read());
    }
    const doubt = `it moves ${spellingOf(from)} to ${spellingOf(to)}, which it also uses in parts`;
    const [read, write] = [this.exact(from, doubt), this.numberWriter(to)];
    return () => write(read());
  }

  override counter(operand: Operand, stopsAtTop = false): (by: number) => void {
    const { cells, exactUpTo } = this.setting;
    if (!cells.isWhole(operand)) return super.counter(operand, stopsAtTop);
    if (this.blockOf(operand) >= 0) {
      const at = this.slotOf(operand);
      return (by) => void (this.values[at] = Number(this.values[at]) + by);
    }
    const [slot, marks, cell] = [this.slotOf(operand), cells.marksOf(operand), addressOf(operand)];
    const [lowest, highest] = limitsOf(operand);

    return (by) => {
      const [low, high] = this.reckoner.rangeOf(this.values[slot] ?? 0);
      const edge = by > 0 ? high : low;
      const isExact = low === high;
      // A range that is not one of this counter's stretches, such as a job's, cannot be followed.
      const isLost = !isExact && stretchOf(low, marks).join() !== [low, high].join();
      if (!isExact) this.values[slot] = isLost ? [lowest, highest] : [low, high];
      if (isLost || (stopsAtTop && edge === highest)) return;
      const last = isExact ? null : edge;
      if (!isExact && !this.reckoner.guess()) {
        this.counts.push({ cell, by, last, to: null });
        return;
      }
      const next = edge + by;
      const to = next > highest ? lowest : next < lowest ? highest : next;
      const stretch = stretchOf(to, marks);
      const isWide = stretch[1] - stretch[0] >= exactUpTo;
      this.values[slot] = isWide ? stretch : to;
      this.hasStretches ||= isWide;
      if (isWide || !isExact) this.counts.push({ cell, by, last, to });
    };
  }

  override watched(instruction: Instruction, step: Step): Step {
    const { watch } = this.setting;
    if (!watch) return step;
    return (stack) => {
      watch(instruction, (stack & 1) === 1);
      return step(stack);
    };
  }

  protected override newTimer(number: number): ProofTimer {
    return new ProofTimer(number, this.memory, this.setting.world.clock);
  }

  /** Where the value is not one number, what follows from it proves nothing. */
  private exact(operand: Operand, doubt: string): Read {
    const read = this.reader(operand);
    return () => {
      const [lowest, highest] = this.reckoner.rangeOf(read());
      if (lowest !== highest) this.doubt = doubt;
      return lowest;
    };
  }

  private reader(operand: Operand): () => Value {
    const { cells } = this.setting;
    const box = operand.kind === 'timer' && this.timer(operand);
    if (box instanceof ProofTimer) {
      if (!box.isValueRead) this.measured.push(box);
      box.isValueRead = true;
      box.marks = cells.marksOf(operand);
      return () => box.range;
    }
    if (this.blockOf(operand) >= 0) return () => limitsOf(operand);
    if (cells.isWhole(operand)) {
      const slot = this.slotOf(operand);
      return () => this.values[slot] ?? 0;
    }
    const value = this.ofJob(operand);
    return value === null ? super.numberReader(operand) : () => value;
  }

  /** The repeat whose rounds this word counts, or -1. */
  private blockOf(operand: Operand): number {
    const { repeats, cells } = this.setting;
    return repeats.findIndex(({ word }) => word === addressOf(operand) && cells.isWhole(operand));
  }

  private ofJob(operand: Operand): Value | null {
    return this.setting.words.valueOf(operand);
  }

  private slotOf(operand: Operand): number {
    const known = this.slots.get(addressOf(operand));
    if (known !== undefined) return known;
    // It begins as the data block has it.
    const slot = this.values.push(super.numberReader(operand)()) - 1;
    if (placesOf(operand).every(this.setting.cells.isRetained)) this.retainedSlots.push(slot);
    this.slots.set(addressOf(operand), slot);
    return slot;
  }
}
