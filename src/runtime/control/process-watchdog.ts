/**
 * Expires when the other process has been silent for too long. Time in which this process did not
 * run either is left out, because it could not have received a keep-alive then.
 */
export class ProcessWatchdog {
  private silentMs = 0;
  private checkedAtMs: number | null = null;

  /** `checkEveryMs` is the normal period of the calls to `hasExpired`. */
  constructor(
    private readonly limitMs: number,
    private readonly checkEveryMs: number,
  ) {}

  feed(): void {
    this.silentMs = 0;
  }

  hasExpired(nowMs: number): boolean {
    const passedMs = nowMs - (this.checkedAtMs ?? nowMs);
    this.checkedAtMs = nowMs;
    this.silentMs += Math.min(passedMs, this.checkEveryMs + 20);
    return this.silentMs > this.limitMs;
  }
}

// Once its supervisor is gone, the control process keeps a timestamp in its process title, so that
// `cutpress outputs-off` can tell whether it is still writing the safe state or has hung.
const CLOSING_TITLE = /^cutpress closing (\d+)/;
const RENEW_MS = 50;
const STALE_MS = 500;

/** Unlike `performance.now`, this clock reads the same in every process. */
const clockMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

export function showClosingInTitle(): void {
  const renew = (): void => void (process.title = `cutpress closing ${clockMs()}`);
  renew();
  setInterval(renew, RENEW_MS).unref();
}

/** Reads the closing title from a process's command line. Null if it has no such title. */
export function closingStateOf(commandLine: string): 'closing' | 'hung' | null {
  const [, atMs] = CLOSING_TITLE.exec(commandLine) ?? [];
  if (atMs === undefined) return null;
  return clockMs() - Number(atMs) < STALE_MS ? 'closing' : 'hung';
}
