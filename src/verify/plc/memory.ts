import { bitsFrom, Memory, type Read, type Write } from '../../logic/ladder/memory.js';
import { BYTES, wrapped } from '../../logic/ladder/numbers.js';
import type { Size } from '../../logic/ladder/syntax.js';

/** The position in a number of the bit at this offset in memory. The high byte comes first. */
const shiftOf = (offset: number, bitCount: number): number => offset ^ (bitCount - 8);

/** Memory that reads a port only when an instruction needs it, so the proof branches on no others. */
export class LazyMemory extends Memory {
  override readonly isLazy = true;
  /** What the program has written over each input in this scan. */
  private readonly overrides = new Map<number, number>();

  override beginScan(): void {
    if (this.overrides.size > 0) this.overrides.clear();
  }

  override bitReader(place: number): Read {
    if (!this.isFed(place)) return super.bitReader(place);
    const port = this.ports.get(place);
    const shift = port?.bitCount === 16 ? shiftOf(place - port.place, 16) : 0;
    return () => this.overrides.get(place) ?? (port ? (port.read() >> shift) & 1 : 0);
  }

  override bitWriter(place: number, isEveryScan = false): Write {
    if (!this.isFed(place)) return super.bitWriter(place, isEveryScan);
    return (value) => void this.overrides.set(place, value);
  }

  override reader(place: number, size: Size): Read {
    const bits = this.fedBits(place, size);
    if (!bits) return super.reader(place, size);
    const readers = bits.map((bit) => this.bitReader(bit));
    return () => {
      const add = (value: number, read: Read, at: number): number =>
        value | (read() << shiftOf(at, bits.length));
      return wrapped(readers.reduce(add, 0), size);
    };
  }

  override writer(place: number, size: Size): Write {
    const bits = this.fedBits(place, size);
    if (!bits) return super.writer(place, size);
    const writers = bits.map((bit) => this.bitWriter(bit));
    return (value) =>
      writers.forEach((write, at) => write((value >> shiftOf(at, bits.length)) & 1));
  }

  /** The bits of a cell, or null if none of them is fed from outside. */
  private fedBits(place: number, size: Size): number[] | null {
    const bits = bitsFrom(place, 8 * BYTES[size]);
    return bits.some((bit) => this.isFed(bit)) ? bits : null;
  }
}
