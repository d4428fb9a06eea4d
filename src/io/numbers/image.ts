import { countsBetween, isInRange, rawIn, scaled } from './coding.js';
import type { NumberPoint, NumberSpan } from './layout.js';

/** A device's numbers, each by its index. Like the process image, it is kept across reconnections. */
export class NumberImage {
  /** Each input in its unit, or null while it is out of range. */
  readonly inputs = new Map<number, number | null>();
  /** The numeric outputs that the scan asks for. One that is left out is 0. */
  desired: readonly number[] = [];
  /** The outputs that may not be 0: sent as another value, and not acknowledged as 0 since. */
  readonly energised = new Set<number>();
  /** Each counter's last raw reading, and its counts since the first. */
  private readonly counters = new Map<number, { raw: number; counts: number }>();

  take({ address, points }: NumberSpan, words: readonly number[]): void {
    for (const point of points) {
      const from = point.address - address;
      const raw = rawIn(words.slice(from, from + point.count), point.coding);
      this.inputs.set(point.index, isInRange(raw, point.coding) ? this.valueOf(point, raw) : null);
    }
  }

  private valueOf({ index, coding, isCounter }: NumberPoint, raw: number): number {
    if (!isCounter) return scaled(raw, coding);
    const last = this.counters.get(index) ?? { raw, counts: 0 };
    const counts = last.counts + countsBetween(last.raw, raw, coding);
    this.counters.set(index, { raw, counts });
    return scaled(coding.rawAtZero + counts, coding);
  }
}
