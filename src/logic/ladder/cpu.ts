/** The most instructions that a scan may run outside loops. Its loops may add as many again. */
export const MOST_INSTRUCTIONS_PER_SCAN = 100_000;

/** Ends a scan half-way, where a real CPU would go to STOP. */
export class Abort extends Error {
  constructor(
    readonly reason: 'loop' | 'stop',
    /** The file and line of the instruction that ended the scan. */
    readonly where: string,
  ) {
    super(`${where}: the scan was ended.`);
  }
}

/** The bookkeeping that all instructions share. None of it is saved, as no later scan depends on it. */
export class Cpu {
  /** How many instructions loops have added to this scan. */
  looped = 0;
  /** Counts the scans, to tell which blocks ran in the last. */
  scans = 0;
  /** The instruction that is running is in an inactive segment. */
  isSegmentInactive = false;
  /** An inactive segment clears the value and the bit of a TOF, as on an S7-200. */
  clearsOffDelays = true;

  beginScan(): void {
    this.looped = 0;
    this.scans++;
  }

  countIteration(cost: number, where: string): void {
    this.looped += cost;
    if (this.looped > MOST_INSTRUCTIONS_PER_SCAN) throw new Abort('loop', where);
  }
}
