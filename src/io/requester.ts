import { WordedError } from '../model/errors.js';
import type { Bits } from '../model/signals.js';
import { detailOf, DeviceError, noReplyIn, type Device } from './device.js';

const QUICK_MS = 1.5;
/** After this many slow replies in a row, the scan no longer waits for the device. */
const SLOW_RUN = 8;
/** A reply that the scan does not wait for looks slow, so a slow device is retested this often. */
const RETEST_EVERY = 64;
/** The weight of each reply in the moving average of the round trip. */
const SMOOTHING = 1 / 8;
const WORTH_A_RETRY: readonly DeviceError['kind'][] = ['timeout', 'late', 'garbled', 'busy'];

/** The result of a request that failed in a way that is worth a retry. */
export const MISSED = Symbol('missed');
type Attempt<Reply> = Promise<Reply | typeof MISSED>;

export type Purpose =
  'setup' | 'inputs' | 'write' | 'read-back' | 'numbers' | 'setpoint' | 'setpoint-back';

/** Sends the requests of one connection with a deadline, and decides which failures are retried. */
export class Requester {
  /** Cleared when the caller would rather give up than wait a second time. */
  mayRetry = true;
  sentAtMs = 0;
  answeredAtMs = 0;
  roundTripMs = 0;
  /** The last request went unanswered. */
  isRetrying = false;

  private broken: Error | null = null;
  private abort: ((error: unknown) => void) | null = null;
  /** The timer is set again only when it fires, since one for each poll costs more than a scan. */
  private deadline: NodeJS.Timeout | undefined;
  private slowReplies = 0;
  /** The signals whose last request went unanswered, and since when. */
  private readonly missed = new Map<Purpose, { signals: Bits; sinceMs: number }>();

  constructor(
    private readonly timeoutMs: number,
    private readonly device: Pick<Device, 'giveUp'>,
    private readonly onRetry: () => void = () => undefined,
  ) {}

  /** Whether a request is in flight that is likely to be answered in a moment. */
  get isQuick(): boolean {
    const wasQuick = this.slowReplies < SLOW_RUN || this.slowReplies % RETEST_EVERY === 0;
    return this.isWaiting && wasQuick && performance.now() - this.sentAtMs < QUICK_MS;
  }

  get isWaiting(): boolean {
    return this.abort !== null;
  }

  /** Fails the request in flight, and every later one. */
  break(error: Error): void {
    this.broken ??= error;
    clearTimeout(this.deadline);
    this.abort?.(error);
  }

  once<Reply>(send: () => Promise<Reply>): Promise<Reply> {
    return new Promise((resolve, reject) => this.send(send, resolve, reject));
  }

  /**
   * Resolves with `MISSED` if the caller should retry. A miss is a fault if the last request was
   * missed too, or the last one for these signals. A busy device is given its whole `timeout`.
   */
  attempt<Reply>(purpose: Purpose, signals: Bits, send: () => Promise<Reply>): Attempt<Reply> {
    return new Promise((resolve, reject) => {
      const answered = (reply: Reply): void => {
        this.isRetrying = false;
        const missed = this.missed.get(purpose);
        if (missed && (missed.signals &= ~signals) === 0) this.missed.delete(purpose);
        resolve(reply);
      };
      this.send(send, answered, (error) => {
        if (this.deservesRetry(error, purpose, signals)) resolve(MISSED);
        else reject(error instanceof Error ? error : new WordedError(detailOf(error)));
      });
    });
  }

  private deservesRetry(error: unknown, purpose: Purpose, signals: Bits): boolean {
    if (!(error instanceof DeviceError && WORTH_A_RETRY.includes(error.kind))) return false;
    if (this.broken || !this.mayRetry) return false;
    const nowMs = performance.now();
    const missed = this.missed.get(purpose) ?? { signals: 0, sinceMs: nowMs };
    const isRepeated = this.isRetrying || (missed.signals & signals) !== 0;
    const isTransient = error.kind === 'busy' && nowMs - missed.sinceMs < this.timeoutMs;
    if (isRepeated && !isTransient) return false;
    this.missed.set(purpose, { ...missed, signals: missed.signals | signals });
    this.isRetrying = true;
    this.onRetry();
    return true;
  }

  /** The reply to a request that has been given up is ignored, even if it comes during the next. */
  private send<Reply>(
    send: () => Promise<Reply>,
    resolve: (reply: Reply) => void,
    reject: (error: unknown) => void,
  ): void {
    if (this.broken) {
      reject(this.broken);
      return;
    }
    const abort = (error: unknown): void => {
      if (this.abort !== abort) return;
      this.abort = null;
      this.slowReplies++;
      reject(error);
    };
    this.abort = abort;
    this.sentAtMs = performance.now();
    this.deadline ??= setTimeout(() => this.expire(), this.timeoutMs);
    send().then((reply) => {
      if (this.abort !== abort) return;
      this.abort = null;
      this.answeredAtMs = performance.now();
      const tookMs = this.answeredAtMs - this.sentAtMs;
      this.slowReplies = tookMs < QUICK_MS ? 0 : this.slowReplies + 1;
      this.roundTripMs += (tookMs - this.roundTripMs) * SMOOTHING;
      resolve(reply);
    }, abort);
  }

  private expire(): void {
    const { abort, timeoutMs } = this;
    this.deadline = undefined;
    if (!abort) return;
    const leftMs = this.sentAtMs + timeoutMs - performance.now();
    if (leftMs > 0) {
      this.deadline = setTimeout(() => this.expire(), Math.ceil(leftMs));
      return;
    }
    // Timers run before sockets are read. If this process stalled, the reply may be waiting.
    setImmediate(() => {
      if (this.abort !== abort) return;
      abort(this.device.giveUp?.() ?? new DeviceError('timeout', noReplyIn(timeoutMs)));
    });
  }
}
