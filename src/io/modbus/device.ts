import { WordedError } from '../../model/errors.js';
import { overlay, withBits, type Bits } from '../../model/signals.js';
import { text } from '../../model/text.js';
import { maskOf, type Device, type Point, type Points } from '../device.js';
import type { ModbusConfig } from '../wiring.js';
import { isShared, readBacksOf, readsOf, writesOf, type Span } from './layout.js';
import { reading, writing, type Query } from './query.js';
import { Unit } from './port.js';

const NO_PART = text('no such part', 'no existe ese grupo de señales');

/** A module whose terminals are bits, registers or bits of registers. */
export class ModbusDevice extends Unit<ModbusConfig> implements Device {
  readonly parts: NonNullable<Device['parts']>;
  readonly shared: Bits;
  private readonly inputReads: ReadonlyMap<Bits, Query<Bits>>;
  private readonly outputReads: ReadonlyMap<Bits, Query<Bits>>;
  /** Each shared register as it was last read, by the address at which it is written. */
  private readonly words = new Map<number, number>();
  /** The outputs written so far, and their levels. A read-back can lag behind these. */
  private written: Bits = 0;
  private levels: Bits = 0;

  constructor(
    config: ModbusConfig,
    private readonly points: Points,
  ) {
    super(config);
    const queries = (spans: Span[]): Map<Bits, Query<Bits>> =>
      new Map(spans.map((span) => [span.mask, this.reading(span)]));
    this.inputReads = queries(readsOf(points.inputs, config));
    this.outputReads = queries(readBacksOf(points.outputs, config));
    this.parts = { inputs: [...this.inputReads.keys()], outputs: [...this.outputReads.keys()] };
    this.shared = maskOf(points.outputs.filter(isShared));
  }

  readInputs(part: Bits): Promise<Bits> {
    return this.read(this.inputReads.get(part));
  }

  readOutputs(part: Bits): Promise<Bits> {
    return this.read(this.outputReads.get(part));
  }

  batches(outputs: Bits): Bits[] {
    return this.writesOf(outputs).map(({ mask }) => mask);
  }

  async writeOutputs(levels: Bits, batch: Bits): Promise<void> {
    this.written |= batch;
    this.levels = overlay(this.levels, batch, levels);
    for (const span of this.writesOf(batch)) {
      const values =
        batch & this.shared
          ? [this.wordAt(span.address)]
          : span.points.map(({ bit, terminal: { on = 1, off = 0 } }) => (levels & bit ? on : off));
      await this.ask(writing(this.config.unit, span, values, this.config.writes === 'single'));
    }
  }

  private read(part: Query<Bits> | undefined): Promise<Bits> {
    return part ? this.ask(part) : Promise.reject(new WordedError(NO_PART));
  }

  private reading(span: Span): Query<Bits> {
    return reading(this.config.unit, span, (values) => {
      let levels = 0;
      for (const point of span.points) {
        const value = values[point.address - span.address] ?? 0;
        const isOutput = this.points.outputs.some(({ terminal }) => terminal === point.terminal);
        if (isOutput && isShared(point)) this.words.set(point.terminal.address, value);
        if (isOn(point, value, isOutput)) levels |= point.bit;
      }
      return levels;
    });
  }

  private wordAt(address: number): number {
    let word = this.words.get(address) ?? 0;
    for (const { bit, terminal } of this.points.outputs) {
      if (terminal.address !== address || terminal.bit === undefined) continue;
      if (this.written & bit) word = withBits(word, 1 << terminal.bit, (this.levels & bit) !== 0);
    }
    return word;
  }

  private writesOf(outputs: Bits): Span[] {
    const points = this.points.outputs.filter(({ bit }) => bit & outputs);
    return writesOf(points, this.config);
  }
}

/** Boards that take commands, such as 0x0100 for on, read back either the command or 1. */
function isOn({ terminal: { bit, on, off } }: Point, value: number, isOutput: boolean): boolean {
  if (bit !== undefined) return ((value >> bit) & 1) === 1;
  // An output with any value but off counts as on, so that a live output is never missed.
  return isOutput ? value === on || (value !== 0 && value !== off) : value !== 0;
}
