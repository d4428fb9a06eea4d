// Work that is too long for the supervisor, such as a backup, runs in a process of its own at the
// lowest priority. Its result comes as a message, and its output through a pipe.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { reasonOf, WordedError } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';
import { packagePath } from '../../config/package.js';
import { lowerPriority } from './process-tuning.js';
import { oneAtATime, nextTimeSlot } from './scheduler.js';

const HEAP_MB = 384;

export interface Work<Result> {
  readonly result: Result;
  /** Iterating throws if the work fails after its result was given. */
  readonly output: Iterable<string | Buffer> | AsyncIterable<string | Buffer>;
}

export interface Started<Result> {
  readonly result: Result;
  readonly output: AsyncIterable<Buffer>;
}

type Message<Result> = { readonly result: Result } | { readonly failure: Text };

/** Runs one task at a time, as a Pi has little memory. `entry` is a script that calls `serveTask`. */
export class Background<Result> {
  private readonly queue = oneAtATime();
  private readonly script: string;

  constructor(entry: 'backup/main' | 'http/recording-reader') {
    this.script = packagePath(`dist/${entry}.js`);
  }

  /** The process lives until `over` resolves, and is then killed. Rejects with a `WordedError`. */
  start(task: object, over: Promise<unknown>): Promise<Started<Result>> {
    const ending = new AbortController();
    const ended = over.then(() => ending.abort());
    const started = this.queue(() => nextTimeSlot().then(() => this.launch(task, ending.signal)));
    void this.queue(() => ended);
    return started;
  }

  private launch(task: object, signal: AbortSignal): Promise<Started<Result>> {
    signal.throwIfAborted();
    const child = fork(this.script, {
      execArgv: [`--max-old-space-size=${HEAP_MB}`, '--max-semi-space-size=2', '--v8-pool-size=1'],
      stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
      signal,
      killSignal: 'SIGKILL',
    });
    lowerPriority(child.pid);
    // When a process exits, Node throws away any output that nobody has begun to read.
    const piped = new PassThrough();
    child.stdout?.pipe(piped);
    let failure: Text | null = null;
    const exited = once(child, 'close').then(([code, name]: unknown[]) => {
      if (code !== 0) throw new WordedError(failure ?? endedWith(String(name ?? code)));
    });
    exited.catch(() => {
      child.stdout?.destroy();
      piped.end();
    });
    async function* output(): AsyncGenerator<Buffer> {
      yield* piped;
      await exited;
    }

    return new Promise((resolve, reject) => {
      child.on('message', (message: Message<Result>) => {
        if ('result' in message) resolve({ result: message.result, output: output() });
        else failure = message.failure;
      });
      exited.catch(reject);
      child.send(task, () => undefined);
    });
  }
}

/** The main function of a background process: performs one task, and exits. */
export function serveTask(perform: (task: never) => Work<unknown> | Promise<Work<unknown>>): void {
  const send = (message: Message<unknown>): Promise<unknown> =>
    new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));
  const serve = async (task: never): Promise<void> => {
    try {
      const { result, output } = await perform(task);
      await send({ result });
      await pipeline(output, process.stdout);
      // On some systems the last output is still buffered, and exiting would cut it off.
      await new Promise((resolve) => process.stdout.write('', resolve));
    } catch (error) {
      await send({ failure: reasonOf(error) });
      process.exitCode = 1;
    }
    process.exit();
  };
  process.once('message', (task) => void serve(task as never));
  process.once('disconnect', () => process.exit(1));
}

function endedWith(how: string): Text {
  return text(`its process ended with ${how}`, `su proceso terminó con ${how}`);
}
