/**
 * A request's priority; `none` has nothing to send. Only a stop goes ahead of the input reads: that
 * of the coils first, and then the `halt` of a drive or a numeric output.
 */
export const PRIORITY = { none: 0, low: 1, normal: 2, halt: 3, stop: 4 } as const;
export type Priority = (typeof PRIORITY)[keyof typeof PRIORITY];

/** A task sends one request on the bus each time that it is run. */
export interface BusTask {
  /** Null if the task may run at once. Otherwise, ask again when the promise settles. */
  pendingDelay(): Promise<void> | null;
  /** Resolves with whether the device answered, and never rejects. */
  run(): Promise<boolean>;
}

/** Any task but an input read, such as a write or a read-back. It competes by priority. */
export interface BusRequest extends BusTask {
  priority(nowMs: number): Priority;
}

/** The tasks that one connection keeps on the bus. */
export interface Schedule {
  readonly reads: readonly BusTask[];
  /** The reads of numbers, and of a described axis's drive. */
  readonly numberReads?: readonly BusTask[];
  readonly requests: readonly BusRequest[];
}

/**
 * Decides which request goes next, for all the devices on one serial port or connection. Between
 * two reads of an input there are at most `requestsInARow` other requests, unless they are a stop,
 * and at most one read of numbers.
 */
export class Bus {
  /** Settles when there is nothing more to send. */
  work: Promise<void> | null = null;
  /** When the last answered read of numbers was sent. Numbers take turns, so each may be older. */
  numbersAtMs = Infinity;
  private isWorking = false;
  /** In each list, the task that has waited longest is first. */
  private reads: BusTask[] = [];
  private numberReads: BusTask[] = [];
  private requests: BusRequest[] = [];
  /** `readsWanted` remain of the last poll. `readsOwed` must go before any request but a stop. */
  private readsWanted = 0;
  private readsOwed = 0;
  private requestsRun = 0;
  private numberReadsWanted = 0;
  /** The input reads that must come before the next read of numbers. */
  private readsBeforeNumbers = 0;
  /** With no inputs to read, a read of numbers comes between two requests. */
  private isNumberReadOwed = false;

  constructor(private readonly requestsInARow: number) {}

  add({ reads, numberReads = [], requests }: Schedule): void {
    this.reads.push(...reads);
    this.numberReads.push(...numberReads);
    if (numberReads.length > 0) this.numbersAtMs = performance.now();
    this.requests.push(...requests);
    this.wake();
  }

  remove({ reads, numberReads = [], requests }: Schedule): void {
    this.numberReads = this.numberReads.filter((read) => !numberReads.includes(read));
    this.reads = this.reads.filter((read) => !reads.includes(read));
    this.requests = this.requests.filter((request) => !requests.includes(request));
  }

  /** Runs one request that is not part of a connection's schedule. */
  runOnce<Reply>(
    priority: Priority,
    pendingDelay: BusTask['pendingDelay'],
    send: () => Promise<Reply>,
  ): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const run = (): Promise<boolean> => {
        this.remove(schedule);
        return send()
          .then(resolve, reject)
          .then(() => true);
      };
      const schedule = { reads: [], requests: [{ priority: () => priority, pendingDelay, run }] };
      this.add(schedule);
    });
  }

  poll(): void {
    this.readsWanted = this.reads.length;
    this.numberReadsWanted = this.numberReads.length;
    this.wake();
  }

  wake(): void {
    if (this.isWorking) return;
    this.isWorking = true;
    const work = this.serve();
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition -- `serve` may be done
    if (this.isWorking) this.work = work;
  }

  /** The task is chosen again after each inter-frame delay, as a stop may have come meanwhile. */
  private async serve(): Promise<void> {
    for (let task = this.choose(); task; task = this.choose()) {
      const delay = task.pendingDelay();
      if (delay) await delay;
      else if (task === this.numberReads[0]) await this.readNumbers(task);
      else if (task !== this.reads[0]) await this.noteRequest(task).run();
      else {
        // The read is counted before it is sent, so that a poll that comes during it gets another.
        this.readsWanted = Math.max(0, this.readsWanted - 1);
        if (await task.run()) this.noteRead(task);
        else this.readsOwed = Math.max(1, this.readsOwed);
      }
    }
    this.isWorking = false;
    this.work = null;
  }

  private choose(): BusTask | undefined {
    const nowMs = performance.now();
    let chosen: BusRequest | undefined;
    let highest: Priority = PRIORITY.none;
    for (const request of this.requests) {
      const priority = request.priority(nowMs);
      if (priority <= highest) continue;
      chosen = request;
      highest = priority;
    }
    if (highest >= PRIORITY.halt) return chosen;
    if (chosen && this.readsOwed === 0 && !this.isNumberReadOwed) return chosen;
    const [read] = this.reads;
    const isNumberDue = this.numberReadsWanted > 0 || this.isNumberReadOwed;
    const numberRead = isNumberDue ? this.numberReads[0] : undefined;
    if (numberRead && (!read || this.readsBeforeNumbers === 0)) return numberRead;
    return chosen || numberRead || this.readsWanted > 0 ? (read ?? chosen) : undefined;
  }

  /** The inputs are read next, so a write that this reading causes always has the same delay. */
  private async readNumbers(read: BusTask): Promise<void> {
    this.numberReadsWanted = Math.max(0, this.numberReadsWanted - 1);
    this.isNumberReadOwed = false;
    this.readsOwed = this.readsBeforeNumbers = this.reads.length;
    toEnd(this.numberReads, read);
    const sentAtMs = performance.now();
    if (await read.run()) this.numbersAtMs = sentAtMs;
  }

  private noteRead(read: BusTask): void {
    this.readsOwed = Math.max(0, this.readsOwed - 1);
    this.readsBeforeNumbers = Math.max(0, this.readsBeforeNumbers - 1);
    this.requestsRun = 0;
    toEnd(this.reads, read);
  }

  private noteRequest(request: BusTask): BusTask {
    if (++this.requestsRun >= this.requestsInARow) this.readsOwed = this.reads.length;
    this.isNumberReadOwed = this.reads.length === 0 && this.numberReads.length > 0;
    toEnd(this.requests, request);
    return request;
  }
}

function toEnd(tasks: BusTask[], task: BusTask): void {
  const index = tasks.indexOf(task);
  if (index >= 0) tasks.push(...tasks.splice(index, 1));
}
