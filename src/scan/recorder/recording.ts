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

const SEGMENTS_KEPT = 8;

/** The supervisor's end of the flight recorder. It outlives a control process that is killed. */
export class FlightRecorder {
  private readonly segments: { start: Checkpoint; scans: RecordedScan[] }[] = [];

  constructor(private readonly program: Program) {}

  add(segments: readonly Segment[]): void {
    for (const { start, scans } of segments) {
      const last = this.segments.at(-1);
      if (!start) {
        last?.scans.push(...scans);
        continue;
      }
      // Scans were dropped on the way here, and what came before a gap cannot be replayed.
      if (last && timeOf(last.scans.at(-1) ?? NaN) !== start.atMs) this.segments.length = 0;
      if (this.segments.push({ start, scans }) > SEGMENTS_KEPT) this.segments.shift();
    }
  }

  /** Null before the first scan. */
  recording(time: string, fault: Fault | null, firstSegment = 0): Recording | null {
    const start = this.segments[firstSegment]?.start;
    const scans = this.segments.slice(firstSegment).flatMap((segment) => segment.scans);
    const { program } = this;
    return start ? { format: FORMAT, version: VERSION, time, fault, program, start, scans } : null;
  }

  /** The recording as JSON. The oldest segments are left out if it would be too large to open. */
  fileText(time: string, fault: Fault | null): string | null {
    // A described machine is kept as its user wrote it, since that form never changes.
    const program = { ...this.program, description: this.program.description?.written };
    for (const firstSegment of this.segments.keys()) {
      const json = JSON.stringify({ ...this.recording(time, fault, firstSegment), program });
      if (Buffer.byteLength(json) <= LARGEST_MB * MB) return json;
    }
    return null;
  }
}
