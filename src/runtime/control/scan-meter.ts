import { createHistogram, type RecordableHistogram } from 'node:perf_hooks';
import { clamp } from '../../model/numbers.js';

const WINDOW_MS = 2000;
const LONGEST_NS = 60e9;

export type Spread = Readonly<Record<'p50' | 'p99' | 'max', number>>;

export interface ScanStatus {
  readonly periodMs: number;
  readonly count: number;
  /** The number of deadlines that were missed and skipped. */
  readonly overruns: number;
  /** Over the last whole window: how late the scan woke, and how long it computed. */
  readonly lateUs: Spread;
  readonly computeUs: Spread;
}

class Window {
  last: Spread = { p50: 0, p99: 0, max: 0 };
  private readonly nanoseconds: RecordableHistogram = createHistogram({
    highest: LONGEST_NS,
    figures: 2,
  });

  add(durationMs: number): void {
    this.nanoseconds.record(clamp(Math.round(durationMs * 1e6), 1, LONGEST_NS));
  }

  close(): void {
    const { nanoseconds } = this;
    const us = (percent: number): number => Math.round(nanoseconds.percentile(percent) / 100) / 10;
    this.last = { p50: us(50), p99: us(99), max: us(100) };
    nanoseconds.reset();
  }
}

/** Measures the scan's jitter, compute time and overruns. */
export class ScanMeter {
  readonly compute = new Window();
  private readonly late = new Window();
  private count = 0;
  private overruns = 0;
  private windowFromMs: number | null = null;

  constructor(private readonly periodMs: number) {}

  woke(nowMs: number, lateMs: number): void {
    this.count++;
    this.late.add(lateMs);
    this.windowFromMs ??= nowMs;
    if (nowMs - this.windowFromMs < WINDOW_MS) return;
    this.windowFromMs = nowMs;
    this.late.close();
    this.compute.close();
  }

  overran(deadlines: number): void {
    this.overruns += deadlines;
  }

  status(): ScanStatus {
    const { periodMs, count, overruns } = this;
    return { periodMs, count, overruns, lateUs: this.late.last, computeUs: this.compute.last };
  }
}
