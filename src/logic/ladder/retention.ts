// Retentive memory: the ranges that a configuration may retain, and the values kept in them.
import type { RetainedMemory, Retention } from '../../model/logic.js';
import { sum } from '../../model/numbers.js';
import { parseAddress, rangeMissed, consecutive } from './address.js';
import type { Data } from './data.js';
import { writtenBy } from './footprint.js';
import { placeOf, placesOf, type Memory, type Place } from './memory.js';
import { bitsOf } from './numbers.js';
import {
  addressOf,
  instructionsOf,
  type InitialValue,
  type Ladder,
  type Operand,
} from './syntax.js';
import { quoted, Refusal } from './reading/problems.js';

const RANGE = /^([A-Z]+)\s*([\d.]*\d)(?:\s*(?:-|–|\.{2,3}|to|a)\s*([A-Z]*)\s*([\d.]*\d))?$/i;
const EXAMPLES = 'such as VW100, VB0-VB99, M10.0-M11.7 or C0-C9';

/** The two ends of a range such as `VB0-VB99`. Throws a `Refusal` if it cannot be retained. */
export function parseRange(text: string): readonly [first: Operand, last: Operand] {
  const [, letters = '', from = '', lastLetters, to = from] = RANGE.exec(text.trim()) ?? [];
  const ends = [letters + from, (lastLetters === '' ? letters : (lastLetters ?? letters)) + to];
  const [first, last] = ends.map(parseAddress);
  if (!first || !last) throw new Refusal(`${quoted(text)} is not a range. Write one ${EXAMPLES}`);
  const [area, lastArea] = [first, last].map((end) => ('area' in end ? end.area : end.kind));
  if (area === 'Q') {
    throw new Refusal(
      'outputs are never retained: after a restart nothing moves until a fresh press',
    );
  }
  if (area !== 'V' && area !== 'M' && area !== 'counter') {
    throw new Refusal(`only V, M and counters can be retained. Write a range ${EXAMPLES}`);
  }
  const missed = rangeMissed(first) ?? rangeMissed(last);
  if (missed) throw new Refusal(`${quoted(text)} is outside the memory: ${missed}`);
  if (area !== lastArea || indexOf(first) > indexOf(last)) {
    throw new Refusal(`${quoted(text)} must run upwards within one area, ${EXAMPLES}`);
  }
  return [first, last];
}

/** Whether a bit or a counter is in one of these ranges. */
export function retains(ranges: readonly string[]): (place: Place) => boolean {
  const spans = ranges.map(parseRange).map(([first, last]) => ({
    isOfCounters: first.kind === 'counter',
    from: indexOf(first),
    until: indexOf(last) + placesOf(last).length,
  }));
  return (place) => {
    const isCounter = typeof place === 'string';
    const index = isCounter ? Number(/^C(\d+)/.exec(place)?.[1]) : place;
    return spans.some(
      ({ isOfCounters, from, until }) =>
        isOfCounters === isCounter && index >= from && index < until,
    );
  };
}

function indexOf(operand: Operand): number {
  if ('area' in operand) return placeOf(operand);
  return 'number' in operand ? operand.number : 0;
}

/** A byte, or a counter's value. */
interface Kept {
  readonly address: string;
  /** The index of the cell's first byte in memory. `length` counts its bytes. */
  readonly at: number;
  readonly length: number;
  /** The cell's bits that are retained and that the program can change. */
  readonly mask: number;
  /** The data block's values for the cell, as text that changes only if they do. */
  readonly given: string | undefined;
}

/** The retained cells that a compiled program can change. The others have nothing to lose. */
export class RetainedCells implements Retention {
  private readonly memory: Memory;
  private readonly kept: readonly Kept[];
  private taken: RetainedMemory = {};

  constructor(data: Data, ladder: Ladder, ranges: readonly string[]) {
    this.memory = data.memory;
    const [isRetained, givenIn] = [retains(ranges), givenBytes(ladder.data)];
    const written = ladder.blocks.flatMap(instructionsOf).flatMap(writtenBy);
    const cells = new Map(written.flatMap(cellsOf).map((cell) => [addressOf(cell), cell]));
    this.kept = [...cells].flatMap(([address, cell]) => {
      const first = data.place(cell);
      const bitOf = (place: Place, bit: number): number =>
        isRetained(place) && data.memory.isWritten(first + bit) ? 1 << bit : 0;
      const bits = sum(placesOf(cell).map(bitOf));
      const [length, mask] = cell.kind === 'counter' ? [2, -1] : [1, bits];
      return bits === 0
        ? []
        : { address, at: first >> 3, length, mask, given: givenIn.get(address) };
    });
  }

  take(): RetainedMemory {
    if (this.kept.every((one) => this.valueOf(one) === this.taken[one.address]?.value)) {
      return this.taken;
    }
    const entries = this.kept.map((one) => {
      const { address, given } = one;
      return [address, { value: this.valueOf(one), ...(given && { given }) }] as const;
    });
    return (this.taken = Object.fromEntries(entries));
  }

  /** Restores retained values. A cell whose data block value has since been edited keeps that value. */
  put(retained: RetainedMemory): void {
    const { memory } = this;
    for (const { address, at, length, mask, given } of this.kept) {
      const saved = retained[address];
      if (!saved || (given && given !== saved.given)) continue;
      memory.set(at, length, (memory.get(at, length) & ~mask) | (saved.value & mask));
    }
  }

  private valueOf({ at, length, mask }: Kept): number {
    return this.memory.get(at, length) & mask;
  }
}

/** The counter, or the bytes of V or M, that an operand is in. */
function cellsOf(operand: Operand): Operand[] {
  if (operand.kind === 'counter') return [operand];
  if (!('area' in operand) || (operand.area !== 'V' && operand.area !== 'M')) return [];
  const { area, byte } = operand;
  return consecutive({ kind: 'byte', area, byte }, Math.ceil(placesOf(operand).length / 8));
}

function givenBytes(initial: readonly InitialValue[]): Map<string, string> {
  const given = new Map<string, string>();
  for (const { operand, value } of initial) {
    const words = `${addressOf(operand)}=${bitsOf(value)}`;
    for (const address of cellsOf(operand).map(addressOf)) {
      given.set(address, [given.get(address), words].join(' ').trim());
    }
  }
  return given;
}
