import { execFile } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { promisify } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';

const PRIORITY = 50;

/** Gives the scan's thread, and no other, real-time priority. Node has no call for that. */
export async function raisePriority(pid: number | undefined, logger: Logger): Promise<void> {
  try {
    await promisify(execFile)('chrt', ['--fifo', '--pid', String(PRIORITY), String(pid)]);
    logger.info({ event: 'priority', realTime: true }, 'The scan has real-time priority.');
  } catch {
    logger.warn(
      { event: 'priority', realTime: false },
      `Real-time priority is not permitted, so scans may be late when the computer is busy. The systemd unit permits it, as does "ulimit -r ${PRIORITY}".`,
    );
  }
}

/** Gives a process the lowest priority, so that it gets only spare CPU time. */
export function lowerPriority(pid: number | undefined): void {
  try {
    if (pid !== undefined) setPriority(pid, constants.priority.PRIORITY_LOW);
  } catch {
    // The process has already ended, which its own exit event reports.
  }
}

/**
 * By default V8 lets garbage grow to 50 MB and more, for speed that the supervisor does not need.
 * Starting a worker thread resets these flags, so call this again afterwards.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=10');
  setFlagsFromString('--semi-space-growth-factor=1');
}
