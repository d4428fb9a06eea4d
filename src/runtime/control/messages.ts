// The messages between the supervisor and the control process.
import type { Command, Retained } from '../../scan/controller.js';
import type { Values } from '../../model/fields.js';
import type { RetainedMemory } from '../../model/logic.js';
import type { Program } from '../../model/program.js';
import type { MachineStatus } from '../../scan/status.js';
import type { DeviceStatus } from '../../io/link-meter.js';
import type { Wiring } from '../../io/wiring.js';
import type { Segment } from '../../scan/recorder/recording.js';
import type { SimAction } from '../../sim/actions.js';
import type { RunnerStatus } from '../../sim/simulation-runner.js';
import type { MachineEvent } from './event-detector.js';
import type { LogicValues } from './online-monitor.js';
import type { ScanStatus } from './scan-meter.js';

/** Either process shuts down in an orderly way on these signals. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/** The period of the keep-alive messages that each process sends to the other. */
export function keepAliveMs(watchdogMs: number): number {
  return Math.min(75, watchdogMs / 4);
}

export interface ControlSetup {
  readonly program: Program;
  readonly wiring: Wiring | null;
  readonly plant: Values;
  readonly watchdogMs: number;
  /** The job, count, fault and memory retained from the previous run, if any. */
  readonly retained: Retained | null;
  /** For commissioning, output pulses take the place of the machine's logic. */
  readonly commissioning: boolean;
}

/** The simulator's speed is simulated time for each unit of real time. A speed of 0 pauses. */
export const FASTEST_SPEED = 50;

export interface SimStatus extends RunnerStatus {
  readonly speed: number;
}

export type Request =
  | { readonly type: 'speed'; readonly speed: number }
  /** Pauses the simulator after one more scan. */
  | { readonly type: 'step' }
  | { readonly type: 'command'; readonly command: Command }
  | { readonly type: 'sim-action'; readonly action: SimAction }
  | { readonly type: 'pulse'; readonly output: string; readonly forMs: number };

export type ToControl =
  /** Loads the drivers while the supervisor is still loading. No device is touched. */
  | { readonly type: 'prepare'; readonly wiring: Wiring }
  | { readonly type: 'start'; readonly setup: ControlSetup }
  | { readonly type: 'request'; readonly id: number; readonly request: Request }
  | { readonly type: 'logic'; readonly id: number }
  | { readonly type: 'keep-alive' | 'shutdown' };

export interface Snapshot extends MachineStatus {
  /** Scan time: milliseconds since the first scan. */
  readonly nowMs: number;
  readonly scan: ScanStatus;
  /** Empty on the simulator. */
  readonly devices: Readonly<Record<string, DeviceStatus>>;
  /** Null on real I/O. */
  readonly sim: SimStatus | null;
}

/** A report is sent on every change, and serves as the control process's keep-alive. */
export interface Report {
  readonly type: 'report';
  readonly snapshot: Snapshot;
  /** False when only clocks and positions have moved. */
  readonly changed: boolean;
  readonly events: readonly MachineEvent[];
  /** The number of events that did not fit in the queue since the last report. */
  readonly lostEvents: number;
  readonly segments: readonly Segment[];
  /** The ladder's retained memory, if that has changed since the last report. */
  readonly memory?: RetainedMemory | undefined;
}

export type FromControl =
  | Report
  | { readonly type: 'answer'; readonly id: number; readonly answer: Snapshot | LogicValues | null }
  /** Scanning is over, and the safe state is being written. */
  | { readonly type: 'closing'; readonly error: string | null }
  | { readonly type: 'closed'; readonly leftSafe: boolean };
