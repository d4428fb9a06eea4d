import type { Fault } from '../../model/fault.js';
import type { Program } from '../../model/program.js';
import { MB } from '../../model/units.js';
import { timeOf, type Checkpoint, type Segment, type RecordedScan } from './trace-buffer.js';

export const FORMAT = 'cutpress-recording';
export const VERSION = 3;
export const VERSIONS = [1, 2, VERSION] as const;
export const LARGEST_MB = 32;

/** The scans that led to a fault, and all that is needed to run them again. */
export interface Recording {
  readonly format: typeof FORMAT;
  readonly version: (typeof VERSIONS)[number];
  /** ISO 8601. */
  readonly time: string;
  readonly fault: Fault | null;
  readonly program: Program;
  readonly start: Checkpoint;
  readonly scans: readonly RecordedScan[];
}

const REELS_KEPT = 8;

/** The supervisor's end of the flight recorder. It outlives a control process that is killed. */
export class RecentTape {
  private readonly reels: { start: Checkpoint; scans: RecordedScan[] }[] = [];

  constructor(private readonly program: Program) {}

  add(reels: readonly Segment[]): void {
    for (const { start, scans } of reels) {
      const last = this.reels.at(-1);
      if (!start) {
        last?.scans.push(...scans);
        continue;
      }
      // Some was dropped on the way here, and what came before a gap cannot be replayed.
      if (last && timeOf(last.scans.at(-1) ?? NaN) !== start.atMs) this.reels.length = 0;
      if (this.reels.push({ start, scans }) > REELS_KEPT) this.reels.shift();
    }
  }

  /** Null before the first scan. */
  recording(time: string, fault: Fault | null, firstReel = 0): Recording | null {
    const start = this.reels[firstReel]?.start;
    const scans = this.reels.slice(firstReel).flatMap((reel) => reel.scans);
    const { program } = this;
    return start ? { format: FORMAT, version: VERSION, time, fault, program, start, scans } : null;
  }

  /** Without its oldest reels, if a wordy fault in every sample would make it too large to open. */
  fileText(time: string, fault: Fault | null): string | null {
    // A described machine is kept as its user wrote it, since that form never changes.
    const program = { ...this.program, description: this.program.description?.written };
    for (const firstReel of this.reels.keys()) {
      const json = JSON.stringify({ ...this.recording(time, fault, firstReel), program });
      if (Buffer.byteLength(json) <= LARGEST_MB * MB) return json;
    }
    return null;
  }
}
