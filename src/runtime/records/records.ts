import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { reasonOf, WordedError } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { ProductionLogger } from './production-logger.js';
import { ClockCheck } from './clock.js';
import { isUrgent, WorkerClient, type StoreClient } from './store-client.js';
import type { AnswerOf, ArgsOf, QueryName } from './queries.js';
import { EDITS } from './store-identity.js';
import type { Question } from './store.js';
import { RecordsUnavailable, StoreFailure, warningOf } from './store-failure.js';
import type { Counters } from './values.js';
import type { Batch, Entry } from './write.js';

export const MAX_QUEUED = 10_000;
const MAX_BATCH = 500;
const MAX_QUESTIONS = 200;
/** Commits, and retries after a failure, are at least this far apart. */
const COMMIT_EVERY_MS = 1000;
const HOUSEKEEPING_EVERY_MS = 60_000;
const BETWEEN_SLICES_MS = 100;
/** A disk that hangs delays no step of start-up or shutdown by more than this time. */
const DISK_TIMEOUT_MS = 3000;

/** Never rejects: when the store cannot be used, the machine's status shows a warning. */
export async function openRecords(
  proxy: MachineProxy,
  file: string,
  logger: Logger,
  client: StoreClient = new WorkerClient(file),
): Promise<Records> {
  const records = new Records(proxy, file, logger, client);
  await withDiskTimeout(records.flush());
  void records.expire();
  return records;
}

/** Resolves with undefined if the disk takes too long. */
export function withDiskTimeout<T>(work: Promise<T>): Promise<T | undefined> {
  return Promise.race([work, sleep(DISK_TIMEOUT_MS, undefined, { ref: false })]);
}

/**
 * The supervisor's access to the store: queues and commits production entries, and runs queries.
 */
export class Records extends EventEmitter<{ stored: [] }> {
  /** The counters as of the last commit. Null until the store has been reached. */
  counters: Counters | null = null;
  private readonly productionLogger: ProductionLogger;
  private readonly clock: ClockCheck;
  private readonly queue: Entry[] = [];
  private readonly writer = randomUUID();
  private readonly housekeeping: NodeJS.Timeout;
  private written = 0;
  private dropped = 0;
  private questions = 0;
  /** Why the store cannot be written to. Null while it can. */
  private failure: Text | null = null;
  private expiring = false;
  private closed = false;
  private committedAtMs = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  private lastFlush = Promise.resolve();
  private nextFlush: Promise<void> | null = null;

  constructor(
    private readonly proxy: MachineProxy,
    private readonly file: string,
    private readonly logger: Logger,
    private readonly client: StoreClient,
  ) {
    super();
    this.productionLogger = new ProductionLogger(proxy, (entry) => this.enter(entry));
    this.clock = new ClockCheck(proxy, (now) => this.ask('recordAfter', now));
    proxy.on('status', () => {
      if (this.clock.hasJumped()) void this.expire();
    });
    this.housekeeping = setInterval(() => {
      this.enterTime();
      void this.flush().then(() => this.expire());
    }, HOUSEKEEPING_EVERY_MS).unref();
  }

  /** Runs one of `QUERIES`. Throws `RecordsUnavailable` when the store cannot be used. */
  async ask<Name extends QueryName>(name: Name, ...args: ArgsOf<Name>): Promise<AnswerOf<Name>> {
    const value = await this.answerTo({ name, args });
    if (name in EDITS) this.emit('stored');
    return value as AnswerOf<Name>;
  }

  /** Like `ask`, but the answer includes entries that await the next commit. Nothing is written. */
  askUpToNow<Name extends QueryName>(name: Name, ...args: ArgsOf<Name>): Promise<AnswerOf<Name>> {
    const time = this.productionLogger.timeSoFar();
    const entries = [...this.queue, ...(time ? [time] : [])];
    const pending = this.failure ? undefined : this.batchOf(entries);
    return this.answerTo({ name, args, pending }) as Promise<AnswerOf<Name>>;
  }

  /** Queues an entry, which is retried until it is stored. */
  enter(entry: Entry): void {
    if (this.queue.length < MAX_QUEUED) this.queue.push(entry);
    else if (this.dropped++ === 0) this.proxy.warn('records-lost', LOST);
    this.flushSoon();
  }

  /** Queues a value for the store's table of keys and values. */
  enterValue(key: string, value: unknown): void {
    this.enter({ type: 'value', time: Date.now(), key, value });
  }

  /** Names a fault that was retained over a restart, so that the next reset marks it as cleared. */
  reopenFault(eventId: string | null): void {
    this.productionLogger.openFault = eventId;
  }

  /** Commits what is queued, and the state times up to now. Never rejects. */
  flush(): Promise<void> {
    this.nextFlush ??= this.lastFlush = this.lastFlush.then(() => {
      this.nextFlush = null;
      return this.commit();
    });
    return this.nextFlush;
  }

  async resetTool(): Promise<Counters> {
    // Parts still in the queue were made with the old tool.
    await this.flush();
    if (this.failure !== null) throw new RecordsUnavailable(this.failure);
    this.counters = await this.ask('resetTool', Date.now());
    this.emit('stored');
    return this.counters;
  }

  /** Checks the date, and deletes what retention no longer keeps, a slice at a time. */
  async expire(): Promise<void> {
    if (this.expiring) return;
    const { days, cycles } = this.proxy.config.retention;
    this.expiring = true;
    try {
      while (!this.closed) {
        const now = Date.now();
        const trustedNow = (await this.clock.isSuspect(now)) ? null : now;
        if (this.failure || !(await this.ask('expire', days, cycles, trustedNow))) break;
        await sleep(BETWEEN_SLICES_MS);
      }
    } catch (error) {
      this.failUnexpectedly(error);
    }
    this.expiring = false;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.housekeeping);
    clearTimeout(this.timer);
    this.enterTime();
    await withDiskTimeout(this.flush());
    if (this.queue.length > 0) this.logger.warn(`Records not saved: ${this.queue.length}.`);
    await this.client.close();
  }

  private async answerTo(question: Question): Promise<unknown> {
    if (this.questions >= MAX_QUESTIONS && !isUrgent(question.name))
      throw new RecordsUnavailable(TOO_MANY_WAITING);
    this.questions++;
    const answer = await this.client.ask(question);
    this.questions--;
    if (answer.type === 'value') {
      // The repair's warning comes with the next commit, which an idle machine delays for a minute.
      if (answer.wasRepaired) this.flushSoon();
      return answer.value;
    }
    if (answer.type === 'query-error') throw new WordedError(answer.message);
    throw new RecordsUnavailable(this.fail(new StoreFailure(answer.kind, answer.message)));
  }

  private batchOf(entries: readonly Entry[]): Batch {
    const { writer, written: offset, proxy } = this;
    const keep = proxy.config.retention.cycles;
    return { writer, offset, keep, entries: entries.slice(0, MAX_BATCH) };
  }

  private enterTime(): void {
    const entry = this.productionLogger.takeTime();
    if (entry && this.queue.length < MAX_QUEUED) this.queue.push(entry);
  }

  private flushSoon(): void {
    if (this.closed) return;
    const waitMs = Math.max(0, this.committedAtMs + COMMIT_EVERY_MS - performance.now());
    this.timer ??= setTimeout(() => void this.flush(), waitMs);
  }

  private async commit(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.committedAtMs = performance.now();
    if (!this.failure) this.enterTime();
    const { queue } = this;
    let left = queue.length;
    try {
      do {
        const batch = this.batchOf(queue);
        this.counters = await this.ask('write', batch);
        this.written += queue.splice(0, batch.entries.length).length;
        left -= batch.entries.length;
      } while (left > 0);
    } catch (error) {
      this.failUnexpectedly(error);
      return;
    }
    this.recover();
    this.emit('stored');
  }

  private fail(failure: StoreFailure): Text {
    const warning = warningOf(failure, this.file);
    this.failure = warning;
    // A query that is cut short by closing is not a failure of the store.
    if (!this.closed) this.proxy.warn('records-failed', warning);
    this.flushSoon();
    return warning;
  }

  /** A query error means that the tables are not as cutpress made them. */
  private failUnexpectedly(error: unknown): void {
    if (!(error instanceof RecordsUnavailable))
      this.fail(new StoreFailure('foreign', reasonOf(error)));
  }

  private recover(): void {
    if (this.failure) this.logger.info({ lost: this.dropped }, 'Records are being saved again.');
    this.failure = null;
    this.dropped = 0;
    this.proxy.warn('records-failed', null);
    this.proxy.warn('records-lost', null);
  }
}

const TOO_MANY_WAITING = text(
  `${MAX_QUESTIONS} requests are waiting for the records already.`,
  `Ya hay ${MAX_QUESTIONS} peticiones esperando a los registros.`,
);
const LOST = text(
  `${MAX_QUEUED} records are waiting to be saved. Newer ones are being lost.`,
  `Hay ${MAX_QUEUED} registros esperando a guardarse. Los más recientes se están perdiendo.`,
);
