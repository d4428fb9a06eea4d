import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, realpath } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { basename, dirname, join, resolve } from 'node:path';
import type { Hardware } from '../../config/config.js';
import { hardwareAt } from '../../config/drivers.js';
import { codeOf, EXIT, UserError } from '../../model/errors.js';
import { busOf, type DeviceConfig } from '../../io/wiring.js';
import { machineOf } from '../../machines/index.js';

/** A lock is a socket name that the system frees with its process, so a crash leaves none stale. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = {
  linux: '\0',
  win32: '\\\\.\\pipe\\',
};

/**
 * Locks the configuration's hardware for the life of this process, or throws if it is in use.
 * `unwired` are devices that will be addressed even if they have no signals.
 */
export async function lockHardware(
  { program, wiring }: Hardware,
  unwired: readonly DeviceConfig[] = [],
): Promise<void> {
  if (!wiring) return;
  const { inputs, numerics } = machineOf(program);
  const readable = [...inputs.names, ...(numerics?.inputs ?? []).map(({ name }) => name)];
  const resources = await Promise.all(
    wiring.terminals.map(async (terminal) => {
      const isShareable = terminal.kind !== 'pin' && terminal.kind !== 'axis';
      const isOnlyRead = isShareable && readable.includes(terminal.signal);
      const line = await serialLineOf(wiring.devices[terminal.device]);
      return line ?? (isOnlyRead ? null : hardwareAt(wiring, terminal));
    }),
  );
  const lines = await Promise.all(unwired.map(serialLineOf));
  for (const resource of new Set([...resources, ...lines]))
    if (resource !== null) await acquire(resource);
}

/** Locks a store, by whatever path it is reached, until this process ends or calls the result. */
export async function lockStore(
  file: string,
  alternative = ' Or give this one another folder with --data.',
): Promise<() => void> {
  // A folder that cannot be made raises the store's own warning, and does not prevent a start.
  await mkdir(dirname(file), { recursive: true }).catch(() => undefined);
  return acquire(await realPathOf(file), alternative);
}

/** Whether a cutpress is running on this store. */
export async function isStoreLocked(file: string): Promise<boolean> {
  const name = lockName(await realPathOf(file));
  if (name === null) return false;
  const socket = connect(name);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

async function realPathOf(file: string): Promise<string> {
  const folder = await realpath(dirname(file)).catch(() => resolve(dirname(file)));
  return join(folder, basename(file));
}

function lockName(resource: string): string | null {
  const namespace = NAMESPACES[process.platform];
  const hash = createHash('sha1').update(resource).digest('hex');
  return namespace === undefined ? null : `${namespace}cutpress-${hash}`;
}

async function acquire(resource: string, alternative = ''): Promise<() => void> {
  const name = lockName(resource);
  if (name === null) return () => undefined;
  const lock = createServer((socket) => socket.destroy()).unref();
  await once(lock.listen(name), 'listening').catch((error: unknown) => {
    if (codeOf(error) !== 'EADDRINUSE') throw error;
    throw new UserError(
      `Another cutpress is using ${resource}. Stop it first; for the service, "sudo systemctl stop cutpress".${alternative}`,
      EXIT.failed,
    );
  });
  return () => lock.close();
}

/** Two machines may share a Pi or a rack, and read the same inputs, but not share a serial line. */
async function serialLineOf(device: DeviceConfig | undefined): Promise<string | null> {
  if (device?.driver === 'modbus-rtu') return realpath(device.path).catch(() => device.path);
  return device?.driver === 'modbus-rtu-over-tcp' ? busOf(device) : null;
}
