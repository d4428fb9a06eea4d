import type { Clock } from '../../model/timer.js';
import { ENO, type Memory } from './memory.js';
import { STACK, STACK_BITS, type BitLogic, type Compute, type Plain, type Step } from './steps.js';
import type { TimerBox } from './timer-box.js';

const [BIT, COMPARISON, CALCULATION, TIMER, POWERED, OTHER] = [0, 1, 2, 3, 4, 5];
const KINDS = {
  bit: BIT,
  comparison: COMPARISON,
  calculation: CALCULATION,
  timer: TIMER,
  powered: POWERED,
};

/** A table has an entry for each stack and bit: the new stack, and above it whether the bit changes. */
const TABLE_BITS = STACK_BITS + 1;

const [OPENS_SEGMENT, ACTS_UNPOWERED] = [8, 16];

/** A step's code is its kind in 3 bits, those two, its table in 5 bits, and then the place of its bit. */
const codeOf = (kind: number, table = 0, place = 0): number => kind | (table << 5) | (place << 10);

export interface Segments {
  /** The index of each SCRE, by that of its LSCR. */
  readonly ends: ReadonlyMap<number, number>;
  /** For each step. */
  readonly actsUnpowered: readonly boolean[];
}

/**
 * Runs the steps of one block. Between scans the processor's caches go cold, and fetching a function
 * then takes longer than running it. So most steps are a few numbers, and their logic is a table.
 */
export class Routine {
  private readonly codes: Int32Array;
  private readonly tables: Uint16Array;
  /** The two `PlainNumber`s of each step. */
  private readonly numbers: Int32Array;
  private readonly computes: readonly (Compute | undefined)[];
  private readonly boxes: readonly (TimerBox | undefined)[];
  /** For each timer, what it was last given, and until when more of that changes nothing. */
  private readonly quiet: Float64Array;
  /** Of the timer that is being run. */
  private preset = 0;
  private readonly readPreset = (): number => this.preset;
  /** For each LSCR, how many steps lie between it and its SCRE. */
  private readonly segmentLengths: Int32Array;
  /** For each step, how many after it were left out, or had no power, in the last run. */
  private readonly skips: Int32Array;

  constructor(
    private readonly steps: readonly Step[],
    { ends, actsUnpowered }: Segments,
    private readonly memory: Memory,
  ) {
    const plains = steps.map(({ plain }) => plain);
    const logics = [...new Set(plains.flatMap((plain) => logicOf(plain) ?? []))];
    this.tables = new Uint16Array(logics.length << TABLE_BITS);
    logics.forEach((logic, at) => this.tables.set(tableOf(logic), at << TABLE_BITS));
    this.codes = Int32Array.from(plains, (plain, at) => {
      const logic = logicOf(plain);
      const place = plain?.kind === 'bit' ? plain.place : 0;
      const marks = (ends.has(at) ? OPENS_SEGMENT : 0) | (actsUnpowered[at] ? ACTS_UNPOWERED : 0);
      return (
        marks | codeOf(plain ? KINDS[plain.kind] : OTHER, logic && logics.indexOf(logic), place)
      );
    });
    this.numbers = Int32Array.from(
      plains.flatMap((plain) =>
        plain && 'numbers' in plain ? plain.numbers.flat() : [0, 0, 0, 0],
      ),
    );
    this.computes = plains.map((plain) =>
      plain && 'compute' in plain ? plain.compute : undefined,
    );
    this.boxes = plains.map((plain) => (plain?.kind === 'timer' ? plain.box : undefined));
    this.segmentLengths = Int32Array.from(steps, (_, at) => (ends.get(at) ?? at + 1) - at - 1);
    this.quiet = new Float64Array(2 * steps.length).fill(NaN);
    this.skips = new Int32Array(steps.length);
  }

  run(clock: Clock): void {
    const { codes, tables, steps } = this;
    const { bytes } = this.memory;
    // A block begins with power on the stack.
    let stack = 1;
    let unpoweredUntil = -1;
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at] ?? 0;
      if (at <= unpoweredUntil) {
        if (!(code & ACTS_UNPOWERED)) continue;
        stack = 0;
      }
      const kind = code & 7;
      const row = (((code >> 5) & 31) << TABLE_BITS) | (stack << 1);
      if (kind === BIT) {
        const byte = code >>> 13;
        const shift = (code >> 10) & 7;
        const held = bytes[byte] ?? 0;
        stack = tables[row | ((held >> shift) & 1)] ?? 0;
        if (stack > STACK) bytes[byte] = held ^ (1 << shift);
      } else if (kind === CALCULATION) {
        bytes[ENO >> 3] = stack & 1 && this.calculate(at);
      } else if (kind === COMPARISON) {
        stack = tables[row | this.compute(at)] ?? 0;
      } else if (kind === TIMER) {
        this.time(at, stack & 1, clock);
      } else if (kind === OTHER || stack & 1) {
        stack = steps[at]?.(stack) ?? stack;
        const next = stack > STACK ? (stack >> STACK_BITS) - 1 : at;
        this.skips[at] = Math.max(next - at, 0);
        if (next < at) unpoweredUntil = -1;
        at = next;
      }
      if (code & OPENS_SEGMENT) {
        this.skips[at] = stack & 1 ? 0 : (this.segmentLengths[at] ?? 0);
        unpoweredUntil = at + (this.skips[at] ?? 0);
      }
      stack &= STACK;
    }
  }

  /** For each step, whether the last run came to it. Of a loop, this tells of the last round. */
  reached(): boolean[] {
    let until = -1;
    return Array.from(this.skips, (count, at) => {
      if (at <= until) return false;
      until = at + count;
      return true;
    });
  }

  /** Call when the timers have been changed from outside a scan. */
  forget(): void {
    this.quiet.fill(NaN);
  }

  private time(at: number, enabled: number, clock: Clock): void {
    const { quiet } = this;
    this.preset = this.numberAt(4 * at);
    const given = 2 * this.preset + enabled;
    if (given === quiet[2 * at] && clock.nowMs < (quiet[2 * at + 1] ?? 0)) return;
    const box = this.boxes[at];
    box?.run(enabled, this.readPreset, clock);
    quiet[2 * at] = given;
    quiet[2 * at + 1] = box?.quietUntilMs() ?? 0;
  }

  private compute(at: number): number {
    return this.computes[at]?.(this.numberAt(4 * at), this.numberAt(4 * at + 2)) ?? NaN;
  }

  /** Returns its ENO. */
  private calculate(at: number): number {
    const result = this.compute(at);
    if (Number.isNaN(result)) return 0;
    this.memory.set(this.numbers[4 * at + 1] ?? 0, this.numbers[4 * at] ?? 0, result);
    return 1;
  }

  private numberAt(field: number): number {
    const length = this.numbers[field] ?? 0;
    const at = this.numbers[field + 1] ?? 0;
    return length === 0 ? at : this.memory.get(at, length);
  }
}

function logicOf(plain: Plain | undefined): BitLogic | undefined {
  return plain && 'logic' in plain ? plain.logic : undefined;
}

const knownTables = new WeakMap<BitLogic, Uint16Array>();

function tableOf(logic: BitLogic): Uint16Array {
  const entryAt = (_: unknown, at: number): number => {
    const [stack, bit] = [at >> 1, at & 1];
    const changes = (logic.bit?.(stack, bit) ?? bit) ^ bit;
    return (logic.stack?.(stack, bit) ?? stack) | (changes << STACK_BITS);
  };
  const table = knownTables.get(logic) ?? Uint16Array.from({ length: 1 << TABLE_BITS }, entryAt);
  knownTables.set(logic, table);
  return table;
}
