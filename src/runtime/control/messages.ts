import type { Command, Retained } from '../../scan/controller.js';
import type { Values } from '../../model/fields.js';
import type { RetainedMemory } from '../../model/logic.js';
import type { Program } from '../../model/program.js';
import type { MachineStatus } from '../../scan/status.js';
import type { DeviceStatus } from '../../io/link-meter.js';
import type { Wiring } from '../../io/wiring.js';
import type { Segment } from '../../scan/recorder/trace-buffer.js';
import type { SimAction } from '../../sim/actions.js';
import type { BenchStatus } from '../../sim/simulation-runner.js';
import type { MachineEvent } from './event-detector.js';
import type { LogicValues } from './online-monitor.js';
import type { ScanStatus } from './scan-meter.js';

/** Either process ends in order on these. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/** Each process tells the other this often that it is alive. */
export function beatMs(watchdogMs: number): number {
  return Math.min(75, watchdogMs / 4);
}

export interface ControlSetup {
  readonly program: Program;
  readonly wiring: Wiring | null;
  readonly plant: Values;
  readonly watchdogMs: number;
  /** From before this start, if anything is. */
  readonly retained: Retained | null;
  /** Pulses take the place of the machine's logic. */
  readonly commissioning: boolean;
}

/** Simulated time for each unit of real time. 0 pauses. */
export const FASTEST_SPEED = 50;

export interface SimStatus extends BenchStatus {
  readonly speed: number;
}

export type Request =
  | { readonly type: 'speed'; readonly speed: number }
  /** Pauses the simulator after one more scan. */
  | { readonly type: 'step' }
  | { readonly type: 'command'; readonly command: Command }
  | { readonly type: 'bench'; readonly action: SimAction }
  | { readonly type: 'pulse'; readonly output: string; readonly forMs: number };

export type ToControl =
  /** Loads the drivers while the supervisor is still loading. It touches nothing. */
  | { readonly type: 'prepare'; readonly wiring: Wiring }
  | { readonly type: 'start'; readonly setup: ControlSetup }
  | { readonly type: 'request'; readonly id: number; readonly request: Request }
  | { readonly type: 'watch'; readonly id: number }
  | { readonly type: 'beat' | 'shutdown' };

export interface Snapshot extends MachineStatus {
  /** Scan time: milliseconds since the first scan. */
  readonly nowMs: number;
  readonly scan: ScanStatus;
  /** Empty on the simulator. */
  readonly devices: Readonly<Record<string, DeviceStatus>>;
  /** Null on real I/O. */
  readonly sim: SimStatus | null;
}

/** Sent on every change, and as the control process's beat. */
export interface Report {
  readonly type: 'report';
  readonly snapshot: Snapshot;
  /** False when only clocks and positions have moved. */
  readonly changed: boolean;
  readonly events: readonly MachineEvent[];
  /** Events that did not fit in the queue since the last report. */
  readonly lostEvents: number;
  readonly tape: readonly Segment[];
  /** The ladder's retained memory, if that has changed since the last report. */
  readonly memory?: RetainedMemory | undefined;
}

export type FromControl =
  | Report
  | { readonly type: 'answer'; readonly id: number; readonly answer: Snapshot | LogicValues | null }
  /** Scanning is over, and the safe state is being written. */
  | { readonly type: 'closing'; readonly error: string | null }
  | { readonly type: 'closed'; readonly leftSafe: boolean };
