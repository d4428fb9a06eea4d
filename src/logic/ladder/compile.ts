import { Cpu } from './cpu.js';
import type { Data } from './data.js';
import { jumpTargetsOf, skippable } from './flow.js';
import { extentsOf, specOf } from './instructions/index.js';
import { hasEno, type Site } from './instructions/spec.js';
import { jumpIndexOf, jumpTo, STACK, type Execute } from './stack.js';
import {
  calleesIn,
  instructionsOf,
  ZERO,
  type Block,
  type Instruction,
  type Ladder,
} from './syntax.js';

/** A program compiled to one function for each instruction. */
export class CompiledProgram {
  readonly cpu = new Cpu();
  readonly main: () => void;
  private readonly calleeOf: (call: Instruction) => Block | undefined;
  private readonly compiled = new Map<Block, CompiledBlock>();

  constructor(
    ladder: Ladder,
    private readonly data: Data,
    private readonly readsFlags: boolean,
  ) {
    this.calleeOf = calleesIn(ladder.blocks);
    this.main = this.block(ladder.blocks.find(({ kind }) => kind === 'main'));
  }

  /** For each instruction of a block, whether the last scan came to it with power on the rail. */
  reached(block: Block): boolean[] {
    return this.compiled.get(block)?.reached() ?? [];
  }

  /** A subroutine is compiled at its first CALL, because `Memory` needs accesses in program order. */
  private block(block: Block | undefined): () => void {
    if (!block) throw new Error('A block is missing from a ladder that was checked.');
    const compiled =
      this.compiled.get(block) ??
      new CompiledBlock(instructionsOf(block), this.executorsOf(block), this.cpu);
    this.compiled.set(block, compiled);
    return () => compiled.run();
  }

  private executorsOf(block: Block): Execute[] {
    const { data, cpu } = this;
    const instructions = instructionsOf(block);
    const targets = jumpTargetsOf(instructions);
    // An inactive segment's coils and timers still run.
    const mayBeSkipped = skippable(instructions, (mnemonic) => mnemonic !== 'LSCR');
    const enoBoxes = boxesWithEnoRead(instructions);
    const fileName = block.file.split(/[\\/]/).at(-1) ?? '';

    const executors = instructions.map((instruction, at) => {
      const [first = ZERO, second = ZERO, third = ZERO] = instruction.operands;
      const target = targets.get(at) ?? at;
      const site: Site = {
        ...{ instruction, operands: [first, second, third], data, cpu },
        extents: extentsOf(instruction),
        where: `${fileName}:${instruction.line}`,
        alwaysRuns: (operand) =>
          !mayBeSkipped[at] &&
          (block.kind === 'main' || ('area' in operand && operand.area === 'L')),
        isEnoRead: enoBoxes.has(instruction),
        readsFlags: this.readsFlags,
        partner: instructions[target],
        jump: jumpTo(target) | 1,
        callee: () => this.block(this.calleeOf(instruction)),
      };
      return data.traced(instruction, specOf(instruction).compile(site));
    });

    return data.memory.isLazy ? withShortcuts(instructions, executors) : executors;
  }
}

/** Runs one block's instructions in order, with its jumps and its SCR segments. */
class CompiledBlock {
  /** For an LSCR, how many instructions lie between it and its SCRE. For any other, 0. */
  private readonly segmentLengths: readonly number[];
  private readonly actsUnpowered: readonly boolean[];
  /** For each instruction, how many after it the last run jumped over or left without power. */
  private readonly skipped: Int32Array;
  private lastScan = -1;

  constructor(
    instructions: readonly Instruction[],
    private readonly executors: readonly Execute[],
    private readonly cpu: Cpu,
  ) {
    const targets = jumpTargetsOf(instructions);
    this.segmentLengths = instructions.map(({ mnemonic }, at) =>
      mnemonic === 'LSCR' ? (targets.get(at) ?? at + 1) - at - 1 : 0,
    );
    this.actsUnpowered = instructions.map((one) => specOf(one).actsUnpowered === true);
    this.skipped = new Int32Array(instructions.length);
  }

  run(): void {
    const { executors, segmentLengths, actsUnpowered, skipped, cpu } = this;
    this.lastScan = cpu.scans;
    // A block begins with power on the stack.
    let stack = 1;
    let unpoweredUntil = -1;
    for (let at = 0; at < executors.length; at++) {
      // In an inactive segment, coils, timers, counters and edges still run, without power.
      cpu.isSegmentInactive = at <= unpoweredUntil;
      if (cpu.isSegmentInactive) {
        if (!actsUnpowered[at]) continue;
        stack = 0;
      }
      stack = executors[at]?.(stack) ?? stack;
      if (stack > STACK) {
        const target = jumpIndexOf(stack);
        skipped[at] = Math.max(target - at, 0);
        if (target < at) unpoweredUntil = -1;
        at = target;
        stack &= STACK;
      } else {
        const inactiveLength = stack & 1 ? 0 : (segmentLengths[at] ?? 0);
        skipped[at] = inactiveLength;
        if (inactiveLength > 0) unpoweredUntil = at + inactiveLength;
      }
    }
  }

  /** Empty if the last scan did not run this block. A loop shows its last iteration. */
  reached(): boolean[] {
    if (this.lastScan !== this.cpu.scans) return [];
    let skippedUntil = -1;
    return Array.from(this.skipped, (count, at) => {
      if (at <= skippedUntil) return false;
      skippedUntil = at + count;
      return true;
    });
  }
}

/** The boxes whose ENO is read: for each AENO, the last box before it. */
function boxesWithEnoRead(instructions: readonly Instruction[]): Set<Instruction> {
  const enoBoxes = new Set<Instruction>();
  let box: Instruction | undefined;
  for (const instruction of instructions) {
    if (hasEno(specOf(instruction))) box = instruction;
    else if (box && instruction.mnemonic === 'AENO') enoBoxes.add(box);
  }
  return enoBoxes;
}

function withShortcuts(
  instructions: readonly Instruction[],
  executors: readonly Execute[],
): Execute[] {
  return executors.map((execute, at) => {
    const shortcut = shortcutAt(instructions, at);
    if (!shortcut) return execute;
    const [{ settled }, jump] = [shortcut, jumpTo(shortcut.last)];
    return (stack) => ((stack & 1) === settled ? stack | jump : execute(stack));
  });
}

/** A group of contacts that cannot change the result when the top of the stack is `settled`. */
interface Shortcut {
  readonly settled: 0 | 1;
  /** The index of the ALD or OLD that ends the group. */
  readonly last: number;
}

const LONGEST_BLOCK = 64;

/** Finds a shortcut that begins at `first`. Skipping it saves the prover branching on its contacts. */
function shortcutAt(instructions: readonly Instruction[], first: number): Shortcut | null {
  let depth = 0;
  for (const [offset, instruction] of instructions.slice(first, first + LONGEST_BLOCK).entries()) {
    const { mnemonic } = instruction;
    const { role } = specOf(instruction);
    if (role === 'load') depth++;
    else if (depth === 0) return null;
    else if (mnemonic === 'ALD' || mnemonic === 'OLD') {
      if (--depth === 0) return { settled: mnemonic === 'ALD' ? 0 : 1, last: first + offset };
    } else if (role !== 'and' && role !== 'or' && mnemonic !== 'NOT') return null;
  }
  return null;
}
