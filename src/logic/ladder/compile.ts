import { Cpu } from './cpu.js';
import type { Data } from './data.js';
import { leadsOf, passedOver } from './flow.js';
import { extentsOf, rowOf } from './instructions/index.js';
import { hasEno, type Site } from './instructions/spec.js';
import { Routine, type Segments } from './routine.js';
import { shortcutAt } from './shortcuts.js';
import { jumpTo, type Step } from './steps.js';
import {
  addressOf,
  instructionsOf,
  subroutinesOf,
  ZERO,
  type Block,
  type Instruction,
  type Ladder,
} from './syntax.js';

/** A program as a function for each instruction. */
export class Code {
  readonly cpu = new Cpu();
  readonly main: () => void;
  private readonly subroutines: ReadonlyMap<string, Block>;
  private readonly compiled = new Map<Block, { readonly routine: Routine; lastScan: number }>();

  constructor(
    ladder: Ladder,
    private readonly data: Data,
    private readonly readsFlags: boolean,
  ) {
    this.subroutines = subroutinesOf(ladder.blocks);
    this.main = this.block(ladder.blocks.find(({ kind }) => kind === 'main'));
  }

  /** For each instruction of a block, whether the last scan came to it with power on the rail. */
  reached(block: Block): boolean[] {
    const { routine, lastScan } = this.compiled.get(block) ?? {};
    return routine && lastScan === this.cpu.scans ? routine.reached() : [];
  }

  /** Call when the timers have been changed from outside a scan. */
  forget(): void {
    if (!this.data.memory.isLazy)
      for (const { routine } of this.compiled.values()) routine.forget();
  }

  /** A subroutine is compiled at its first call, as `Memory` needs. */
  private block(block: Block | undefined): () => void {
    if (!block) throw new Error('A block is missing from a ladder that was checked.');
    const compiled = this.compiled.get(block) ?? {
      routine: new Routine(this.stepsOf(block), segmentsOf(block), this.data.memory),
      lastScan: -1,
    };
    this.compiled.set(block, compiled);
    return () => {
      compiled.lastScan = this.cpu.scans;
      compiled.routine.run(this.data.clock);
    };
  }

  private stepsOf(block: Block): Step[] {
    const { data, cpu } = this;
    const instructions = instructionsOf(block);
    const leads = leadsOf(instructions);
    // An inactive segment's coils and timers still run.
    const mayBeSkipped = passedOver(instructions, (mnemonic) => mnemonic !== 'LSCR');
    const asked = askedBoxes(instructions);
    const fileName = block.file.split(/[\\/]/).at(-1) ?? '';

    const steps = instructions.map((instruction, at) => {
      const [first = ZERO, second = ZERO, third = ZERO] = instruction.operands;
      const lead = leads.get(at) ?? at;
      const site: Site = {
        ...{ instruction, operands: [first, second, third], data, cpu },
        extents: extentsOf(instruction),
        where: `${fileName}:${instruction.line}`,
        isCertain: (operand) =>
          !mayBeSkipped[at] &&
          (block.kind === 'main' || ('area' in operand && operand.area === 'L')),
        isAsked: asked.has(instruction),
        readsFlags: this.readsFlags,
        partner: instructions[lead],
        jump: jumpTo(lead) | 1,
        subroutine: (operand) => this.block(this.subroutines.get(addressOf(operand))),
      };
      return data.watched(instruction, rowOf(instruction).compile(site));
    });

    return data.memory.isLazy ? withShortcuts(instructions, steps) : steps;
  }
}

function segmentsOf(block: Block): Segments {
  const instructions = instructionsOf(block);
  const ends = [...leadsOf(instructions)].filter(([at]) => instructions[at]?.mnemonic === 'LSCR');
  return {
    ends: new Map(ends),
    actsUnpowered: instructions.map((one) => rowOf(one).actsUnpowered === true),
  };
}

/** For each AENO, the last box before it. */
function askedBoxes(instructions: readonly Instruction[]): Set<Instruction> {
  const asked = new Set<Instruction>();
  let box: Instruction | undefined;
  for (const instruction of instructions) {
    if (hasEno(rowOf(instruction))) box = instruction;
    else if (box && instruction.mnemonic === 'AENO') asked.add(box);
  }
  return asked;
}

function withShortcuts(instructions: readonly Instruction[], steps: readonly Step[]): Step[] {
  return steps.map((step, at) => {
    const shortcut = shortcutAt(instructions, at);
    if (!shortcut) return step;
    const [{ settled }, jump] = [shortcut, jumpTo(shortcut.last)];
    return (stack) => ((stack & 1) === settled ? stack | jump : step(stack));
  });
}
