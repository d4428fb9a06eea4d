import type { Fault } from './fault.js';
import type { MachineTypes, Scan, Setup } from './scan.js';
import type { Bits, Levels } from './signals.js';
import type { Text } from './text.js';

export interface Rule {
  readonly rule: Text;
  /** How `verify` words the rule, where that differs. */
  readonly claim?: string;
  /** What usually corrects a ladder that breaks the rule. */
  readonly remedy: string;
  /** How the fault is worded, where the program need not be to blame. */
  readonly fault?: Partial<Omit<Fault, 'code'>>;
  /** What the rule refuses, where that lets a report of a failed proof say more. */
  readonly governs?: 'start' | 'step';
  /** The optional signal without which the rule does not apply. */
  readonly option?: string;
}

export interface Interlock<T extends MachineTypes = MachineTypes> extends Rule {
  isBroken(
    next: Levels<T['output']>,
    previous: Levels<T['output']>,
    scan: Scan<T>,
    run: Run | null,
  ): boolean;
  /** Whether the strokes that `next` begins may go on to break the rule, so that no jog begins them. */
  foresees?(next: Levels<T['output']>, previous: Levels<T['output']>, scan: Scan<T>): boolean;
  /** Only for a rule that a sensor may break by itself. The proof asks whether the logic is to blame. */
  readonly blame?: {
    /** Whether the moves that these outputs command may go on to break the rule. */
    leadsToBreach(outputs: Levels<T['output']>, scan: Scan<T>): boolean;
    /** Whether the rule reads sensors that cannot all be right. */
    isImplausible(scan: Scan<T>): boolean;
  };
}

/** A drive and a brake that are never on together, with a dead time between one and the other. */
interface ClutchBrake<T extends MachineTypes = MachineTypes> {
  readonly drive: T['output'];
  readonly brake: T['output'];
  readonly deadTime: T['timer'];
  /** How long after the dead time both may still be off. */
  readonly slack: T['timer'];
}

/** A fresh press of an arming button must come shortly before each start. */
export interface Arming<T extends MachineTypes = MachineTypes> extends Rule {
  readonly option: T['input'];
  readonly within: T['timer'];
}

/** One way in which a run may begin. No way is open during a stop or a fault. */
export interface StartRule<T extends MachineTypes = MachineTypes> extends Rule {
  /** The run output, which is on for as long as the run lasts. */
  readonly output: T['output'];
  /** Outputs that may come on only in the run, and may stay on after it. */
  readonly others?: readonly T['output'][];
  /** The buttons that are fitted must all be seen released, and then all pressed. */
  readonly buttons: readonly T['input'][];
  /** The run ends when the driven machine next reaches its `top`. */
  readonly oneStroke?: true;
  /** The run ends at the top, or when `output` has been on for this time. */
  readonly pulse?: Rule & { readonly timer: T['timer'] };
  /** The run ends at the top, unless this input has come on and gone off since the top before. */
  readonly partOut?: Rule & { readonly option: T['input'] };
  readonly arming?: Arming<T>;
  /** The permissives, which must hold from when the buttons are seen released until the run begins. */
  permits(scan: Scan<T>): boolean;
  /** The conditions that must hold for as long as the run lasts. */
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

/** How a run of a built-in machine may begin, and when it must end. */
export interface RunRules<T extends MachineTypes = MachineTypes> {
  readonly starts: readonly StartRule<T>[];
  readonly bothHandsWithin?: T['timer'];
  /** What must have held for a time before any start. */
  readonly warmUp?: { readonly timer: T['timer']; runsWhile(scan: Scan<T>): boolean };
  /** An input that comes on at the end of each stroke. */
  readonly top?: T['input'];
  readonly stepping?: StepRule<T>;
  /** A press is good only in the mode in which it was made. */
  mode(inputs: Levels<T['input']>): string;
  /** Whether `next` goes on to another part. A run that was told to finish ends there. */
  beginsPart(
    next: Levels<T['output']>,
    previous: Levels<T['output']>,
    scan: Scan<T>,
    reachesTop: boolean,
  ): boolean;
}

/** A way to start has a rule of its own, and those of its options. */
export function rulesOf(start: StartRule): Rule[] {
  return [start, start.arming, start.pulse, start.partOut].filter((rule) => rule !== undefined);
}

/** A run interlock's memory. It is plain data, to which each run interlock adds fields of its own. */
export interface Run {
  /** The logic went on after a halt or a finish, and the gate is stopping the machine for it. */
  isStopping: boolean;
  /** The iteration that each repeat is in, from 1. The list is replaced, never changed. */
  iterations: readonly number[];
}

export interface RunPosition {
  step: string;
  running: boolean;
  /** No output is on, but the program may go on with no new press. */
  isPaused: boolean;
}

/** What the logic asks of the gate in one scan. */
export interface OutputRequest {
  readonly demand: Bits;
  /** The outputs that the scan before wrote. */
  readonly previous: Bits;
  readonly scan: Scan;
  /** A stopping input is active, or the machine is halted. */
  readonly isStopped: boolean;
  /** The demand does not wait for the dead time between drive and brake. */
  readonly isTooSoon: boolean;
  /** Whether the stop at this address can end a run in the logic. */
  readonly heeds: (address: string) => boolean;
}

/** The outputs that the runtime drives in place of the logic, and those of them that are on. */
export interface Override {
  readonly mask: Bits;
  readonly on: Bits;
}

/** Decides when a run may begin, go on and take a step. It reads only signals, so it holds for any logic. */
export interface RunInterlock<R extends Run = Run> {
  /** The rules that it enforces on a machine with these signals. */
  rulesFor(fitted: readonly string[]): Rule[];
  initial(): R;
  /** The rule that the request breaks, or null. Call once a scan. */
  check(run: R, request: OutputRequest): Rule | null;
  /** Call after `check`. The machine's interlocks judge these outputs as they do the logic's. */
  overrideOf?(run: R, request: OutputRequest): Override | null;
  /** Whether the logic must not be scanned now, as the machine is being set up. */
  suspendsLogic?(run: R, scan: Scan): boolean;
  /** For a machine with a brake. */
  mayReleaseBrake?(run: R): boolean;
  /** Whether a start is armed. Null if no arming button is fitted. */
  isArmed?(run: R, setup: Setup): boolean | null;
  /** For a machine whose outputs alone do not show which step it is in. */
  positionOf?(run: R): RunPosition;
  /** Why a logic is not proven, if the gate has stepped in for it in this scan with no fault. */
  whyUnproven?(run: R): string | null;
}

/** What holds whatever logic runs. The gate enforces it, and `verify` proves that it need not step in. */
export interface Rulebook<T extends MachineTypes = MachineTypes> {
  readonly interlocks: readonly Interlock<T>[];
  readonly clutchBrake?: ClutchBrake<T>;
  /** Null while single outputs are pulsed for commissioning. */
  readonly runInterlock: RunInterlock | null;
  /** The stopping input that is active, as a key of `Machine.phrases`. */
  stopReason(inputs: Levels<T['input']>, setup: Setup<T>): string | null;
  mode(inputs: Levels<T['input']>): string;
}
