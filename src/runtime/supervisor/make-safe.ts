import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Hardware } from '../../config/config.js';
import { createFieldIo } from '../../io/field-io.js';
import { RETRY_AFTER_CRASH_MS } from '../../io/io.js';
import { machineOf } from '../../machines/index.js';
import { closingStateOf } from '../control/process-watchdog.js';

const CHILD = /\/dist\/((control|verify|backup)\/main|http\/recording-reader)\.js\0/;
const POLL_MS = 10;

/** Writes the safe state from this process. Resolves with a message for each unreachable device. */
export async function makeSafe({ program, wiring }: Hardware): Promise<string[]> {
  if (!wiring) return [];
  return createFieldIo(machineOf(program), program, wiring).close(RETRY_AFTER_CRASH_MS);
}

/**
 * systemd kills only the supervisor, so that the control process can finish its safe sequence. The
 * unit's ExecStopPost calls this to wait for that sequence, and to kill a process that hangs: two
 * writers would spoil the dead time, and one that woke later could switch an output on.
 */
export async function waitForOrphans(members = membersOfService): Promise<void> {
  // systemd sets SERVICE_RESULT for a unit's stop commands, and MAINPID while the supervisor lives.
  if (!process.env.SERVICE_RESULT || process.env.MAINPID) return;
  const orphans = (): number[] => members().filter(isOurs);
  const untilMs = performance.now() + RETRY_AFTER_CRASH_MS;
  const isClosing = (pid: number): boolean => closingStateOf(commandLineOf(pid)) === 'closing';
  while (orphans().some(isClosing) && performance.now() < untilMs) await sleep(POLL_MS);

  for (const pid of orphans()) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // The process has just ended by itself.
    }
  }
}

function isOurs(pid: number): boolean {
  const commandLine = commandLineOf(pid);
  return CHILD.test(commandLine) || closingStateOf(commandLine) !== null;
}

function membersOfService(): number[] {
  const [, group] = /^0::(.*\.service)$/m.exec(read('/proc/self/cgroup')) ?? [];
  if (group === undefined) return [];
  // Where cgroup v1 is mounted too, the v2 hierarchy is under /unified.
  const pids = ['', '/unified'].map((at) => read(`/sys/fs/cgroup${at}${group}/cgroup.procs`));
  return (pids.join('').match(/\d+/g) ?? []).map(Number);
}

function commandLineOf(pid: number): string {
  return read(`/proc/${pid}/cmdline`);
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
