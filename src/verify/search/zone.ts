import { LONG_AGO, NOW } from '../model/clock.js';
import { isLoop, type Edge } from './graph.js';

const isTracked = (sinceMs: number): boolean => sinceMs < LONG_AGO;
const micros = (ms: number): number => Math.round(ms * 1000);

/**
 * The ages that a state's running timers can have together, as a difference-bound matrix in
 * microseconds. Row and column 0 stand for an age of 0, and the others for the state's start times.
 */
export class Zone {
  /** `bounds` holds at (i, j) the most by which age i can exceed age j. */
  private constructor(
    private readonly size: number,
    private readonly bounds: number[],
  ) {}

  static withoutTimers(): Zone {
    return new Zone(1, [0]);
  }

  includes({ bounds }: Zone): boolean {
    return this.bounds.every((bound, at) => bound >= (bounds[at] ?? 0));
  }

  /** The zone after `edge`, if its scan comes at most `gapMs` after the last. Null if it cannot. */
  after(edge: Edge, gapMs: number): Zone | null {
    const zone = new Zone(this.size, this.bounds.slice());
    if (edge.record !== null) zone.wait(gapMs);
    if (!zone.meets(edge)) return null;
    // A scan that changes nothing can be repeated for as long as its timers allow.
    if (isLoop(edge)) {
      zone.wait(Infinity);
      zone.meets(edge);
    }
    return zone.renamed(edge);
  }

  private at(i: number, j: number): number {
    return this.bounds[i * this.size + j] ?? Infinity;
  }

  private wait(mostMs: number): void {
    for (let i = 1; i < this.size; i++) this.bounds[i * this.size] = this.at(i, 0) + micros(mostMs);
  }

  private meets({ timings }: Edge): boolean {
    for (const [{ sinceMs: i, minMs, maxMs }, hasPassed] of timings) {
      if (!isTracked(i)) continue;
      const isMet = hasPassed
        ? this.limit(0, i, -micros(minMs))
        : this.limit(i, 0, micros(maxMs) - 1);
      if (!isMet) return false;
    }
    return true;
  }

  /** Limits age i to at most `most` above age j. Returns false if that leaves the zone empty. */
  private limit(i: number, j: number, most: number): boolean {
    if (most + this.at(j, i) < 0) return false;
    if (most >= this.at(i, j)) return true;
    this.bounds[i * this.size + j] = most;
    this.tightenThrough(i);
    this.tightenThrough(j);
    return true;
  }

  private tightenThrough(k: number): void {
    const { size, bounds } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        bounds[i * size + j] = Math.min(this.at(i, j), this.at(i, k) + this.at(k, j));
      }
    }
  }

  /**
   * Renumbers the ages for the edge's target. Ages beyond every preset are alike, so zones are
   * finite.
   */
  private renamed({ starts, to }: Edge): Zone {
    // A timer begun in this scan is as old as row 0.
    const sourceOf = (i: number): number => (i === 0 ? 0 : (starts[i - 1] ?? 0) % NOW);
    const longestOf = (i: number): number => (i === 0 ? 0 : micros(to.longestMs[i - 1] ?? 0));
    const zone = new Zone(starts.length + 1, []);
    let isWidened = false;
    for (let i = 0; i < zone.size; i++) {
      for (let j = 0; j < zone.size; j++) {
        const [first, second] = [sourceOf(i), sourceOf(j)];
        // The age of a timer that had run out, and whose preset then grew, is not known.
        const unknown = i === j ? 0 : Infinity;
        const bound = isTracked(first) ? this.at(first, isTracked(second) ? second : 0) : unknown;
        const wider = bound > longestOf(i) ? Infinity : Math.max(bound, -longestOf(j) - 1);
        isWidened ||= wider !== bound;
        zone.bounds.push(wider);
      }
    }
    if (isWidened) for (let k = 0; k < zone.size; k++) zone.tightenThrough(k);
    return zone;
  }
}
