import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { reasonOf } from '../../model/errors.js';
import { text, verbatim, type Text } from '../../model/text.js';
import { packagePath } from '../../config/package.js';
import type { Answer, Question } from './store.js';

/** Carries queries to a `Store`, and its answers back. */
export interface StoreClient {
  /** Never rejects. */
  ask(question: Question): Promise<Answer>;
  close(): Promise<void>;
}

/** Whether a query is part of saving, which no number of readers may delay or crowd out. */
export function isUrgent(name: Question['name']): boolean {
  return name === 'write' || name === 'checkIdentity';
}

const ANSWER_LIMIT_MS = 15_000;
const CLOSE_LIMIT_MS = 2000;
const RESTART_AFTER_MS = 1000;
const TIMED_OUT = verbatim(`${ANSWER_LIMIT_MS / 1000} s`);
const LIMITS = { maxYoungGenerationSizeMb: 1, maxOldGenerationSizeMb: 48 };

interface Waiting {
  readonly question: Question;
  readonly resolve: (answer: Answer) => void;
}

/**
 * Runs a store in a worker thread, and restarts the thread if it dies or hangs. Queries are sent
 * one at a time, so that a burst of large answers cannot delay the supervisor's keep-alive.
 */
export class WorkerClient implements StoreClient {
  private worker: Worker | null = null;
  private readonly waiting: Waiting[] = [];
  private asked: Waiting | undefined;
  private answerTimer: NodeJS.Timeout | undefined;
  private outage: { readonly answer: Answer; readonly untilMs: number } | null = null;

  constructor(
    private readonly file: string,
    private readonly script = packagePath('dist/records/worker.js'),
  ) {}

  ask(question: Question): Promise<Answer> {
    if (this.outage && performance.now() < this.outage.untilMs)
      return Promise.resolve(this.outage.answer);
    return new Promise((resolve) => {
      // Saving does not wait behind readers.
      this.waiting[isUrgent(question.name) ? 'unshift' : 'push']({ question, resolve });
      this.askNext();
    });
  }

  async close(): Promise<void> {
    const { worker } = this;
    worker?.postMessage(null);
    const signal = AbortSignal.timeout(CLOSE_LIMIT_MS);
    if (worker) await once(worker, 'exit', { signal }).catch(() => undefined);
    this.dropWorker(text('closed', 'cerrado'), Infinity);
  }

  private start(): Worker {
    const worker = new Worker(this.script, { workerData: this.file, resourceLimits: LIMITS });
    const lost = (why: Text): void => {
      if (this.worker === worker) this.dropWorker(why);
    };
    worker.on('error', (error) => lost(reasonOf(error)));
    worker.on('exit', (code) => lost(text(`exit status ${code}`, `código de salida ${code}`)));
    // The worker sends null to show that a repair is still making progress.
    worker.on('message', (answer: Answer | null) => {
      if (this.worker !== worker) return;
      this.answerTimer?.refresh();
      if (!answer) return;
      this.asked?.resolve(answer);
      setImmediate(() => {
        if (this.worker !== worker) return;
        clearTimeout(this.answerTimer);
        this.asked = undefined;
        this.askNext();
      });
    });
    return worker;
  }

  private askNext(): void {
    if (this.asked) return;
    this.asked = this.waiting.shift();
    if (!this.asked) return;
    this.answerTimer = setTimeout(() => this.dropWorker(TIMED_OUT), ANSWER_LIMIT_MS);
    try {
      (this.worker ??= this.start()).postMessage(this.asked.question);
    } catch (error) {
      this.dropWorker(reasonOf(error));
    }
  }

  private dropWorker(message: Text, forMs = RESTART_AFTER_MS): void {
    const answer = { type: 'failure', kind: 'no-answer', message } as const;
    this.outage = { answer, untilMs: performance.now() + forMs };
    void this.worker?.terminate();
    this.worker?.unref();
    this.worker = null;
    clearTimeout(this.answerTimer);
    for (const one of [this.asked, ...this.waiting.splice(0)]) one?.resolve(answer);
    this.asked = undefined;
  }
}
