import { LARGEST_WORD } from '../../model/ladder-spec.js';
import { clamp, fromTo } from '../../model/numbers.js';
import { AREA_BYTES, LAST_NUMBER } from './address.js';
import { BYTES } from './numbers.js';
import { addressOf, type Area, type Location, type Operand, type Size } from './syntax.js';

export type Read = () => number;
export type Write = (value: number) => void;

/** Where each area begins in the one array of bytes. */
const STARTS: Readonly<Record<Area, number>> = {
  ...{ I: 0, Q: 16, M: 32, S: 64, SM: 96, AC: 128, V: 144 },
  L: 144 + AREA_BYTES.V,
};
/** Bytes without an address follow the L memory of the main block and of every subroutine. */
const FIRST_SPARE_BYTE = STARTS.L + (LAST_NUMBER + 2) * AREA_BYTES.L;

/** The bit that says whether the last box succeeded. It has no address, and lasts one network. */
export const ENO = (STARTS.SM + AREA_BYTES.SM) * 8;

/** A place in memory is the index of its first bit. */
export function placeOf(location: Location & { readonly bit?: number }): number {
  const { area, byte, bit = 0, subroutine = -1 } = location;
  return (STARTS[area] + (subroutine + 1) * AREA_BYTES.L + byte) * 8 + bit;
}

/** A bit of memory by its index, or a timer or a counter by its address. */
export type Place = number | string;

export function placesOf(operand: Operand): Place[] {
  if (operand.kind === 'timer' || operand.kind === 'counter') return [addressOf(operand)];
  if (!('area' in operand)) return [];
  return bitsFrom(placeOf(operand), operand.kind === 'bit' ? 1 : 8 * BYTES[operand.kind]);
}

/** A bit or a word that gets its value from outside, afresh in each scan. */
interface Port {
  readonly place: number;
  readonly bitCount: number;
  readonly read: Read;
}

/**
 * The PLC's memory. It hands out a reader or a writer for each access that a program makes. They
 * must be asked for in program order, from which it learns which bits matter from one scan to the
 * next. That order is also the layout of saved memory, which recordings store.
 */
export class Memory {
  readonly bytes: Uint8Array;
  /** Whether a port is read only when an instruction needs it, rather than as the scan begins. */
  readonly isLazy: boolean = false;
  /** Each port, by the place of each of its bits. */
  protected readonly ports = new Map<number, Port>();
  private readonly view: DataView;
  private nextSpareByte = FIRST_SPARE_BYTE;
  private readonly portsInUse = new Set<Port>();
  private readonly alreadyRead = new Set<number>();
  /** Bits that every scan writes before it reads them. */
  private readonly dead = new Set<number>();
  private readonly written = new Set<number>();
  private kept: readonly { byte: number; mask: number }[] = [];

  constructor(spareBytes: number) {
    this.bytes = new Uint8Array(FIRST_SPARE_BYTE + spareBytes);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Reserves bytes that have no address, for an edge, a timer or a counter. */
  allocate(byteCount: number, initial = 0): number {
    const first = this.nextSpareByte;
    this.nextSpareByte += byteCount;
    this.bytes[first] = initial;
    return first * 8;
  }

  connectBit(place: number, port: () => boolean): void {
    this.ports.set(place, { place, bitCount: 1, read: () => (port() ? 1 : 0) });
  }

  connectWord(place: number, port: Read): void {
    // Wrapping around would make a long preset negative, and its timer would be done at once.
    const read = (): number => clamp(port(), -LARGEST_WORD - 1, LARGEST_WORD) | 0;
    const word = { place, bitCount: 16, read };
    for (const bit of bitsFrom(place, 16)) this.ports.set(bit, word);
  }

  /** Sets a bit, a byte or more from outside. This does not count as a write by the program. */
  put(place: number, bitCount: number, value: number): void {
    if (bitCount === 1) this.putBits(place >> 3, 1 << (place & 7), value << (place & 7));
    else this.set(place >> 3, bitCount >> 3, value);
  }

  /** Reads `length` bytes at this index, big-endian. Only a single byte is unsigned. */
  get(byte: number, length: number): number {
    if (length === 1) return this.view.getUint8(byte);
    return length === 2 ? this.view.getInt16(byte) : this.view.getInt32(byte);
  }

  set(byte: number, length: number, value: number): void {
    if (length === 1) this.view.setUint8(byte, value);
    else if (length === 2) this.view.setInt16(byte, value);
    else this.view.setInt32(byte, value);
  }

  isWritten(place: number): boolean {
    return this.written.has(place);
  }

  /** Inputs and ports get their value from outside, whatever the last scan wrote over them. */
  isFed(place: number): boolean {
    return place < STARTS.Q * 8 || this.ports.has(place);
  }

  bitReader(place: number): Read {
    this.noteRead(place);
    const { bytes } = this;
    const [byte, shift] = [place >> 3, place & 7];
    return () => ((bytes[byte] ?? 0) >> shift) & 1;
  }

  /** `isEveryScan` promises that no scan goes by without this write. */
  bitWriter(place: number, isEveryScan = false): Write {
    this.noteWrite(place, isEveryScan);
    const { bytes } = this;
    const [byte, shift] = [place >> 3, place & 7];
    return (value) => void (bytes[byte] = ((bytes[byte] ?? 0) & ~(1 << shift)) | (value << shift));
  }

  reader(place: number, size: Size): Read {
    const length = BYTES[size];
    for (const bit of bitsFrom(place, 8 * length)) this.noteRead(bit);
    return () => this.get(place >> 3, length);
  }

  writer(place: number, size: Size): Write {
    const length = BYTES[size];
    for (const bit of bitsFrom(place, 8 * length)) this.noteWrite(bit, false);
    return (value) => this.set(place >> 3, length, value);
  }

  /** Call once the whole program has asked for its accesses. */
  seal(): void {
    const masks = new Map<number, number>();
    for (const place of this.written) {
      if (this.dead.has(place)) continue;
      masks.set(place >> 3, (masks.get(place >> 3) ?? 0) | (1 << (place & 7)));
    }
    this.kept = [...masks].map(([byte, mask]) => ({ byte, mask }));
  }

  beginScan(): void {
    this.bytes.fill(0, STARTS.I, STARTS.Q);
    for (const { place, bitCount, read } of this.portsInUse) this.put(place, bitCount, read());
  }

  save(): number[] {
    return this.kept.map(({ byte, mask }) => (this.bytes[byte] ?? 0) & mask);
  }

  restore(saved: readonly number[]): void {
    let index = 0;
    for (const { byte, mask } of this.kept) this.putBits(byte, mask, saved[index++] ?? 0);
  }

  private putBits(byte: number, mask: number, bits: number): void {
    this.bytes[byte] = ((this.bytes[byte] ?? 0) & ~mask) | bits;
  }

  private noteRead(place: number): void {
    const port = this.ports.get(place);
    if (port) this.portsInUse.add(port);
    this.alreadyRead.add(place);
  }

  private noteWrite(place: number, isEveryScan: boolean): void {
    if (this.isFed(place)) return;
    this.written.add(place);
    if (isEveryScan && !this.alreadyRead.has(place)) this.dead.add(place);
  }
}

export function bitsFrom(place: number, count: number): number[] {
  return fromTo(place, place + count - 1);
}
