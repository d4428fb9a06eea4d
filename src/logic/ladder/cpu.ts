/** The most instructions that a scan may run without its loops, and again in them. */
export const MOST_INSTRUCTIONS_PER_SCAN = 100_000;

/** Ends a scan half-way, where a real CPU would go to STOP. */
export class Abort extends Error {
  constructor(
    readonly reason: 'loop' | 'stop',
    /** The file and the line. */
    readonly where: string,
  ) {
    super(`${where}: the scan was ended.`);
  }
}

/** What instructions share within one scan. None of it outlasts that. */
export class Cpu {
  /** The instructions that loops have added. */
  looped = 0;
  /** Counts the scans, to tell which blocks ran in the last. */
  scans = 0;

  beginScan(): void {
    this.looped = 0;
    this.scans++;
  }

  countIteration(cost: number, where: string): void {
    this.looped += cost;
    if (this.looped > MOST_INSTRUCTIONS_PER_SCAN) throw new Abort('loop', where);
  }
}
