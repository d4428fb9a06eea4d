import type { MachineTypes, Setup } from './scan.js';

/** Where every ladder finds what the runtime tells it. */
export const RUNTIME_BITS = { halt: 'M31.0', finish: 'M31.1', job: 'M31.2' };

/** The most that an S7-200's word holds, and so the longest preset and the largest count. */
export const LARGEST_WORD = 32_767;

/** The address of a word that the runtime fills in from the job and the settings. */
export const jobWordAt = (index: number): string => `VW${8100 + 2 * index}`;

/** What a ladder program is told about this machine, besides its signals. */
export interface LadderSpec<T extends MachineTypes = MachineTypes> {
  /** By address. */
  readonly words: Readonly<Record<string, (setup: Setup<T>) => number>>;
  /** The timers of the shipped program whose presets follow the configuration. */
  readonly presets: Readonly<Record<string, T['timer']>>;
  /** Its timers that count a run's time between them. */
  readonly runTimers?: readonly string[];
}
