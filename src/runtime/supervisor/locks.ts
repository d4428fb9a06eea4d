import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, realpath } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { basename, dirname, join, resolve } from 'node:path';
import type { Hardware } from '../../config/config.js';
import { hardwareAt } from '../../config/drivers.js';
import { codeOf } from '../../model/error-words.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { busOf, type DeviceConfig } from '../../io/wiring.js';
import { machineOf } from '../../machines/index.js';

/** Names that the system frees when their process ends, so that a crash leaves no stale lock. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = {
  linux: '\0',
  win32: '\\\\.\\pipe\\',
};

/**
 * Takes the configuration's hardware for as long as this process lives, or refuses.
 * `unwired` are devices that will be spoken to even if they have no signals.
 */
export async function claimHardware(
  { program, wiring }: Hardware,
  unwired: readonly DeviceConfig[] = [],
): Promise<void> {
  if (!wiring) return;
  const { inputs } = machineOf(program);
  const places = await Promise.all(
    wiring.terminals.map(async (terminal) => {
      const isShareable = terminal.kind !== 'pin' && terminal.kind !== 'axis';
      const isOnlyRead = isShareable && inputs.bit(terminal.signal) !== 0;
      const line = await serialLineOf(wiring.devices[terminal.device]);
      return line ?? (isOnlyRead ? null : hardwareAt(wiring, terminal));
    }),
  );
  const lines = await Promise.all(unwired.map(serialLineOf));
  for (const place of new Set([...places, ...lines])) if (place !== null) await claim(place);
}

/** Likewise for a store, under whatever path it is reached. */
export async function claimStore(
  file: string,
  otherwise = ' Or give this one another folder with --data.',
): Promise<void> {
  // A folder that cannot be made is the store's own warning, and no reason to refuse.
  await mkdir(dirname(file), { recursive: true }).catch(() => undefined);
  await claim(await placeOf(file), otherwise);
}

/** Whether a cutpress is running on this store. */
export async function isStoreClaimed(file: string): Promise<boolean> {
  const name = lockName(await placeOf(file));
  if (name === null) return false;
  const visit = connect(name);
  return once(visit, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => visit.destroy());
}

async function placeOf(file: string): Promise<string> {
  const folder = await realpath(dirname(file)).catch(() => resolve(dirname(file)));
  return join(folder, basename(file));
}

function lockName(place: string): string | null {
  const namespace = NAMESPACES[process.platform];
  const hash = createHash('sha1').update(place).digest('hex');
  return namespace === undefined ? null : `${namespace}cutpress-${hash}`;
}

async function claim(place: string, otherwise = ''): Promise<void> {
  const name = lockName(place);
  if (name === null) return;
  const lock = createServer((visitor) => visitor.destroy()).unref();
  await once(lock.listen(name), 'listening').catch((error: unknown) => {
    if (codeOf(error) !== 'EADDRINUSE') throw error;
    throw new UserError(
      `Another cutpress is using ${place}. Stop it first; for the service, "sudo systemctl stop cutpress".${otherwise}`,
      EXIT.failed,
    );
  });
}

/** Two machines may share a Pi or a rack, and read the same inputs, but not share a serial line. */
async function serialLineOf(device: DeviceConfig | undefined): Promise<string | null> {
  if (device?.driver === 'modbus-rtu') return realpath(device.path).catch(() => device.path);
  return device?.driver === 'modbus-rtu-over-tcp' ? busOf(device) : null;
}
