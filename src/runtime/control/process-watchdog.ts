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

// With its supervisor gone, the control process shows in its title that it is still at work.
const SIGN = /^cutpress closing (\d+)/;
const RENEW_MS = 50;
const STALE_MS = 500;

/** Unlike `performance.now`, it is the same in every process. */
const clockMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

export function showClosing(): void {
  const renew = (): void => void (process.title = `cutpress closing ${clockMs()}`);
  renew();
  setInterval(renew, RENEW_MS).unref();
}

/** What the command line of a process says of it; null if it shows no sign. */
export function signIn(commandLine: string): 'closing' | 'hung' | null {
  const [, atMs] = SIGN.exec(commandLine) ?? [];
  if (atMs === undefined) return null;
  return clockMs() - Number(atMs) < STALE_MS ? 'closing' : 'hung';
}
