import type { Values } from './fields.js';
import type { MachineTypes } from './scan.js';
import type { Levels } from './signals.js';

/** It may be anything in its range, whatever the other words are. */
export interface FreeWord {
  readonly range: readonly [lowest: number, highest: number];
  /** For a time: its key among `timersMs`, and what one count of the word is. */
  readonly time?: { readonly key: string; readonly baseMs: number };
}

/** Where a ladder counts a repeat's rounds, and what it compares them with. */
export interface Repeat {
  readonly word: string;
  readonly times: string;
  /** The count in the jobs that are listed. */
  readonly sample: number;
}

/** What `verify` needs to know of a machine, besides its rulebook. */
export interface ProofSpec<T extends MachineTypes = MachineTypes> {
  /**
   * One job for every value that the ladder's words and the statechart's presets can take. Presets
   * apart, the statechart and the rules must treat the jobs of a group alike, and an empty job
   * as none. Defaults are not filled in for words and presets.
   */
  jobs(settings: T['settings']): readonly (readonly Values[])[];
  /** Job words that `jobs` does not go through, by address. */
  readonly freeWords?: Readonly<Record<string, FreeWord>>;
  /** One for each of a run's `rounds`. */
  readonly repeats?: readonly Repeat[];
  /** A program may run until it is stopped. */
  readonly mayNeedStop?: boolean;
  /** One way to begin a run, or null if none is known. */
  readonly start: {
    /** The inputs to switch on, with all others off. */
    readonly ready: readonly T['input'][];
    /** The timer to wait for before `buttons` are pressed. */
    readonly warmUp?: T['timer'];
    readonly buttons: readonly T['input'][];
  } | null;
  /** Set one after the other, these let any run that was told to finish come to its end. */
  readonly windDown: readonly Partial<Levels<T['input']>>[] | null;
}
