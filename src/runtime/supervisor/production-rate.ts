import type { Status } from '../api/status.js';
import type { Config } from '../../config/config.js';
import { parseValues } from '../../config/fields.js';
import type { MachineEvent } from '../control/event-detector.js';
import type { Snapshot } from '../control/messages.js';
import type { Machine, RunLength } from '../../model/machine.js';
import { HOUR_MS, median, round } from '../../model/numbers.js';
import { setupOf } from '../../model/program.js';
import { idealCycleOf } from '../../machines/job.js';

const RECENT_CYCLES = 9;

interface Run {
  readonly fromMs: number;
  readonly length: RunLength | null;
  readonly idealMs: number | null;
  parts: number;
  partFromMs: number;
}

/** Works out the production rate and the time left from a machine's events: the status's `pace`. */
export class ProductionRate {
  private recentMs: number[] = [];
  private run: Run | null = null;
  private stoppedAtMs: number | null = null;

  constructor(
    private readonly machine: Machine,
    private readonly config: Config,
  ) {}

  note(event: MachineEvent, snapshot: Snapshot | null): void {
    const { run } = this;
    if (event.type === 'job') this.recentMs = [];
    if (event.type === 'started' && snapshot) this.begin(event.atMs, snapshot);
    if (event.type === 'stopped') [this.run, this.stoppedAtMs] = [null, event.atMs];
    if (event.type !== 'cycle' || event.cycle.outcome !== 'done' || !run) return;
    this.recentMs = [...this.recentMs, event.cycle.durationMs].slice(-RECENT_CYCLES);
    run.parts++;
    run.partFromMs = event.atMs;
  }

  at({ nowMs, batch }: Snapshot): Status['pace'] {
    const { run, stoppedAtMs } = this;
    const cycleMs = run && (median(this.recentMs) ?? run.idealMs);
    const left = (ms: number): number => Math.max(0, Math.round(ms));
    const timeFor = (parts: number): number | null =>
      run && cycleMs ? left(parts * cycleMs - Math.min(cycleMs, nowMs - run.partFromMs)) : null;
    const length = run?.length;
    return {
      partsPerHour: cycleMs ? round(HOUR_MS / cycleMs, 1) : null,
      batchLeftMs: batch && timeFor(batch.size - batch.made),
      runLeftMs: !length
        ? null
        : 'ms' in length
          ? left(run.fromMs + length.ms - nowMs)
          : timeFor(length.parts - run.parts),
      stoppedMs: stoppedAtMs === null ? null : left(nowMs - stoppedAtMs),
    };
  }

  private begin(atMs: number, snapshot: Snapshot): void {
    const { machine, config } = this;
    const parsed = snapshot.job && parseValues(machine.job, snapshot.job);
    const job = parsed?.ok ? parsed.values : null;
    const length =
      machine.runLength?.(setupOf(machine, config.program, job), snapshot.mode) ?? null;
    const idealMs = idealCycleOf(machine, config, job);
    this.run = { fromMs: atMs, length, idealMs, parts: 0, partFromMs: atMs };
    this.stoppedAtMs = null;
  }
}
