import type { Hardware } from '../../config/config.js';
import { createFieldIo } from '../../io/field-io.js';
import { PATIENCE_AFTER_DEATH_MS } from '../../io/io.js';
import { machineOf } from '../../machines/index.js';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { signIn } from '../control/process-watchdog.js';

/** Drives the safe state from this process. Resolves with a sentence for each device it cannot reach. */
export async function makeSafe({ program, wiring }: Hardware): Promise<string[]> {
  if (!wiring) return [];
  return createFieldIo(machineOf(program), program, wiring).close(PATIENCE_AFTER_DEATH_MS);
}

const CHILD = /\/dist\/((control|verify|backup)\/main|http\/recording-reader)\.js\0/;
const POLL_MS = 10;

/**
 * systemd kills only the supervisor, so that the control process can finish its safe sequence.
 * As the unit's ExecStopPost, this waits while it does, and kills it if it hangs: two writers
 * would spoil the dead time, and one that woke later could switch an output on.
 */
export async function outlastOrphans(members = membersOfService): Promise<void> {
  // systemd sets the first for a unit's stop commands, and the second while the supervisor lives.
  if (!process.env.SERVICE_RESULT || process.env.MAINPID) return;
  const orphans = (): number[] => members().filter(isOurs);
  const untilMs = performance.now() + PATIENCE_AFTER_DEATH_MS;
  const isClosing = (pid: number): boolean => signIn(commandLineOf(pid)) === 'closing';
  while (orphans().some(isClosing) && performance.now() < untilMs) await sleep(POLL_MS);

  for (const pid of orphans()) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  }
}

function isOurs(pid: number): boolean {
  const commandLine = commandLineOf(pid);
  return CHILD.test(commandLine) || signIn(commandLine) !== null;
}

function membersOfService(): number[] {
  const [, group] = /^0::(.*\.service)$/m.exec(read('/proc/self/cgroup')) ?? [];
  if (group === undefined) return [];
  // Where the old hierarchy is mounted too, the new one is a folder down.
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
