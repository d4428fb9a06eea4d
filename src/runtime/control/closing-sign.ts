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
