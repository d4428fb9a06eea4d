import type { Fault } from './fault.js';
import type { Scan } from './scan.js';
import type { Bits } from './signals.js';
import type { Timer } from './timer.js';

/** Retained values by address, as plain data. `given` is the data block's initial value. */
export type RetainedMemory = Readonly<
  Record<string, { readonly value: number; readonly given?: string | undefined }>
>;

/** The part of a program's memory that outlives a restart. */
export interface Retention {
  /** Returns the same object for as long as no retained value changes. */
  take(): RetainedMemory;
  put(memory: RetainedMemory): void;
}

/** A control program. The gate decides whether its outputs reach the machine. */
export interface Logic {
  readonly timers: ReadonlyMap<string, Timer>;
  /** What the logic found wrong with itself in its last scan. */
  readonly fault?: Fault | null;
  /** `fault` ended the scan half-way, so the logic must be started over. */
  readonly isAborted?: boolean;
  readonly retention?: Retention | undefined;
  /** Whether the stop at this address can end a run in the logic. If this is left out, all can. */
  readonly heeds?: ((address: string) => boolean) | undefined;
  scan(scan: Scan): Bits;
}

/** A logic that can be put back where it was, for the prover and for replay. */
export interface SavableLogic extends Logic {
  /** Plain data that shares nothing with the logic. Every time in it is in a `Timer`. */
  save(): unknown;
  restore(saved: unknown): void;
}

export function isSavable(logic: Logic): logic is SavableLogic {
  return 'save' in logic;
}
