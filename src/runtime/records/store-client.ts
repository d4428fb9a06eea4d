import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { reasonOf } from '../../model/error-words.js';
import { text, verbatim, type Text } from '../../model/text.js';
import { packagePath } from '../../config/package.js';
import type { Answer, Question } from './store.js';

/** The way to a `Store`. */
export interface StoreLink {
  /** Never rejects. */
  ask(question: Question): Promise<Answer>;
  close(): Promise<void>;
}

/** Whether a query is a part of saving, which no number of readers may delay or crowd out. */
export function isUrgent(name: Question['name']): boolean {
  return name === 'write' || name === 'reconcile';
}

const SILENCE_LIMIT_MS = 15_000;
const CLOSE_LIMIT_MS = 2000;
const RESTART_AFTER_MS = 1000;
const SILENT = verbatim(`${SILENCE_LIMIT_MS / 1000} s`);
const LIMITS = { maxYoungGenerationSizeMb: 1, maxOldGenerationSizeMb: 48 };

interface Waiting {
  readonly question: Question;
  readonly resolve: (answer: Answer) => void;
}

/**
 * A store in a worker thread, which is started again if it dies or hangs. It is asked one question
 * at a time, so that a burst of large answers cannot hold up the supervisor's beat.
 */
export class WorkerLink implements StoreLink {
  private worker: Worker | null = null;
  private readonly waiting: Waiting[] = [];
  private asked: Waiting | undefined;
  private silence: NodeJS.Timeout | undefined;
  private loss: { readonly answer: Answer; readonly untilMs: number } | null = null;

  constructor(
    private readonly file: string,
    private readonly script = packagePath('dist/records/worker.js'),
  ) {}

  ask(question: Question): Promise<Answer> {
    if (this.loss && performance.now() < this.loss.untilMs)
      return Promise.resolve(this.loss.answer);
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
    this.lose(text('closed', 'cerrado'), Infinity);
  }

  private start(): Worker {
    const worker = new Worker(this.script, { workerData: this.file, resourceLimits: LIMITS });
    const lost = (why: Text): void => {
      if (this.worker === worker) this.lose(why);
    };
    worker.on('error', (error) => lost(reasonOf(error)));
    worker.on('exit', (code) => lost(text(`exit status ${code}`, `código de salida ${code}`)));
    // A null is the sign of a repair that is still making progress.
    worker.on('message', (answer: Answer | null) => {
      if (this.worker !== worker) return;
      this.silence?.refresh();
      if (!answer) return;
      this.asked?.resolve(answer);
      setImmediate(() => {
        if (this.worker !== worker) return;
        clearTimeout(this.silence);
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
    this.silence = setTimeout(() => this.lose(SILENT), SILENCE_LIMIT_MS);
    try {
      (this.worker ??= this.start()).postMessage(this.asked.question);
    } catch (error) {
      this.lose(reasonOf(error));
    }
  }

  private lose(message: Text, forMs = RESTART_AFTER_MS): void {
    const answer = { type: 'trouble', kind: 'no-answer', message } as const;
    this.loss = { answer, untilMs: performance.now() + forMs };
    void this.worker?.terminate();
    this.worker?.unref();
    this.worker = null;
    clearTimeout(this.silence);
    for (const one of [this.asked, ...this.waiting.splice(0)]) one?.resolve(answer);
    this.asked = undefined;
  }
}
