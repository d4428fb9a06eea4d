import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/main.js');

export const eventually = (check, timeout = 20_000) => vi.waitFor(check, { timeout, interval: 5 });

/** A folder that goes when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'cutpress-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** JSON is YAML, so a test can give a configuration as an object. */
export function configFile(config) {
  const path = join(scratch(), 'config.yaml');
  writeFileSync(path, JSON.stringify(config, null, 2));
  return path;
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function runCutpress(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', ...options });
}

/** Starts the built command in its own process group, and resolves at its first scan. */
export async function startCutpress(args, { command = [process.execPath, CLI], ...options } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    detached: true,
    cwd: scratch(),
    ...options,
  });
  const exited = once(child, 'exit').then(([code, signal]) => code ?? signal);
  onTestFinished(() => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // Both processes have ended already.
    }
  });

  const log = [];
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const ready = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      if (!line.startsWith('{')) return;
      log.push(JSON.parse(line));
      if (log.at(-1).event === 'ready') resolve(log.at(-1));
    });
    void exited.then((status) => {
      reject(new Error(`cutpress ended with ${status}: ${stderr}${JSON.stringify(log)}`));
    });
  });

  const call = async (method, path, body?, headers = {}) => {
    const response = await fetch(ready.url + path, {
      method,
      headers: { ...(body && { 'content-type': 'application/json' }), ...headers },
      body: body && JSON.stringify(body),
    });
    return { code: response.status, body: await response.json() };
  };
  return {
    child,
    exited,
    log,
    call,
    url: ready.url,
    controlPid: ready.controlPid,
    status: async () => (await call('GET', '/status')).body,
    stop() {
      child.kill('SIGTERM');
      return exited;
    },
  };
}

/** Options under which SIGUSR2 makes either process `throw`, or jump its `date` by a day. */
export function sabotaged(how) {
  const NODE_OPTIONS = `--require "${join(ROOT, 'test/support/sabotage.cjs')}"`;
  return { env: { ...process.env, NODE_OPTIONS, SABOTAGE: how } };
}

/** Options under which every process has a date so many days from today's. */
export function daysAhead(days) {
  return { env: { ...sabotaged('date').env, DAYS_AHEAD: String(days) } };
}

export const warningsOf = async (cutpress) =>
  Object.fromEntries(
    (await cutpress.status()).warnings.map(({ code, message }) => [code, message]),
  );

/** A small disk of its own, until the test ends. Mounting needs root. */
export function mountDisk(folder, options) {
  execFileSync('mount', ['-t', 'tmpfs', '-o', options, 'tmpfs', folder]);
  const unmount = () => void spawnSync('umount', ['--lazy', folder]);
  onTestFinished(unmount);
  return unmount;
}

/** Runs the command without blocking this process, which may be serving as its device. */
export function talkTo(args) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd: scratch() });
  onTestFinished(() => void child.kill());
  const session = { child, output: '', exited: once(child, 'close').then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => (session.output += text));
  }
  return session;
}
