import { LARGEST_WORD } from '../../model/ladder-spec.js';
import { ScanClock, type Clock } from '../../model/timer.js';
import { Memory, placeOf, placesOf, type Read, type Write } from './memory.js';
import { bitsOf, BYTES } from './numbers.js';
import {
  addressOf,
  COMPARISONS,
  instructionsOf,
  type Comparison,
  type Instruction,
  type Ladder,
  type Operand,
  type Size,
} from './syntax.js';
import type { PlainNumber, Step } from './steps.js';
import { TimerBox } from './timer-box.js';

/** A counter is a word for its value and then a byte for its bit. */
const COUNTER_BYTES = 3;
const COUNTER_BIT = 16;
const TIMER_BYTES = 1;

/** A timer's or a counter's value is a word. */
export function sizeIn({ kind }: Operand): Size {
  return kind === 'byte' || kind === 'dword' ? kind : 'word';
}

/**
 * Everything that an operand can name: memory, timers and counters. All that a program does with a
 * number goes through here, so that the proof can put a range of numbers in its place.
 */
export class Data {
  readonly memory: Memory;
  readonly timers = new Map<string, TimerBox>();
  /** Of the scan that is running. */
  clock: Clock = new ScanClock();
  private readonly counters: number;

  constructor({ blocks, data }: Ladder, Kind = Memory) {
    // No instruction remembers more edges than CTUD's two.
    const edgeCount = 2 * blocks.flatMap(instructionsOf).length;
    this.memory = new Kind(256 * (COUNTER_BYTES + TIMER_BYTES) + edgeCount);
    this.counters = this.memory.allocate(256 * COUNTER_BYTES);
    for (const { operand, value } of data) {
      this.memory.put(placeOf(operand), placesOf(operand).length, bitsOf(value));
    }
  }

  timer(operand: Operand): TimerBox {
    const address = addressOf(operand);
    if (operand.kind !== 'timer') throw new Error(`${address} is not a timer.`);
    const box = this.timers.get(address) ?? this.newTimer(operand.number);
    this.timers.set(address, box);
    return box;
  }

  bitReader(operand: Operand): Read {
    return this.memory.bitReader(this.bitPlace(operand));
  }

  bitWriter(operand: Operand, isEveryScan = false): Write {
    return this.memory.bitWriter(this.bitPlace(operand), isEveryScan);
  }

  /** Where a bit is, if its reader and its writer do no more than go there. */
  plainPlace(operand: Operand): number | null {
    const place = this.bitPlace(operand);
    return this.memory.isLazy && this.memory.isFed(place) ? null : place;
  }

  /** The same for two numbers. */
  plainNumbers(first: Operand, second: Operand): [PlainNumber, PlainNumber] | null {
    if (this.memory.isLazy || first.kind === 'timer' || second.kind === 'timer') return null;
    const plain = (one: Operand): PlainNumber =>
      'value' in one ? [0, bitsOf(one)] : [BYTES[sizeIn(one)], this.place(one) >> 3];
    return [plain(first), plain(second)];
  }

  /** The number itself, to calculate with. That of a real is its bits. */
  numberReader(operand: Operand): Read {
    if ('value' in operand) {
      const value = bitsOf(operand);
      return () => value;
    }
    if (operand.kind !== 'timer') return this.memory.reader(this.place(operand), sizeIn(operand));
    const box = this.timer(operand);
    box.isValueRead = true;
    return () => box.value;
  }

  numberWriter(operand: Operand): Write {
    if (operand.kind !== 'timer') return this.memory.writer(this.place(operand), sizeIn(operand));
    const box = this.timer(operand);
    box.isValueWritten = box.isDisturbed = true;
    return (value) => box.write(value, this.clock);
  }

  presetReader(_box: TimerBox, preset: Operand): Read {
    return this.numberReader(preset);
  }

  comparer(comparison: Comparison, left: Operand, right: Operand): Read {
    const [readLeft, readRight] = [this.numberReader(left), this.numberReader(right)];
    const holds = COMPARISONS[comparison];
    return () => (holds(readLeft(), readRight()) ? 1 : 0);
  }

  mover(from: Operand, to: Operand): () => void {
    const [read, write] = [this.numberReader(from), this.numberWriter(to)];
    return () => write(read());
  }

  /** Adds 1 or -1. It wraps round, unless it `stopsAtTop`. */
  counter(operand: Operand, stopsAtTop = false): (by: number) => void {
    const [read, write] = [this.numberReader(operand), this.numberWriter(operand)];
    return (by) => write(Math.min(read() + by, stopsAtTop ? LARGEST_WORD : Infinity));
  }

  /** A clock bit, which is off for the first half of its period. */
  wave(_address: string, periodMs: number): () => boolean {
    return () => this.clock.elapsedMs(0) % periodMs >= periodMs / 2;
  }

  /** Lets the proof see which instructions act. */
  watched(_instruction: Instruction, step: Step): Step {
    return step;
  }

  /** The place of a bit in which an edge remembers its level. It begins on, so the first scan sees no edge. */
  edgeMemory(): number {
    const place = this.memory.allocate(1, 1);
    // Asked for only so that the memory knows to save it.
    this.memory.bitWriter(place);
    return place;
  }

  /** Where it is in memory. For a counter, its value. */
  place(operand: Operand): number {
    if ('area' in operand) return placeOf(operand);
    if (operand.kind === 'counter') return this.counters + operand.number * COUNTER_BYTES * 8;
    throw new Error(`${addressOf(operand)} is not in memory.`);
  }

  protected newTimer(number: number): TimerBox {
    return new TimerBox(number, this.memory);
  }

  private bitPlace(operand: Operand): number {
    if (operand.kind === 'timer') return this.timer(operand).place;
    return this.place(operand) + (operand.kind === 'counter' ? COUNTER_BIT : 0);
  }
}
