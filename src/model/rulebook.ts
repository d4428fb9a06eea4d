import type { MachineTypes, Scan, Setup } from './scan.js';
import type { Bits, Levels } from './signals.js';
import type { Text } from './text.js';
import type { Timer } from './timer.js';

export interface Rule {
  readonly rule: Text;
  /** What usually mends a ladder that breaks it. */
  readonly remedy: string;
  /** The optional signal that brings it. */
  readonly option?: string;
}

export interface Interlock<T extends MachineTypes = MachineTypes> extends Rule {
  isBroken(
    next: Levels<T['output']>,
    previous: Levels<T['output']>,
    scan: Scan<T>,
    run?: Run,
  ): boolean;
}

/** Two outputs that are never on together, with a pause between one and the other. */
export interface Changeover<T extends MachineTypes = MachineTypes> {
  readonly drive: T['output'];
  readonly brake: T['output'];
  readonly deadTime: T['timer'];
  /** How long after that both may still be off. */
  readonly slack: T['timer'];
}

/** A fresh press of another button, which must come shortly before each start. */
export interface Arming<T extends MachineTypes = MachineTypes> extends Rule {
  readonly option: T['input'];
  readonly within: T['timer'];
}

/** One way in which a run may begin. Stops and faults are ruled out for all of them. */
export interface StartRule<T extends MachineTypes = MachineTypes> extends Rule {
  /** On for as long as the run lasts. */
  readonly output: T['output'];
  /** These may come on only in the run, and may stay on after it. */
  readonly others?: readonly T['output'][];
  /** Those that are fitted must all be seen released, and then all pressed. */
  readonly buttons: readonly T['input'][];
  /** The run ends when the driven machine next reaches its `top`. */
  readonly oneStroke?: true;
  /** It ends there, or when `output` has been on for this time. */
  readonly pulse?: Rule & { readonly timer: T['timer'] };
  /** It ends there, unless this input has come on and gone off since the top before. */
  readonly partOut?: Rule & { readonly option: T['input'] };
  readonly arming?: Arming<T>;
  /** Must hold from when the buttons are seen released until the run begins. */
  permits(scan: Scan<T>): boolean;
  /** Must hold for as long as the run lasts. */
  holds?(scan: Scan<T>): boolean;
}

/**
 * With the selector on, and after it until the next press, a step is taken once for each press.
 * A step is any change of `outputs`, or the start of anything else that moves.
 */
export interface StepRule<T extends MachineTypes = MachineTypes> extends Rule {
  readonly selector: T['input'];
  readonly button: T['input'];
  readonly outputs: readonly T['output'][];
}

/** How a run may begin, and when it must end. */
export interface RunRules<T extends MachineTypes = MachineTypes> {
  readonly starts: readonly StartRule<T>[];
  /** How long a press stays fresh while the logic does nothing with it. */
  readonly startWithin: T['timer'];
  readonly bothHandsWithin?: T['timer'];
  /** What must have held for a time before any start. */
  readonly warmUp?: { readonly timer: T['timer']; runsWhile(scan: Scan<T>): boolean };
  /** An input that comes on at the end of each stroke. */
  readonly top?: T['input'];
  readonly stepping?: StepRule<T>;
  /** Whether `next` goes on to another part. A run that was told to finish ends there. */
  beginsPart(
    next: Levels<T['output']>,
    previous: Levels<T['output']>,
    scan: Scan<T>,
    atTop: boolean,
  ): boolean;
}

/** A way to start has a rule of its own, and those of its options. */
export function rulesOf(start: StartRule): Rule[] {
  return [start, start.arming, start.pulse, start.partOut].filter((rule) => rule !== undefined);
}

/** Where a run stands. Plain data: a conductor adds its own fields. */
export interface Run {
  step: string;
  running: boolean;
  /** Nothing is on, but the program may go on with no new press. */
  isPaused: boolean;
  /** The round that each repeat is in, from 1. It is replaced whenever a step is taken. */
  rounds: readonly number[];
  /** As `GateMemory.stopping`. */
  stopping: boolean;
}

/** Follows runs and enforces their rules, where no output stays on to show that one lasts. */
export interface Conductor<R extends Run = Run> {
  readonly rules: readonly Rule[];
  initial(): R;
  timersOf(run: R): readonly Timer[];
  /** The rule that `demand` breaks, or null. Call once a scan. */
  check(run: R, demand: Bits, previous: Bits, scan: Scan, stopped: boolean): Text | null;
}

/** What holds whatever logic runs. The gate enforces it, and `verify` proves that it need not. */
export interface Rulebook<T extends MachineTypes = MachineTypes> {
  readonly interlocks: readonly Interlock<T>[];
  readonly changeover?: Changeover<T>;
  /** A machine has one of these two, or neither while its outputs are pulsed for commissioning. */
  readonly runs: RunRules<T> | null;
  readonly conductor?: Conductor | null;
  /** The stopping input that is active, as a key of `Machine.phrases`. */
  stopReason(inputs: Levels<T['input']>, setup: Setup<T>): string | null;
  mode(inputs: Levels<T['input']>): string;
}
