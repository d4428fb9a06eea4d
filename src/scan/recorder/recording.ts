import type { Fault } from '../../model/fault.js';
import { isSavable, type SavableLogic } from '../../model/logic.js';
import { MB } from '../../model/numbers.js';
import type { Program } from '../../model/program.js';
import type { Sample } from '../../model/scan.js';
import type { Bits } from '../../model/signals.js';
import type { Command, Controller } from '../controller.js';
import type { NumberState } from '../number-scan.js';
import { storeLogic, storeMemory, type StoredMemory } from './stored-memory.js';

/** All that a controller needs to go on from just after one scan. */
interface Checkpoint {
  readonly atMs: number;
  readonly sample: Sample;
  readonly memory: StoredMemory;
  readonly logic: unknown;
}

/** A scan in which something differed from the one before. Only what differed is given. */
interface Change {
  readonly atMs: number;
  readonly sample?: Sample;
  readonly command?: Command;
  readonly outputs?: Bits;
  readonly numbers?: NumberState;
  /** The first scan after a checkpoint has a step too, so a recording with none did not note steps. */
  readonly step?: string;
}

/** A bare number is the time of a scan in which nothing differed. Timers depend on such scans too. */
type RecordedScan = number | Change;

/** A run of scans. A segment with no `start` carries on from the segment before. */
export interface Segment {
  readonly start: Checkpoint | null;
  readonly scans: RecordedScan[];
}

export const SCANS_PER_SEGMENT = 4000;
const MAX_UNSENT_SEGMENTS = 4;

/** The control process's end of the flight recorder: it holds each scan until the supervisor takes it. */
export class TraceBuffer {
  private segments: Segment[] = [];
  private scansLeft = 0;
  private sample: Sample | null = null;
  private outputs: Bits = 0;
  private step: string | null = null;
  private numbers: NumberState | undefined;

  constructor(private readonly controller: Controller<SavableLogic>) {}

  /** Call after every scan. */
  note(atMs: number, command?: Command): void {
    const { sample, memory, logic } = this.controller;
    const { outputs } = memory;
    const { step } = memory.production.progress;
    const isNew = !this.sample || !isSame(sample, this.sample);
    const numbers = this.changedNumbers();
    if (this.scansLeft > 0) {
      if (this.segments.length === 0) this.segments.push({ start: null, scans: [] });
      const moved = outputs !== this.outputs;
      const stepped = step !== this.step;
      const scan =
        isNew || moved || stepped || command || numbers
          ? {
              atMs,
              ...(isNew && { sample }),
              ...(command && { command }),
              ...(moved && { outputs }),
              ...(numbers && { numbers }),
              ...(stepped && { step }),
            }
          : atMs;
      this.segments.at(-1)?.scans.push(scan);
    }
    this.sample = sample;
    this.outputs = outputs;
    this.step = step;
    if (--this.scansLeft > 0) return;

    this.step = null;
    this.scansLeft = SCANS_PER_SEGMENT;
    const start = { atMs, sample, memory: storeMemory(memory), logic: storeLogic(logic.save()) };
    if (this.segments.push({ start, scans: [] }) > MAX_UNSENT_SEGMENTS) this.segments.shift();
  }

  take(): Segment[] {
    return this.segments.splice(0);
  }

  private changedNumbers(): NumberState | undefined {
    const { origins, setpoints } = this.controller.memory.numbers ?? {};
    const isSame = origins === this.numbers?.origins && setpoints === this.numbers?.setpoints;
    return isSame || !origins || !setpoints ? undefined : (this.numbers = { origins, setpoints });
  }
}

export function canRecord(controller: Controller): controller is Controller<SavableLogic> {
  return isSavable(controller.logic);
}

export function timeOf(scan: RecordedScan): number {
  return typeof scan === 'number' ? scan : scan.atMs;
}

function isSame(a: Sample, b: Sample): boolean {
  const sameFault = a.fault === b.fault || a.fault?.cause.en === b.fault?.cause.en;
  const sameBits = a.inputs === b.inputs && a.stale === b.stale && a.live === b.live;
  return sameBits && sameFault && a.numbers === b.numbers && a.drives === b.drives;
}

export const FORMAT = 'cutpress-recording';
export const VERSION = 5;
export const VERSIONS = [1, 2, 3, 4, VERSION] as const;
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
