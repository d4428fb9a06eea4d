// Turns a network's statement list back into rungs: contacts in series and parallel, and loads.
import { specOf } from '../instructions/index.js';
import { hasEno } from '../instructions/spec.js';
import { STACK_BITS } from '../stack.js';
import type { Instruction } from '../syntax.js';

export type Part =
  | { readonly kind: 'contact'; readonly instruction: Instruction }
  | { readonly kind: 'parallel'; readonly paths: readonly Series[] };
export type Series = readonly Part[];

export type Load =
  /** Contacts that lead to a junction, and what hangs from it, from the top down. */
  | { readonly kind: 'branch'; readonly series: Series; readonly loads: readonly Load[] }
  /** `loads` hang from a box's ENO. */
  | { readonly kind: 'output'; readonly instruction: Instruction; readonly loads?: readonly Load[] }
  | { readonly kind: 'counter'; readonly instruction: Instruction; readonly inputs: Series[] };

/** A level of the logic stack: the contacts met since the rail or a junction. */
interface Level {
  readonly junction: Load[];
  readonly series: Series;
}

/** This is far more than fits Micro/WIN's grid in practice, and bounds all recursion over a rung. */
const MAX_INSTRUCTIONS = 500;

/**
 * The loads that hang from the rail. Undefined if no rungs, read left to right and top to bottom,
 * do what the statements do.
 */
export function rungsOf(instructions: readonly Instruction[]): readonly Load[] | undefined {
  if (instructions.length > MAX_INSTRUCTIONS) return undefined;
  const builder = new RungBuilder();
  return instructions.every((each) => builder.add(each)) ? builder.finish() : undefined;
}

/** Runs the statements on a stack of circuits. Each method returns whether its part can be drawn. */
class RungBuilder {
  private readonly rail: Load[] = [];
  /** The junctions on the way to the lowest load. Adding to any other would reorder the rung. */
  private readonly open: Load[][] = [this.rail];
  /** A network that begins with no LD begins at the rail. */
  private readonly stack: Level[] = [{ junction: this.rail, series: [] }];
  private previous: Instruction | undefined;

  add(instruction: Instruction): boolean {
    const isDrawable = this.draw(instruction);
    this.previous = instruction;
    return isDrawable;
  }

  finish(): readonly Load[] | undefined {
    return this.stack.every(isDrawn) && this.reopen(this.rail) ? this.rail : undefined;
  }

  private draw(instruction: Instruction): boolean {
    const { role, needs } = specOf(instruction);
    const contact: Level = { junction: this.rail, series: [{ kind: 'contact', instruction }] };
    const isAfterBox = this.previous !== undefined && hasEno(specOf(this.previous));
    if (instruction.mnemonic === 'AENO' && isAfterBox) return this.goOnFromBox();
    switch (role) {
      case 'load':
        return this.push(contact);
      case 'and':
      case 'filter':
        return this.extend(contact.series);
      case 'or':
        return this.or(contact);
      case 'stack':
        return this.shuffle(instruction);
      case 'unconditional':
        return this.unconditional(instruction);
      case 'output':
        if (needs === 0 && this.stack.length === 0) return this.unconditional(instruction);
        if (needs > 1) return this.counter(instruction, needs);
        return this.endInJunction() && this.output(instruction);
    }
  }

  private unconditional(instruction: Instruction): boolean {
    const isHung = this.push({ junction: this.rail, series: [] }) && this.output(instruction);
    // What a label leaves on the stack depends on how the scan came to it, which no wire shows.
    if (instruction.mnemonic === 'LBL') this.stack.length = 0;
    return isHung;
  }

  private shuffle({ mnemonic }: Instruction): boolean {
    if (mnemonic === 'ALD') return this.and(this.stack.pop());
    if (mnemonic === 'OLD') return this.or(this.stack.pop());
    if (mnemonic !== 'LPS' && !isDrawn(this.stack.pop())) return false;
    return mnemonic === 'LPP' || (this.endInJunction() && this.duplicate());
  }

  /** Makes a junction of the ENO of the box that has just been hung. */
  private goOnFromBox(): boolean {
    const junction = this.stack.pop()?.junction;
    const box = junction?.pop();
    if (box?.kind !== 'output') return false;
    const loads: Load[] = [];
    junction?.push({ ...box, loads });
    this.open.push(loads);
    return this.push({ junction: loads, series: [] });
  }

  private push(level: Level): boolean {
    this.stack.push(level);
    return this.stack.length <= STACK_BITS || isDrawn(this.stack.shift());
  }

  private duplicate(): boolean {
    const top = this.stack.at(-1);
    return top !== undefined && this.push(top);
  }

  private extend(series: Series): boolean {
    const top = this.stack.pop();
    return top !== undefined && this.push({ ...top, series: [...top.series, ...series] });
  }

  private and(block: Level | undefined): boolean {
    if (block?.junction !== this.rail) return false;
    if (!readsPower(block.series)) return this.extend(block.series);
    // NOT, P and N act on everything to their left, so their block has to come first.
    const other = this.stack.pop();
    if (other?.junction !== this.rail || readsPower(other.series)) return false;
    return this.push(block) && this.extend(other.series);
  }

  private or(lower: Level | undefined): boolean {
    const upper = this.stack.pop();
    if (upper?.junction !== this.rail || lower?.junction !== this.rail) return false;
    const paths = [upper.series, lower.series].flatMap(pathsOf);
    return this.push({ junction: this.rail, series: [{ kind: 'parallel', paths }] });
  }

  private endInJunction(): boolean {
    const top = this.stack.pop();
    if (!top) return false;
    if (isDrawn(top)) return this.push(top);
    const loads: Load[] = [];
    if (!this.hang(top.junction, { kind: 'branch', series: top.series, loads })) return false;
    this.open.push(loads);
    return this.push({ junction: loads, series: [] });
  }

  private output(instruction: Instruction): boolean {
    const top = this.stack.at(-1);
    return top !== undefined && this.hang(top.junction, { kind: 'output', instruction });
  }

  private counter(instruction: Instruction, count: number): boolean {
    const levels = this.stack.splice(-count);
    if (levels.length < count || levels.some((each) => each.junction !== this.rail)) return false;
    const inputs = levels.map((each) => each.series);
    const hung = this.hang(this.rail, { kind: 'counter', instruction, inputs });
    // A counter's box has no way out, so nothing drawn can use what it leaves on the stack.
    this.stack.length = 0;
    return hung;
  }

  private hang(junction: Load[], load: Load): boolean {
    // Contacts still waiting on the stack were read before this load, but would be drawn after it.
    if (!this.stack.every(isDrawn) || !this.reopen(junction)) return false;
    junction.push(load);
    return true;
  }

  /** Closes the junctions past this one. Returns false if any of them has no load. */
  private reopen(junction: Load[]): boolean {
    const index = this.open.indexOf(junction);
    return index >= 0 && this.open.splice(index + 1).every((loads) => loads.length > 0);
  }
}

function isDrawn(level: Level | undefined): boolean {
  return level?.series.length === 0;
}

function readsPower(series: Series): boolean {
  return series.some((part) =>
    part.kind === 'parallel' ? part.paths.some(readsPower) : part.instruction.operands.length === 0,
  );
}

function pathsOf(series: Series): readonly Series[] {
  const [first] = series;
  return series.length === 1 && first?.kind === 'parallel' ? first.paths : [series];
}
