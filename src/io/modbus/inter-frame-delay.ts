import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** A line that never falls silent must not keep the safe state from being tried. */
const PATIENCE = { times: 2, ms: 50 };

/** The silences that a line must keep before the next request. */
export class Hush {
  private openedAtMs = 0;
  private heardAtMs = 0;
  /** A longer one than usual, because a reply may be on its way. */
  private owedMs = 0;
  private waitingSinceMs: number | null = null;

  opened(): void {
    this.openedAtMs = performance.now();
    this.keep(0);
  }

  heard(): void {
    this.heardAtMs = performance.now();
  }

  keep(durationMs: number): void {
    this.owedMs = Math.max(this.owedMs, durationMs);
    this.waitingSinceMs = null;
    this.heard();
  }

  /** Null if a request may be sent now. Otherwise, ask again when this settles. */
  wait(gapMs: number, settleMs: number, flush: () => Promise<void>): Promise<void> | null {
    const durationMs = Math.max(gapMs, this.owedMs);
    if (durationMs === 0 && settleMs === 0) return null;
    const nowMs = performance.now();
    this.waitingSinceMs ??= nowMs;
    const giveUpAtMs = this.waitingSinceMs + PATIENCE.times * durationMs + PATIENCE.ms;
    const silentAtMs = Math.min(this.heardAtMs + durationMs, giveUpAtMs);
    const leftMs = Math.max(silentAtMs, this.openedAtMs + settleMs) - nowMs;
    if (leftMs > 0) return sleep(Math.ceil(leftMs));
    this.waitingSinceMs = null;
    if (this.owedMs === 0) return null;
    this.owedMs = 0;
    return flush();
  }
}
