import type { Fault } from './fault.js';
import type { Values } from './fields.js';
import type { AxisTarget, DriveReading } from './setpoints.js';
import type { Bits, Levels } from './signals.js';
import type { Clock } from './timer.js';

/** The names and values that one machine works with. */
export interface MachineTypes {
  input: string;
  output: string;
  timer: string;
  settings: Values;
  job: Values;
}

/** What the configuration and the operator chose. Defaults are filled in. */
export interface Setup<T extends MachineTypes = MachineTypes> {
  readonly fitted: Levels<T['input'] | T['output']>;
  readonly timersMs: Readonly<Record<T['timer'], number>>;
  readonly settings: T['settings'];
  readonly job: T['job'] | null;
}

/** One reading of the I/O. */
export interface Sample {
  readonly inputs: Bits;
  /** Inputs that could not be read. A sample with any also carries a fault. */
  readonly stale: Bits;
  /** Outputs that their device has not yet confirmed off. */
  readonly live: Bits;
  readonly fault: Fault | null;
  /** Each numeric input in its unit, or null if it is unread or out of range. Counters count from power-up. */
  readonly numbers?: readonly (number | null)[];
  /** The drive of each axis of a described machine, or null if it cannot be read. */
  readonly drives?: readonly (DriveReading | null)[];
}

/** An axis as the monitors see it. */
export interface AxisView {
  readonly drive: DriveReading | null;
  readonly target: AxisTarget;
  /** A target that was not sent, as it lies beyond the limits. */
  readonly refusedMm: number | null;
}

/** What the monitors see of a machine's numbers. */
export interface NumberView {
  /** In the order of `allNumerics`. Null where a value is not known. */
  readonly values: readonly (number | null)[];
  readonly axes: readonly AxisView[];
}

/** Adds a cause that does not come from the I/O. */
export function withFault(sample: Sample, fault: Fault | null): Sample {
  return fault && !sample.fault ? { ...sample, fault } : sample;
}

/** All that the logic may look at in one scan. A new object means that something changed. */
export interface Scan<T extends MachineTypes = MachineTypes> {
  readonly inputs: Levels<T['input']>;
  /** Outputs that may be on at their terminals: commanded on, or not yet confirmed off. */
  readonly live: Levels<T['output']>;
  /** Sensors whose readings are implausible, or were a moment ago. No rule counts as kept on one. */
  readonly inDoubt?: Levels<T['input']>;
  /** A fault is latched, the job was lost or `stop` was commanded: stop now, and start nothing. */
  readonly halt: boolean;
  /** A fault is latched. */
  readonly faulted?: boolean;
  /** Stop at the end of this cycle. At rest only an alarm says this, and then nothing starts. */
  readonly finish: boolean;
  /** The name of the alarm that says to finish, if one does. */
  readonly finishAlarm?: string | undefined;
  /** Given in the one scan in which a move is selected for jogging, or with null in which none is. */
  readonly selection?: string | null | undefined;
  /** Only the monitors are given these, so a number that flickers is no change for the logic. */
  readonly numbers?: NumberView | undefined;
  readonly setup: Setup<T>;
  readonly clock: Clock;
  /** Stands in for comparing a repeat's iteration with its count. Only the proof gives it. */
  readonly isLastIteration?: (block: number) => boolean;
}

/** How many of these buttons are pressed. One that is not fitted does not count. */
export function pressedOf(
  buttons: readonly string[],
  { inputs, setup }: Scan,
): 'none' | 'some' | 'all' {
  // An input that is not fitted reads false.
  if (!buttons.some((button) => inputs[button])) return 'none';
  return buttons.every((button) => inputs[button] || !setup.fitted[button]) ? 'all' : 'some';
}
