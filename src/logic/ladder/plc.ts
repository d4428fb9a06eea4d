import type { Clock, Timer } from '../../model/timer.js';
import { parseAddress, rangeMissed } from './address.js';
import { CompiledProgram } from './compile.js';
import { Data } from './data.js';
import { readsIn } from './footprint.js';
import { placeOf, type Read } from './memory.js';
import type { Ladder, Operand } from './syntax.js';
import type { SavedTimer, TimerBox } from './timer-box.js';

/** The bits and words that are fed in from outside the program, by address. */
export interface Ports {
  readonly bits: Readonly<Record<string, () => boolean>>;
  readonly words: Readonly<Record<string, () => number>>;
}

export interface PlcOptions {
  readonly data?: Data | undefined;
  /** A 100 ms timer keeps counting while its box is skipped. Old recordings need this to replay. */
  readonly timersGoOn?: boolean | undefined;
  /** A TOF times out in an inactive segment. Old recordings need this too. */
  readonly offDelaysGoOn?: boolean | undefined;
}

export const CLOCK_BIT_PERIODS_MS: Readonly<Record<string, number>> = {
  'SM0.4': 60_000,
  'SM0.5': 1000,
};

type Saved = readonly [isFirstScan: boolean, memory: number[], timers: SavedTimer[]];

/** Runs an S7-200 program, one scan at a time. */
export class Plc {
  /** The timers that have a box in the program, by address. */
  readonly timers: ReadonlyMap<string, Timer>;
  readonly data: Data;
  readonly code: CompiledProgram;
  private readonly boxes: readonly TimerBox[];
  private readonly fastBoxes: readonly TimerBox[];
  private readonly skippableBoxes: readonly TimerBox[];
  private readonly flipScanClock: () => void;
  private isFirstScan = true;

  constructor(ladder: Ladder, ports: Ports, { data, timersGoOn, offDelaysGoOn }: PlcOptions = {}) {
    this.data = data ?? new Data(ladder);
    this.connect(ports);
    const isRead = readsIn(ladder);
    this.flipScanClock = this.scanClockFlipper(isRead);
    this.code = new CompiledProgram(ladder, this.data, isRead('SMB1'));
    this.code.cpu.clearsOffDelays = !offDelaysGoOn;
    this.data.memory.seal();
    const used = [...this.data.timers].filter(([, box]) => box.kind ?? box.isValueWritten);
    this.timers = new Map(
      used.flatMap(([address, box]) => (box.kind ? [[address, box.timer]] : [])),
    );
    this.boxes = used.map(([, box]) => box);
    this.fastBoxes = this.boxes.filter((box) => box.baseMs < 100);
    this.skippableBoxes = this.boxes.filter(
      (box) => box.baseMs === 100 && box.mayBeSkipped && !timersGoOn,
    );
  }

  /** Throws an `Abort` if the program loops for too long, or reaches a STOP. */
  scan(clock: Clock): void {
    const { data, code } = this;
    data.clock = clock;
    data.memory.beginScan();
    code.cpu.beginScan();
    for (const box of this.fastBoxes) box.update(clock);
    this.flipScanClock();
    code.main();
    for (const box of this.skippableBoxes) box.holdIfSkipped(clock);
    this.isFirstScan = false;
  }

  /** Reads an address as the last scan left it. T37 or C0 gives the bit, and T37.value the value. */
  reader(address: string): Read {
    const operand = operandAt(address.replace('.value', ''));
    const isValue = address.endsWith('.value') || ('area' in operand && operand.kind !== 'bit');
    return isValue ? this.data.numberReader(operand) : this.data.bitReader(operand);
  }

  /** Saves all that later scans depend on. A coil that each scan writes before reading is left out. */
  save(): unknown {
    const timers = this.boxes.map((box) => box.save());
    return [this.isFirstScan, this.data.memory.save(), timers] satisfies Saved;
  }

  restore(saved: unknown): void {
    const [isFirstScan, memory, timers] = saved as Saved;
    this.isFirstScan = isFirstScan;
    this.data.memory.restore(memory);
    let index = 0;
    for (const box of this.boxes) box.restore(timers[index++] ?? 0);
  }

  private connect({ bits, words }: Ports): void {
    const [on, isFirstScan] = [(): boolean => true, (): boolean => this.isFirstScan];
    const special = { 'SM0.0': on, 'SM0.1': isFirstScan, 'SM0.3': isFirstScan, 'SM0.7': on };
    const clockBits = Object.entries(CLOCK_BIT_PERIODS_MS).map(
      ([at, ms]) => [at, this.data.clockBit(at, ms)] as const,
    );
    for (const [address, port] of [...Object.entries({ ...bits, ...special }), ...clockBits]) {
      this.data.memory.connectBit(portPlace(address, 'bit'), port);
    }
    for (const [address, port] of Object.entries(words)) {
      this.data.memory.connectWord(portPlace(address, 'word'), port);
    }
  }

  /** SM0.6 is toggled only for a program that reads it, because it doubles the states of a proof. */
  private scanClockFlipper(isRead: (address: string) => boolean): () => void {
    if (!isRead('SM0.6')) return () => undefined;
    const bit = operandAt('SM0.6');
    const [read, write] = [this.data.bitReader(bit), this.data.bitWriter(bit)];
    return () => write(read() ^ 1);
  }
}

function operandAt(address: string): Operand {
  const operand = parseAddress(address);
  if (!operand || rangeMissed(operand)) throw new Error(`${address} is not an S7-200 address.`);
  return operand;
}

function portPlace(address: string, kind: 'bit' | 'word'): number {
  const operand = operandAt(address);
  if (operand.kind !== kind) throw new Error(`${address} is not a ${kind}.`);
  return placeOf(operand);
}
