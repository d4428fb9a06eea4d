import type { Command, Controller } from '../../scan/controller.js';
import type { Fault } from '../../model/fault.js';
import type { Io } from '../../io/io.js';
import type { Request, SimStatus } from './messages.js';

export type ScanListener = (nowMs: number, command?: Command) => void;

/** A controller and what it is wired to: real devices in real time, or the simulator. */
export interface ScanDriver {
  readonly controller: Controller;
  readonly io: Io;
  open(onScan: ScanListener): Promise<void>;
  /** One scan period has passed. `fault` comes from the runtime, and holds until the next tick. */
  tick(fault: Fault | null): void;
  serve(request: Request): void;
  simStatus(): SimStatus | null;
}
