import { fork, type ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import type { LogicValues } from '../control/online-monitor.js';
import {
  keepAliveMs,
  type ControlSetup,
  type FromControl,
  type Report,
  type Request,
  type Snapshot,
  type ToControl,
} from '../control/messages.js';
import { ProcessWatchdog } from '../control/process-watchdog.js';
import { packagePath } from '../../config/package.js';
import type { Wiring } from '../../io/wiring.js';
import { oneAtATime, coalesced } from './scheduler.js';

const ENTRY = packagePath('dist/control/main.js');
/** The first scan comes only after loading on a slow Pi, and waiting for absent devices. */
const START_LIMIT_MS = 30_000;
const CLOSE_LIMIT_MS = 5000;
const MAX_STDERR_CHARS = 4000;

interface Ending {
  /** Null after an orderly shutdown. */
  readonly error: string | null;
  /** The control process wrote the safe state to every device before it exited. */
  readonly leftSafe: boolean;
}

/** Forks the control process, sends it requests and keep-alives, and kills it if it hangs. */
export class ControlProcess extends EventEmitter<{ report: [Report] }> {
  readonly ended: Promise<Ending>;
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (answer: unknown) => void>();
  /** The control process does not scan while it answers, so requests are sent one at a time. */
  private readonly queue = oneAtATime();
  /** A stop bypasses the queue. A flood of stops is coalesced into a few. */
  private readonly stop = coalesced(() =>
    this.serve({ type: 'command', command: { type: 'stop' } }),
  );
  private checkMs = 0;
  private watchdog: ProcessWatchdog | undefined;
  private keepAliveTimer: NodeJS.Timeout | undefined;
  private ending: Ending | null = null;
  private stderr = '';
  private requests = 0;

  /** The control process touches no device until `start`. */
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
      this.child.on('error', (error) => resolve(this.cleanUp(error.message)));
      this.child.on('close', (code, signal) =>
        resolve(this.cleanUp(signal ?? `exit status ${code}`)),
      );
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
    this.checkMs = keepAliveMs(watchdogMs);
    this.armWatchdog(START_LIMIT_MS);
    this.once('report', () => {
      if (!this.ending) this.armWatchdog(watchdogMs + program.scanMs);
    });
    this.keepAliveTimer = setInterval(() => {
      this.send({ type: 'keep-alive' });
      if (this.watchdog?.hasExpired(performance.now())) this.kill('it stopped scanning');
    }, this.checkMs);
  }

  /** Resolves with the status after the request, or with null if the process has gone. */
  request(request: Request): Promise<Snapshot | null> {
    const isStop = request.type === 'command' && request.command.type === 'stop';
    return isStop ? this.stop() : this.queue(() => this.serve(request));
  }

  logic(): Promise<LogicValues | null> {
    return this.queue(
      () => this.ask({ type: 'logic', id: this.requests++ }) as Promise<LogicValues | null>,
    );
  }

  shutdown(): void {
    this.send({ type: 'shutdown' });
  }

  private serve(request: Request): Promise<Snapshot | null> {
    return this.ask({ type: 'request', id: this.requests++, request }) as Promise<Snapshot | null>;
  }

  private armWatchdog(limitMs: number): void {
    this.watchdog = new ProcessWatchdog(limitMs, this.checkMs);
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
        this.watchdog?.feed();
        this.emit('report', message);
        break;
      case 'answer':
        this.waiting.get(message.id)?.(message.answer);
        this.waiting.delete(message.id);
        break;
      case 'closing':
        this.ending = { error: message.error, leftSafe: false };
        this.armWatchdog(CLOSE_LIMIT_MS);
        break;
      case 'closed':
        this.ending = { error: this.ending?.error ?? null, leftSafe: message.leftSafe };
    }
  }

  private kill(why: string): void {
    this.ending = { error: this.ending?.error ?? why, leftSafe: false };
    this.child.kill('SIGKILL');
  }

  private cleanUp(how: string): Ending {
    clearInterval(this.keepAliveTimer);
    for (const resolve of this.waiting.values()) resolve(null);
    this.waiting.clear();
    return this.ending ?? { error: `${how} ${this.stderr}`.trim(), leftSafe: false };
  }
}
