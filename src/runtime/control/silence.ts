/**
 * Measures how long the other process has been silent. Time in which this process did not run
 * either is left out: it could not have heard anything then.
 */
export class Silence {
  private silentMs = 0;
  private checkedAtMs: number | null = null;

  /** `checkEveryMs` is how often `isTooLong` is called when all is well. */
  constructor(
    private readonly limitMs: number,
    private readonly checkEveryMs: number,
  ) {}

  heard(): void {
    this.silentMs = 0;
  }

  isTooLong(nowMs: number): boolean {
    const passedMs = nowMs - (this.checkedAtMs ?? nowMs);
    this.checkedAtMs = nowMs;
    this.silentMs += Math.min(passedMs, this.checkEveryMs + 20);
    return this.silentMs > this.limitMs;
  }
}
