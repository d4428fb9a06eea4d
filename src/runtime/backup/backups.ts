import { readdir, realpath, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Logger } from 'pino';
import type { Config } from '../../config/config.js';
import { reasonOf, WordedError } from '../../model/errors.js';
import { joinTexts, text, type Text } from '../../model/text.js';
import { MINUTE_MS } from '../../model/numbers.js';
import { dateOf } from '../records/calendar.js';
import type { Records } from '../records/records.js';
import { Background, type Started } from '../supervisor/background.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { noteBackup, readHistory, type BackupHistory } from './history.js';
import type { BackupSource, Made } from './make.js';

const CODE = 'backup-failed';
const POLL_EVERY_MS = 5000;
/** A backup reads the whole store, so a failed backup is not retried at once. */
const RETRY_AFTER_MS = 10 * MINUTE_MS;
/** Enough names for the largest `keep`, on each of several USB sticks used in rotation. */
const NAMES_REMEMBERED = 5000;
const NOT_WHOLE = text(
  "Today's backup is not whole.",
  'La copia de seguridad de hoy no está completa.',
);
/** Where Linux mounts removable disks. */
const REMOVABLE = /^(\/mnt|(\/run)?\/media\/[^/]+)(\/|$)/;
const NOT_MOUNTED = text('no disk is mounted there', 'no hay ningún disco montado ahí');

type Daily = NonNullable<Config['backup']>;

export function backupName(machine: string, time: number, number = 1): string {
  return `${machine}-${dateOf(time)}${number > 1 ? `-${number}` : ''}.tar.gz`;
}

/** The backups of a running cutpress: one each day to the configured folder, and those asked for. */
export class Backups {
  private readonly maker = new Background<Made>('backup/main');
  private readonly machine: string;
  /** A copy in memory. Without it, a read-only SD card would cause endless backups of one day. */
  private history: BackupHistory | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** What the last daily backup left out, if anything. */
  private incomplete: Text | null = null;
  private retryAtMs = -Infinity;
  private isClosed = false;
  private cancel: () => void = () => undefined;

  /** `source.config` is null if there is no configuration that may be backed up. */
  constructor(
    private readonly proxy: MachineProxy,
    private readonly records: Pick<Records, 'flush'>,
    private readonly source: {
      readonly config: BackupSource['config'] | null;
      readonly data: string;
    },
    private readonly logger: Logger,
  ) {
    this.machine = proxy.machine.name;
    const { backup } = proxy.config;
    if (backup) proxy.once('status', () => void this.poll(backup));
  }

  get isPossible(): boolean {
    return this.source.config !== null;
  }

  /** Reads the time from the disk, because `cutpress backup` may have made the last backup. */
  async lastTime(): Promise<string | null> {
    const { lastTime } = await readHistory(this.source.data, this.machine);
    return lastTime ?? this.history?.lastTime ?? null;
  }

  /** Streams a new backup. The backup is abandoned when `over` resolves. */
  async download(over: Promise<void>): Promise<AsyncIterable<Buffer>> {
    const { data } = this.source;
    const { machine } = this;
    const scratch = `${machine}-backup.partial`;
    void over.then(() => removePartial(data, (name) => name.startsWith(scratch)));
    const { result, output } = await this.start({ scratch: join(data, scratch) }, over);
    return (async function* () {
      yield* output;
      await noteBackup(data, machine, { lastTime: result.time });
    })();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.cancel();
  }

  private async start(
    where: { file: string } | { scratch: string },
    over: Promise<void>,
  ): Promise<Started<Made>> {
    await this.records.flush();
    const started = await this.maker.start({ ...this.source, ...where }, over);
    for (const { en } of started.result.omissions) this.logger.warn({ event: 'backup' }, en);
    return started;
  }

  private async poll(daily: Daily): Promise<void> {
    try {
      await this.makeIfDue(daily);
    } catch (error) {
      if (!this.isClosed) this.proxy.warn(CODE, notMade(daily.folder, reasonOf(error)));
    }
    if (!this.isClosed) this.timer = setTimeout(() => void this.poll(daily), POLL_EVERY_MS).unref();
  }

  private async makeIfDue({ folder, keep }: Daily): Promise<void> {
    const { machine, source } = this;
    const history = (this.history ??= await readHistory(source.data, machine));
    const was = history.disk?.folder === folder ? history.disk.mountPoint : null;
    const mountPoint = await mountPointOf(folder, was).catch((error: unknown) => {
      // A missing disk cancels the retry delay, so the next USB stick is used once it is mounted.
      this.retryAtMs = -Infinity;
      throw error;
    });
    const there = await readdir(folder);
    const ours = history.daily.filter((name) => there.includes(name));
    const now = Date.now();
    if (ours.at(-1)?.startsWith(`${machine}-${dateOf(now)}`)) {
      this.proxy.warn(CODE, this.incomplete);
      return;
    }
    if (performance.now() < this.retryAtMs) return;

    this.retryAtMs = performance.now() + RETRY_AFTER_MS;
    let name = backupName(machine, now);
    for (let number = 2; there.includes(name); number++) name = backupName(machine, now, number);
    await removePartial(folder, (one) => isPartialOf(machine, one));
    const { time, omissions } = await this.save(join(folder, name));
    this.retryAtMs = -Infinity;
    this.logger.info({ event: 'backup' }, `A backup was made as ${join(folder, name)}.`);
    this.incomplete = omissions.length > 0 ? joinTexts([NOT_WHOLE, ...omissions]) : null;
    this.proxy.warn(CODE, this.incomplete);

    // Backups expire in the order in which they were made, because a date may be wrong.
    const expired = [...ours, name].slice(0, -keep);
    const daily = [...history.daily.filter((one) => one !== name && !expired.includes(one)), name];
    const change = {
      lastTime: time,
      daily: daily.slice(-NAMES_REMEMBERED),
      disk: { folder, mountPoint },
    };
    this.history = { ...history, ...change };
    await noteBackup(source.data, machine, change);
    for (const old of expired) await rm(join(folder, old), { force: true });
  }

  private async save(file: string): Promise<Made> {
    const over = new Promise<void>((resolve) => (this.cancel = resolve));
    if (this.isClosed) this.cancel();
    const { result } = await this.start({ file }, over).finally(() => this.cancel());
    return result;
  }
}

function isPartialOf(machine: string, name: string): boolean {
  const rest = name.startsWith(machine) ? name.slice(machine.length) : '';
  return /^-\d{4}-\d\d-\d\d(-\d+)?\.tar\.gz\.partial/.test(rest);
}

/** A backup that is killed, or cut off by the power, leaves its unfinished files behind. */
async function removePartial(folder: string, isPartial: (name: string) => boolean): Promise<void> {
  for (const name of (await readdir(folder).catch(() => [])).filter(isPartial)) {
    await rm(join(folder, name), { force: true }).catch(() => undefined);
  }
}

function notMade(folder: string, why: Text): Text {
  return text(
    `The daily backup cannot be made in ${folder} (${why.en}). Check that the USB stick is plugged in and mounted, has room, and may be written by cutpress.`,
    `No se puede hacer la copia de seguridad diaria en ${folder} (${why.es}). Compruebe que la memoria USB esté conectada y montada, tenga espacio y permita escribir a cutpress.`,
  );
}

/**
 * Finds the mount point of the disk that holds `folder`. A USB stick that is pulled out can leave
 * an empty folder on the SD card. So this throws if nothing is mounted where the disk `was` last
 * time, or if the folder is under /media or /mnt but on the card.
 */
async function mountPointOf(folder: string, was: string | null): Promise<string> {
  const path = await realpath(folder);
  const { dev } = await stat(path);
  let mountPoint = path;
  while (dirname(mountPoint) !== mountPoint && (await stat(dirname(mountPoint))).dev === dev) {
    mountPoint = dirname(mountPoint);
  }
  const isUnmounted = was !== null && was !== mountPoint && was.startsWith(mountPoint);
  if (isUnmounted || (REMOVABLE.test(path) && !REMOVABLE.test(mountPoint)))
    throw new WordedError(NOT_MOUNTED);
  return mountPoint;
}
