import type { Sample } from '../model/scan.js';
import type { Bits } from '../model/signals.js';
import type { DeviceStatus } from './link-meter.js';

/** Some modules hold on to a dead master's connection for a while, and take no other. */
export const PATIENCE_AFTER_DEATH_MS = 5000;

/** The time that buses have added to a reaction, and the device that added most. */
export interface Lag {
  readonly device: string;
  readonly lagMs: number;
}

/**
 * A machine's inputs and outputs, whatever carries them. The scan never waits on it: `read` and
 * `write` work on an image, which the drivers keep up to date in the background.
 */
export interface Io {
  /**
   * Brings every device to the safe state, and resolves once each has answered or failed.
   * A device that is absent is a fault in the sample, not an error here.
   */
  open(onInputChange?: () => void): Promise<void>;
  /** Asks for fresh inputs. `onNews` is called if the answer changes the sample. */
  poll(): void;
  /** Settles when the devices that answer quickly have done so; null when none is awaited. */
  replies(): Promise<void> | null;
  /** Whether any request is in flight, or waiting for its bus. */
  isBusy?(): boolean;
  read(nowMs: number): Sample;
  write(outputs: Bits, targetMm: number | null): void;
  devices?(): Record<string, DeviceStatus>;
  /** At its worst in the last seconds, from a change of `input` to a stop of `output`. */
  lag?(input: Bits, output: Bits): Lag | null;
  /**
   * Drives the safe state and lets go. A device that cannot be reached is tried for `patienceMs`.
   * Resolves with a sentence for each one that never was.
   */
  close(retryForMs?: number): Promise<string[]>;
}
