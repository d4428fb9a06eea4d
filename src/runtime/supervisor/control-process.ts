import { fork, type ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { LogicValues } from '../control/online-monitor.js';
import {
  beatMs,
  type ControlSetup,
  type FromControl,
  type Report,
  type Request,
  type Snapshot,
  type ToControl,
} from '../control/messages.js';
import { Silence } from '../control/process-watchdog.js';
import { packagePath } from '../../config/package.js';
import type { Wiring } from '../../io/wiring.js';
import { oneAtATime, shared } from './scheduler.js';

const ENTRY = packagePath('dist/control/main.js');
/** Loading on a slow Pi, and waiting for absent devices, both come before the first scan. */
const START_LIMIT_MS = 30_000;
const CLOSE_LIMIT_MS = 5000;
const MAX_STDERR_CHARS = 4000;

export interface Ending {
  /** Null after an orderly shutdown. */
  readonly error: string | null;
  /** The control process wrote the safe state to every device before it went. */
  readonly leftSafe: boolean;
}

/** The supervisor's hold on the control process: it feeds it, listens to it and kills it if it hangs. */
export class ControlProcess extends EventEmitter<{ report: [Report] }> {
  readonly ended: Promise<Ending>;
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (answer: unknown) => void>();
  /** The control process does not scan while it answers, so it is asked one thing at a time. */
  private readonly queue = oneAtATime();
  /** A stop waits in no queue. A flood of them is sent as a few. */
  private readonly stop = shared(() => this.serve({ type: 'command', command: { type: 'stop' } }));
  private checkMs = 0;
  private silence: Silence | undefined;
  private watch: NodeJS.Timeout | undefined;
  private ending: Ending | null = null;
  private stderr = '';
  private requests = 0;

  /** The process touches nothing until `start`. */
  constructor() {
    super();
    this.child = fork(ENTRY, {
      // A shared stdout would let a full log pipe block the scan.
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // The scan makes little garbage, and must not wait for slower threads to collect it.
      execArgv: ['--max-semi-space-size=1', '--v8-pool-size=1', '--no-parallel-scavenge'],
      env: { ...process.env, MALLOC_ARENA_MAX: '1' },
    });
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.stderr = (this.stderr + text).slice(-MAX_STDERR_CHARS);
    });
    this.child.on('message', (message: FromControl) => this.receive(message));
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) => resolve(this.bury(error.message)));
      this.child.on('close', (code, signal) => resolve(this.bury(signal ?? `exit status ${code}`)));
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  prepare(wiring: Wiring | null): void {
    if (wiring) this.send({ type: 'prepare', wiring });
  }

  start(setup: ControlSetup): void {
    this.send({ type: 'start', setup });
    const { watchdogMs, program } = setup;
    this.checkMs = beatMs(watchdogMs);
    this.allow(START_LIMIT_MS);
    this.once('report', () => {
      if (!this.ending) this.allow(watchdogMs + program.scanMs);
    });
    this.watch = setInterval(() => {
      this.send({ type: 'beat' });
      if (this.silence?.isTooLong(performance.now())) this.kill('it stopped scanning');
    }, this.checkMs);
  }

  /** Resolves with the status after the request, or with null if the process has gone. */
  request(request: Request): Promise<Snapshot | null> {
    const isStop = request.type === 'command' && request.command.type === 'stop';
    return isStop ? this.stop() : this.queue(() => this.serve(request));
  }

  logic(): Promise<LogicValues | null> {
    return this.queue(
      () => this.ask({ type: 'watch', id: this.requests++ }) as Promise<LogicValues | null>,
    );
  }

  shutdown(): void {
    this.send({ type: 'shutdown' });
  }

  private serve(request: Request): Promise<Snapshot | null> {
    return this.ask({ type: 'request', id: this.requests++, request }) as Promise<Snapshot | null>;
  }

  private allow(silenceMs: number): void {
    this.silence = new Silence(silenceMs, this.checkMs);
  }

  private ask(message: ToControl & { id: number }): Promise<unknown> {
    if (!this.child.connected) return Promise.resolve(null);
    this.send(message);
    return new Promise((resolve) => this.waiting.set(message.id, resolve));
  }

  private send(message: ToControl): void {
    // A failed send means that the process has gone, which `close` reports.
    if (this.child.connected) this.child.send(message, () => undefined);
  }

  private receive(message: FromControl): void {
    switch (message.type) {
      case 'report':
        this.silence?.heard();
        this.emit('report', message);
        break;
      case 'answer':
        this.waiting.get(message.id)?.(message.answer);
        this.waiting.delete(message.id);
        break;
      case 'closing':
        this.ending = { error: message.error, leftSafe: false };
        this.allow(CLOSE_LIMIT_MS);
        break;
      case 'closed':
        this.ending = { error: this.ending?.error ?? null, leftSafe: message.leftSafe };
    }
  }

  private kill(why: string): void {
    this.ending = { error: this.ending?.error ?? why, leftSafe: false };
    this.child.kill('SIGKILL');
  }

  private bury(how: string): Ending {
    clearInterval(this.watch);
    for (const resolve of this.waiting.values()) resolve(null);
    this.waiting.clear();
    return this.ending ?? { error: `${how} ${this.stderr}`.trim(), leftSafe: false };
  }
}
