import type { Sample } from '../model/scan.js';
import type { Setpoints } from '../model/setpoints.js';
import type { Bits } from '../model/signals.js';
import type { DeviceStatus } from './link-meter.js';

/**
 * How long to keep trying to reach a device after a process has died. Some modules keep a dead
 * master's connection for a while, and accept no other.
 */
export const RETRY_AFTER_CRASH_MS = 5000;

/** The time that buses have added to a reaction, and the device that added most. */
export interface Lag {
  readonly device: string;
  readonly lagMs: number;
}

/**
 * A machine's inputs and outputs, whatever carries them. The scan never waits for a device: `read`
 * and `write` work on a process image, which the drivers keep up to date in the background.
 */
export interface Io {
  /**
   * Brings every device to the safe state, and resolves once each has answered or failed.
   * A device that is absent is a fault in the sample, not an error here.
   */
  open(onInputChange?: () => void): Promise<void>;
  /** Asks for fresh inputs. `onInputChange` is called if a reply or a fault changes the sample. */
  poll(): void;
  /** Settles when the devices that answer quickly have done so; null when none is awaited. */
  replies(): Promise<void> | null;
  /** Whether any request is in flight, or waiting for its bus. */
  isBusy?(): boolean;
  read(nowMs: number): Sample;
  write(outputs: Bits, setpoints?: Setpoints): void;
  devices?(): Record<string, DeviceStatus>;
  /** The worst recent delay that the buses add, from a change of `input` to a stop of `output`. */
  lag?(input: Bits, output: Bits): Lag | null;
  /**
   * Writes the safe state and disconnects. A device that cannot be reached is tried for
   * `retryForMs`. Resolves with a sentence for each device that could not be made safe.
   */
  close(retryForMs?: number): Promise<string[]>;
}
