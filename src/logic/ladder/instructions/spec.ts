import type { Cpu } from '../cpu.js';
import type { Data } from '../data.js';
import { ENO } from '../memory.js';
import type { Execute } from '../stack.js';
import type { Bit, Instruction, Operand } from '../syntax.js';
import type { Slot } from './slots.js';

export type Role =
  /** A contact that pushes a value, or joins the top in series or in parallel. */
  | ('load' | 'and' | 'or')
  /** It works on the top, which is everything to its left. */
  | 'filter'
  /** It only rearranges the stack. */
  | 'stack'
  /** A coil or a box. It leaves the stack as it is. */
  | 'output'
  /** It stands on the rail, and begins the stack anew. */
  | 'unconditional';

/** One instruction of a program, and all that it may need in order to run. */
export interface Site {
  readonly instruction: Instruction;
  /** For each operand, all that it stands for. */
  readonly extents: readonly (readonly Operand[])[];
  /** The first three. Any that it has not are 0. */
  readonly operands: readonly [Operand, Operand, Operand];
  readonly data: Data;
  readonly cpu: Cpu;
  /** The file and the line. */
  readonly where: string;
  /** Nothing can pass it by in a scan. For L memory, in a run of its block. */
  alwaysRuns(operand: Operand): boolean;
  /** An AENO asks whether it succeeded. */
  readonly isEnoRead: boolean;
  /** The program reads a bit of SMB1, so boxes must keep those up. */
  readonly readsFlags: boolean;
  /** The other end of its loop. */
  readonly partner: Instruction | undefined;
  /** Added to the stack, this makes the scan go on where the instruction leads. */
  readonly jump: number;
  subroutine(operand: Operand): () => void;
}

/** All there is to know of one instruction: how it is written, how it is drawn and what it does. */
export interface InstructionSpec {
  readonly role: Role;
  /** How many values it needs on the stack, and by how many it changes the depth. */
  readonly needs: number;
  readonly change: -1 | 0 | 1;
  readonly slots: readonly Slot[];
  readonly german?: string;
  /** Its name is followed by a comparison, as in LDW>=. */
  readonly compares?: true;
  readonly isNegated?: boolean;

  readonly shape: 'contact' | 'coil' | 'box';
  /** Between a contact's bars or a coil's brackets, or as a box's heading. */
  readonly caption: string;
  /** The names of a box's inputs, from the top down. */
  readonly pins?: readonly string[];

  /** The bits of SMB1 that it may write. */
  readonly flags?: readonly Bit[];
  /** It has an effect with no power too. */
  readonly actsUnpowered?: true;
  /** It copies its first operand to its second. */
  readonly moves?: true;
  compile(site: Site): Execute;
}

export type InstructionSpecs = Readonly<Record<string, InstructionSpec>>;

export function coil(
  caption: string,
  slots: readonly Slot[],
  compile: InstructionSpec['compile'],
): InstructionSpec {
  return { role: 'output', needs: 1, change: 0, shape: 'coil', caption, slots, compile };
}

export function whenOn(action: () => unknown): Execute {
  return (stack) => {
    if (stack & 1) action();
    return stack;
  };
}

/** What a box does while it has power. It has failed if it returns false. */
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
