import type { Values } from './fields.js';
import type { MachineTypes, Scan, Setup } from './scan.js';
import type { Levels } from './signals.js';

/** Where every ladder finds what the runtime tells it. */
export const RUNTIME_BITS = { halt: 'M31.0', finish: 'M31.1', job: 'M31.2' };

/** Only a machine whose `while` conditions ask about faults is told of them, at this address. */
export const FAULTED_BIT = 'M31.3';

/** A program that does nothing. */
export const EMPTY_LADDER = 'Network 1';

/** The most that an S7-200's word holds, and so the longest preset and the largest count. */
export const LARGEST_WORD = 32_767;

/** The address of a word that the runtime fills in from the job and the settings. */
export const jobWordAt = (index: number): string => `VW${8100 + 2 * index}`;

/** What a ladder program is told about this machine, besides its signals. */
export interface LadderSpec<T extends MachineTypes = MachineTypes> {
  /** Bits that this machine's program is told besides `RUNTIME_BITS`, by address. */
  readonly bits?: Readonly<Record<string, (scan: Scan<T>) => boolean>>;
  /** The job words, by address. */
  readonly words: Readonly<Record<string, (setup: Setup<T>) => number>>;
  /** The timers of the shipped program whose presets follow the configuration. */
  readonly presets: Readonly<Record<string, T['timer']>>;
  /** The shipped program's timers that count a run's time between them. */
  readonly runTimers?: readonly string[];
  /** Set for a machine that only its statechart can run. Its export is the empty ladder. */
  readonly whyNoLadder?: string;
  /** Writes a described cycle as a ladder. */
  exported?(): { readonly file: string; readonly source: string; readonly isShipped: true };
}

/** A job word that may be anything in its range, whatever the other words are. */
export interface FreeWord {
  readonly range: readonly [lowest: number, highest: number];
  /** For a time: its key among `timersMs`, and what one count of the word is. */
  readonly time?: { readonly key: string; readonly baseMs: number };
}

/** The word in which a ladder counts a repeat's iterations, and what it compares them with. */
export interface Repeat {
  readonly word: string;
  readonly times: string;
  /** The count in the jobs that are listed. */
  readonly sample: number;
}

/** Where a machine's moving parts defeat a rule that its outputs keep. No program can mend that. */
export interface RuleException {
  /** The rule, in English. */
  readonly rule: string;
  /** When it does not hold, and why. This follows the word "except". */
  readonly when: string;
  readonly cure: string;
}

/** Where the claims of a proof end. */
export interface ProofLimits {
  readonly exceptions: readonly RuleException[];
  /** Words to add to a claim, by its rule in English. */
  readonly remarks: Readonly<Record<string, string>>;
  readonly assumptions: readonly string[];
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
  /** One entry for each of `Run.iterations`. */
  readonly repeats?: readonly Repeat[];
  /** `isOwnProgram` is for a program that is not proven equal to the statechart. */
  limits?(isOwnProgram: boolean): ProofLimits;
  /** An alarm may tell the machine to finish while it is at rest. */
  readonly finishesAtRest?: boolean;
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
  /** Set one after the other, these levels let any run that was told to finish come to its end. */
  readonly windDown: readonly Partial<Levels<T['input']>>[] | null;
}
