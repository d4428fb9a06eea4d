import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { reasonOf } from '../core/error-words.js';
import { text, verbatim, type Text } from '../core/text.js';
import type { Answer, Question } from './store.js';

/** The way to a `Store`. */
export interface StoreLink {
  /** Never rejects. */
  ask(question: Question): Promise<Answer>;
  close(): Promise<void>;
}

const SILENCE_LIMIT_MS = 15_000;
const CLOSE_LIMIT_MS = 2000;
const RESTART_AFTER_MS = 1000;
const SILENT = verbatim(`${SILENCE_LIMIT_MS / 1000} s`);
const LIMITS = { maxYoungGenerationSizeMb: 1, maxOldGenerationSizeMb: 48 };

/** A store in a worker thread, which is started again if it dies or hangs. */
export class WorkerLink implements StoreLink {
  private worker: Worker | null = null;
  /** Answers come in the order of the questions. */
  private readonly waiting: ((answer: Answer) => void)[] = [];
  private silence: NodeJS.Timeout | undefined;
  private loss: { readonly answer: Answer; readonly untilMs: number } | null = null;

  constructor(
    private readonly file: string,
    private readonly script = new URL('../records/worker.js', import.meta.url),
  ) {}

  ask(question: Question): Promise<Answer> {
    if (this.loss && performance.now() < this.loss.untilMs)
      return Promise.resolve(this.loss.answer);
    return new Promise((resolve) => {
      if (this.waiting.push(resolve) === 1) this.watch();
      try {
        (this.worker ??= this.start()).postMessage(question);
      } catch (error) {
        this.lose(reasonOf(error));
      }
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
    worker.on('message', (answer: Answer) => {
      if (this.worker !== worker) return;
      this.waiting.shift()?.(answer);
      this.watch();
    });
    return worker;
  }

  private watch(): void {
    clearTimeout(this.silence);
    if (this.waiting.length === 0) return;
    this.silence = setTimeout(() => this.lose(SILENT), SILENCE_LIMIT_MS);
  }

  private lose(message: Text, forMs = RESTART_AFTER_MS): void {
    const answer = { type: 'trouble', kind: 'no-answer', message } as const;
    this.loss = { answer, untilMs: performance.now() + forMs };
    void this.worker?.terminate();
    this.worker?.unref();
    this.worker = null;
    for (const resolve of this.waiting.splice(0)) resolve(answer);
    this.watch();
  }
}
