import { createHash } from 'node:crypto';

const MODULUS = 2 ** 31 - 1;
/** Shares no factor with the sum of any weights that are taken in turn. */
const STRIDE = 7;

type Weighted<T> = readonly (readonly [T, number])[];
const spread = <T>(pairs: Weighted<T>) =>
  pairs.flatMap(([item, weight]) => Array<T>(weight).fill(item));

/** Picks from `[item, weight]` pairs so that seeds in a row give each item exactly its share. */
export function inTurn<T>(seed: number, pairs: Weighted<T>) {
  const items = spread(pairs);
  return items[(seed * STRIDE) % items.length];
}

/** A seeded Lehmer generator: a seed gives the same session on any computer. */
export class Random {
  private state: number;

  constructor(seed: number) {
    // Hashed, or neighbouring seeds would make related choices.
    this.state =
      (createHash('sha256').update(String(seed)).digest().readUInt32BE() % (MODULUS - 1)) + 1;
  }

  chance(share: number) {
    return this.next() < share;
  }

  /** A whole number; both ends are included. */
  between(least: number, most: number) {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  /** From 1 ms to `mostMs`, as often within a scan or two as over seconds. */
  spanMs(mostMs: number) {
    return Math.round(mostMs ** this.next());
  }

  pick<T>(items: readonly T[]) {
    return items[this.between(0, items.length - 1)];
  }

  /** Picks from `[item, weight]` pairs. */
  weighted<T>(pairs: Weighted<T>) {
    return this.pick(spread(pairs));
  }

  private next() {
    this.state = (this.state * 48_271) % MODULUS;
    return this.state / MODULUS;
  }
}
