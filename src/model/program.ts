import type { Description } from './description.js';
import { withDefaults, type Values } from './fields.js';
import type { Machine } from './machine.js';
import type { OutputRanges } from './numerics.js';
import type { Setup } from './scan.js';
import { signalSpecs, type Bits } from './signals.js';

export const LOGICS = ['statechart', 'ladder', 'both'] as const;

export interface SourceFile {
  readonly file: string;
  readonly source: string;
}

export interface LadderFile extends SourceFile {
  readonly isShipped: boolean;
  /** The program's other files, in the order given. */
  readonly others?: readonly SourceFile[];
}

export function filesOf({ file, source, others = [] }: LadderFile): SourceFile[] {
  return [{ file, source }, ...others];
}

/** The part of a configuration that decides what the scan does. Plain data, defaults filled in. */
export interface Program {
  readonly machine: string;
  /** For a machine of the user's own. */
  readonly description?: Description;
  readonly logic: (typeof LOGICS)[number];
  readonly ladder: LadderFile | null;
  /** The ranges of the ladder's memory that outlive a restart. */
  readonly retain?: readonly string[];
  readonly scanMs: number;
  readonly debounceMs: number;
  readonly heartbeatMs: number;
  /** Every signal that is present, required ones included. */
  readonly fitted: readonly string[];
  readonly timersMs: Readonly<Record<string, number>>;
  readonly settings: Values;
  /** A job that asks a numeric output for more is refused. */
  readonly outputRanges?: OutputRanges;
  /** The job as the user gave it, without defaults. */
  readonly job: Values | null;
}

export function setupOf(machine: Machine, program: Program, job = program.job): Setup {
  const names = Object.keys(signalSpecs(machine));
  return {
    fitted: Object.fromEntries(names.map((name) => [name, program.fitted.includes(name)])),
    timersMs: { ...program.timersMs, ...machine.jobTimesMs?.(job) },
    settings: program.settings,
    job: job && withDefaults(machine.job, job),
  };
}

/** What any process must write to leave the machine safe. */
export interface SafeState {
  readonly on: Bits;
  /** The pause between switching everything else off and switching the `on` outputs on. */
  readonly deadTimeMs: number;
}

export function safeStateOf({ outputs, clutchBrake }: Machine, program: Program): SafeState {
  return {
    on: outputs.safeOn,
    deadTimeMs: clutchBrake ? (program.timersMs[clutchBrake.deadTime] ?? 0) : 0,
  };
}

/**
 * How long a fault of timing stays present. A watchdog relay that dropped has closed again by then,
 * so its contact in the stop circuit cannot pass for the operator's acknowledgement.
 */
export function relayClosesWithinMs({ fitted, heartbeatMs }: Program): number {
  return fitted.includes('Heartbeat') ? 4 * heartbeatMs : 0;
}

export const DEFAULT_WATCHDOG_MS = 300;
export const DEFAULT_TIMING = { scanMs: 2, debounceMs: 5, heartbeatMs: 100 };

/** Fills in all that `given` leaves out. Its `fitted` need only name the optional signals. */
export function programOf(machine: Machine, given: Partial<Program> = {}): Program {
  const optional = new Set(given.fitted);
  for (const { move, arrived } of machine.axes ?? []) {
    if (arrived && optional.has(move)) optional.add(arrived);
  }
  const signals = Object.entries(signalSpecs(machine));
  return {
    ...DEFAULT_TIMING,
    logic: 'statechart',
    ladder: null,
    job: null,
    ...given,
    machine: machine.name,
    ...(machine.description && { description: machine.description }),
    fitted: signals.flatMap(([name, spec]) => (!spec.optional || optional.has(name) ? [name] : [])),
    timersMs: withDefaults(machine.timers, given.timersMs ?? null) as Program['timersMs'],
    settings: withDefaults(machine.settings, given.settings ?? null),
  };
}
