import { LARGEST_WORD } from '../../model/ladder-spec.js';
import { ScanClock, type Clock } from '../../model/timer.js';
import { Memory, placeOf, placesOf, type Read, type Write } from './memory.js';
import { bitsOf } from './numbers.js';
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
import type { Execute } from './stack.js';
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
  /** The clock of the scan that is running. */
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

  /** Reads an exact number, to calculate with. A real is read as its 32 bits. */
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
    box.isValueWritten = true;
    return (value) => box.write(value, this.clock);
  }

  presetReader(_box: TimerBox, preset: Operand): Read {
    return this.numberReader(preset);
  }

  comparisonReader(comparison: Comparison, left: Operand, right: Operand): Read {
    const [readLeft, readRight] = [this.numberReader(left), this.numberReader(right)];
    const holds = COMPARISONS[comparison];
    return () => (holds(readLeft(), readRight()) ? 1 : 0);
  }

  mover(from: Operand, to: Operand): () => void {
    const [read, write] = [this.numberReader(from), this.numberWriter(to)];
    return () => write(read());
  }

  /** Returns a function that adds 1 or -1. The value wraps around, unless `stopsAtTop` is set. */
  counter(operand: Operand, stopsAtTop = false): (by: number) => void {
    const [read, write] = [this.numberReader(operand), this.numberWriter(operand)];
    return (by) => write(Math.min(read() + by, stopsAtTop ? LARGEST_WORD : Infinity));
  }

  /** A clock bit, which is off for the first half of its period. */
  clockBit(_address: string, periodMs: number): () => boolean {
    return () => this.clock.elapsedMs(0) % periodMs >= periodMs / 2;
  }

  /** A hook by which the proof records which instructions ran, and with what power. */
  traced(_instruction: Instruction, execute: Execute): Execute {
    return execute;
  }

  /** The bit in which an edge keeps its last level. It starts on, so the first scan sees no edge. */
  edgeMemory(): { read: Read; write: Write } {
    const place = this.memory.allocate(1, 1);
    return { read: this.memory.bitReader(place), write: this.memory.bitWriter(place) };
  }

  /** The operand's place in memory. For a counter, this is the place of its value. */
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
