import type { Fields, Values } from '../model/fields.js';
import {
  allNumerics,
  amountIn,
  exact,
  isMetBy,
  senseOf,
  type Comparison,
  type Numerics,
} from '../model/numerics.js';
import { overlay, SignalSet, type Bits, type InputSpec } from '../model/signals.js';
import { verbatim } from '../model/text.js';
import { InputFilter, type FilterMemory } from './input-filter.js';

export interface ComparatorMemory {
  /** The comparisons that held in the last scan, before the filter. */
  compared: Bits;
  readonly filter: FilterMemory;
}

/** The values of `allNumerics`, and the job that gives the targets. */
interface Operands {
  readonly values: readonly (number | null)[];
  readonly job: Values | null;
}

/**
 * Turns numbers into bits, which are debounced as inputs are. A comparison is false while its number
 * or its target is not known.
 */
export class Comparators {
  readonly signals: SignalSet<InputSpec>;
  private readonly filter: InputFilter;
  private readonly comparisons: readonly (Comparison & { at: number; hysteresis: number })[];

  constructor(
    numerics: Numerics,
    private readonly fields: Fields,
    debounceMs: number,
  ) {
    const names = allNumerics(numerics).map(({ name }) => name);
    this.comparisons = numerics.comparisons.map((comparison) => {
      const at = names.indexOf(comparison.number);
      return { ...comparison, at, hysteresis: numerics.inputs[at]?.hysteresis ?? 0 };
    });
    const specs = this.comparisons.map(({ name }) => [name, { about: verbatim(name) }] as const);
    this.signals = new SignalSet(Object.fromEntries(specs));
    this.filter = new InputFilter(this.signals, debounceMs, 0);
  }

  initial(): ComparatorMemory {
    return { compared: 0, filter: this.filter.initial() };
  }

  /** Call once a scan. Returns the comparisons that hold. */
  update(memory: ComparatorMemory, operands: Operands, nowMs: number): Bits {
    memory.compared = this.compare(operands, memory.compared);
    return this.filter.update(memory.filter, memory.compared, nowMs, 'running');
  }

  /**
   * Works out the comparisons of these numbers at once, past the filter and the hysteresis. After a
   * zero, the length of the last piece would otherwise end the next feed.
   */
  refresh(memory: ComparatorMemory, operands: Operands, numbers?: readonly string[]): void {
    const { filter } = memory;
    const chosen = this.comparisons.filter(({ number }) => numbers?.includes(number) ?? true);
    const mask = this.signals.bits(chosen.map(({ name }) => name));
    memory.compared = overlay(memory.compared, mask, this.compare(operands, 0));
    filter.bits = overlay(filter.bits ?? 0, mask, memory.compared);
    filter.pending &= ~mask;
  }

  private compare({ values, job }: Operands, before: Bits): Bits {
    let bits = 0;
    for (const [index, comparison] of this.comparisons.entries()) {
      const value = values[comparison.at] ?? null;
      const target = amountIn(comparison.target, this.fields, job);
      if (value === null || target === null) continue;
      const bit = 1 << index;
      const backBy = exact(senseOf(comparison) * (target - value));
      const staysTrue = (before & bit) !== 0 && backBy < comparison.hysteresis;
      if (staysTrue || isMetBy(comparison, value, target)) bits |= bit;
    }
    return bits;
  }
}
