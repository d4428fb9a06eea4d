// The type of an instruction spec, and the parts that most specs are built from.
import type { Cpu } from '../cpu.js';
import type { Data } from '../data.js';
import { ENO } from '../memory.js';
import type { Execute } from '../stack.js';
import type { Bit, Instruction, Operand } from '../syntax.js';
import type { Slot } from './slots.js';

export type Role =
  /** A contact that pushes a value, or joins the top of the stack in series or in parallel. */
  | ('load' | 'and' | 'or')
  /** NOT, an edge or AENO. It works on the top of the stack, which is everything to its left. */
  | 'filter'
  /** An instruction that only rearranges the stack, such as ALD or LPS. */
  | 'stack'
  /** A coil or a box. It leaves the stack as it is. */
  | 'output'
  /** An instruction that is wired straight to the rail and begins the stack anew, such as LBL. */
  | 'unconditional';

/** One instruction at its place in a program, with all that is needed to compile it. */
export interface Site {
  readonly instruction: Instruction;
  /** For each operand, every address that it stands for, such as the bits of `S M0.0, 3`. */
  readonly extents: readonly (readonly Operand[])[];
  /** The first three operands. Any that the instruction lacks is the constant 0. */
  readonly operands: readonly [Operand, Operand, Operand];
  readonly data: Data;
  readonly cpu: Cpu;
  /** The instruction's file and line. */
  readonly where: string;
  /** Whether every scan runs the instruction. For an operand in L memory, every run of its block. */
  alwaysRuns(operand: Operand): boolean;
  /** An AENO reads whether this box succeeded. */
  readonly isEnoRead: boolean;
  /** The program reads a bit of SMB1, so boxes must update those flags. */
  readonly readsFlags: boolean;
  /** For a FOR or a NEXT, the other end of its loop. */
  readonly partner: Instruction | undefined;
  /** Returned in place of the stack, this jumps to the instruction's target, with power. */
  readonly jump: number;
  /** For a CALL, compiles its subroutine and returns the function that runs it. */
  callee(): () => void;
}

export type Compile = (site: Site) => Execute;

/** Defines one instruction: how it is written, how it is drawn and what it does. */
export interface InstructionSpec {
  readonly role: Role;
  /** How many values the instruction needs on the stack. `change` is its effect on the depth. */
  readonly needs: number;
  readonly change: -1 | 0 | 1;
  readonly slots: readonly Slot[];
  readonly german?: string;
  /** The mnemonic is followed by a comparison, as in LDW>=. */
  readonly compares?: true;
  readonly isNegated?: boolean;

  readonly shape: 'contact' | 'coil' | 'box';
  /** The text between a contact's bars or a coil's brackets, or a box's heading. */
  readonly caption: string;
  /** The names of a box's inputs, from the top down. */
  readonly pins?: readonly string[];

  /** The bits of SMB1 that the instruction may write. */
  readonly flags?: readonly Bit[];
  /** The instruction has an effect without power too, so it also runs in an inactive segment. */
  readonly actsUnpowered?: true;
  /** The instruction copies its first operand to its second. */
  readonly moves?: true;
  readonly compile: Compile;
}

export type InstructionSpecs = Readonly<Record<string, InstructionSpec>>;

export function coil(caption: string, slots: readonly Slot[], compile: Compile): InstructionSpec {
  return { role: 'output', needs: 1, change: 0, shape: 'coil', caption, slots, compile };
}

export function whenOn(action: () => unknown): Execute {
  return (stack) => {
    if (stack & 1) action();
    return stack;
  };
}

/** What a box does while it has power. Returning false means that the box failed. */
export type Action = () => unknown;

/** A box with EN and ENO. */
export function box(
  caption: string,
  slots: readonly Slot[],
  actionAt: (site: Site) => Action,
): InstructionSpec {
  const compile = (site: Site): Execute => {
    const [action, { bytes }] = [actionAt(site), site.data.memory];
    if (!site.isEnoRead) return whenOn(action);
    return (stack) => {
      bytes[ENO >> 3] = stack & 1 && action() !== false ? 1 : 0;
      return stack;
    };
  };
  return { ...coil(caption, slots, compile), shape: 'box', pins: ['EN'] };
}

export function hasEno({ pins }: InstructionSpec): boolean {
  return pins?.[0] === 'EN';
}

export function inSequence(actions: readonly (() => void)[]): () => void {
  const [only] = actions;
  if (only && actions.length === 1) return only;
  return () => {
    for (const action of actions) action();
  };
}
