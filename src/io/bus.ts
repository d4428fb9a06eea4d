import { performance } from 'node:perf_hooks';

/** How much an errand needs the bus. Only a stop goes ahead of the inputs. */
export const NEED = { none: 0, spare: 1, soon: 2, stop: 3 } as const;
export type Need = (typeof NEED)[keyof typeof NEED];

/** Something that takes one request each time it is run. */
export interface BusTask {
  /** Null if it may be run now. Otherwise, ask again when this settles. */
  silence(): Promise<void> | null;
  /** Resolves with whether it was answered, and never rejects. */
  run(): Promise<boolean>;
}

export interface Errand extends BusTask {
  need(nowMs: number): Need;
}

/** What one connection keeps the bus busy with. */
export interface Routine {
  readonly reads: readonly BusTask[];
  readonly errands: readonly Errand[];
}

/**
 * Decides which request goes next, for all the devices on one serial port or connection. Between
 * two reads of an input there are at most `errandsInARow` other requests, unless they are a stop.
 */
export class Bus {
  /** Settles when there is nothing more to send. */
  work: Promise<void> | null = null;
  private isWorking = false;
  /** In both lists, the one that has waited longest is first. */
  private reads: BusTask[] = [];
  private errands: Errand[] = [];
  private readsWanted = 0;
  private readsOwed = 0;
  private errandsRun = 0;

  constructor(private readonly errandsInARow: number) {}

  add({ reads, errands }: Routine): void {
    this.reads.push(...reads);
    this.errands.push(...errands);
    this.wake();
  }

  remove({ reads, errands }: Routine): void {
    this.reads = this.reads.filter((read) => !reads.includes(read));
    this.errands = this.errands.filter((errand) => !errands.includes(errand));
  }

  /** Runs one request that is not part of a routine. */
  turn<Reply>(need: Need, silence: BusTask['silence'], send: () => Promise<Reply>): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const run = (): Promise<boolean> => {
        this.remove(routine);
        return send()
          .then(resolve, reject)
          .then(() => true);
      };
      const routine = { reads: [], errands: [{ need: () => need, silence, run }] };
      this.add(routine);
    });
  }

  poll(): void {
    this.readsWanted = this.reads.length;
    this.wake();
  }

  wake(): void {
    if (this.isWorking) return;
    this.isWorking = true;
    const work = this.serve();
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition -- `serve` may be done
    if (this.isWorking) this.work = work;
  }

  /** The choice is made again after each silence, as a stop may have come meanwhile. */
  private async serve(): Promise<void> {
    for (let job = this.choose(); job; job = this.choose()) {
      const silence = job.silence();
      if (silence) await silence;
      else if (job !== this.reads[0]) await this.noteErrand(job).run();
      else {
        // A poll that comes during this read wants a later one.
        this.readsWanted = Math.max(0, this.readsWanted - 1);
        if (await job.run()) this.noteRead(job);
        else this.readsOwed = Math.max(1, this.readsOwed);
      }
    }
    this.isWorking = false;
    this.work = null;
  }

  private choose(): BusTask | undefined {
    const nowMs = performance.now();
    let chosen: Errand | undefined;
    let most: Need = NEED.none;
    for (const errand of this.errands) {
      const need = errand.need(nowMs);
      if (need <= most) continue;
      chosen = errand;
      most = need;
    }
    if (most === NEED.stop || (chosen && this.readsOwed === 0)) return chosen;
    return chosen || this.readsWanted > 0 ? (this.reads[0] ?? chosen) : undefined;
  }

  private noteRead(read: BusTask): void {
    this.readsOwed = Math.max(0, this.readsOwed - 1);
    this.errandsRun = 0;
    if (this.reads.length > 1) toEnd(this.reads, read);
  }

  private noteErrand(errand: BusTask): BusTask {
    if (++this.errandsRun >= this.errandsInARow) this.readsOwed = this.reads.length;
    toEnd(this.errands, errand);
    return errand;
  }
}

function toEnd(jobs: BusTask[], job: BusTask): void {
  const index = jobs.indexOf(job);
  if (index >= 0) jobs.push(...jobs.splice(index, 1));
}
