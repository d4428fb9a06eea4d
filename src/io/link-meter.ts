import { round } from '../model/numbers.js';
import type { Bits } from '../model/signals.js';

/** `longestGapMs` looks back this far. */
export const WINDOW_S = 60;
/** The length of a quick tap on a button. Inputs that are read less often can miss one. */
export const SHORTEST_PRESS_MS = 100;
/** The weight of each gap between reads in the moving average. */
const SMOOTHING = 1 / 32;

export interface DeviceStatus {
  readonly connected: boolean;
  /** The average time from one read of an input to the next. Null with no inputs, or no link. */
  readonly readEveryMs: number | null;
  readonly longestGapMs: number | null;
  /** Requests that had to be sent again, since start-up. */
  readonly retries: number;
}

/** The longest duration in each of the last seconds. */
class Peaks {
  private readonly peaks: { second: number; durationMs: number }[] = [];

  add(nowMs: number, durationMs: number): void {
    const second = Math.floor(nowMs / 1000);
    const last = this.peaks.at(-1);
    if (last?.second === second) last.durationMs = Math.max(last.durationMs, durationMs);
    else if (this.peaks.push({ second, durationMs }) > WINDOW_S) this.peaks.shift();
  }

  longestMs(nowMs: number, seconds: number): number {
    const from = Math.floor(nowMs / 1000) - seconds;
    return this.peaks.reduce(
      (most, { second, durationMs }) => (second > from ? Math.max(most, durationMs) : most),
      0,
    );
  }
}

/** Measures how fresh a device's inputs are, and how long its stops take. */
export class LinkMeter {
  retries = 0;
  /** When the oldest input was requested, which is the earliest that it can have been sampled. */
  oldestAtMs = Infinity;
  /** When each part of the inputs was last requested. */
  private readonly readAtMs = new Map<Bits, number>();
  private everyMs: number | null = null;
  private readonly gaps = new Peaks();
  private readonly replies = new Peaks();
  private readonly stops = new Peaks();

  /** Forgets the last reads, so that a pause that the bus did not cause is not counted as a gap. */
  interrupt(): void {
    this.readAtMs.clear();
  }

  noteRead(part: Bits, sentAtMs: number, nowMs: number): void {
    const lastAtMs = this.readAtMs.get(part);
    this.readAtMs.set(part, sentAtMs);
    this.oldestAtMs = Math.min(...this.readAtMs.values());
    if (lastAtMs === undefined) return;
    const gapMs = sentAtMs - lastAtMs;
    this.everyMs = (this.everyMs ?? gapMs) * (1 - SMOOTHING) + gapMs * SMOOTHING;
    this.gaps.add(nowMs, gapMs);
    this.replies.add(nowMs, gapMs + nowMs - sentAtMs);
  }

  noteStop(askedAtMs: number, nowMs: number): void {
    this.stops.add(nowMs, nowMs - askedAtMs);
  }

  /** In the last `seconds`, the longest that an input change went unseen and a stop waited. */
  worstMs(nowMs: number, seconds: number): { input: number; stop: number } {
    return {
      input: this.replies.longestMs(nowMs, seconds),
      stop: this.stops.longestMs(nowMs, seconds),
    };
  }

  status(connected: boolean, nowMs: number): DeviceStatus {
    const { everyMs, retries } = this;
    return {
      connected,
      readEveryMs: everyMs === null || !connected ? null : round(everyMs, 1),
      longestGapMs: everyMs === null ? null : round(this.gaps.longestMs(nowMs, WINDOW_S), 1),
      retries,
    };
  }
}
