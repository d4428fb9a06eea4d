import type { Machine } from '../../model/machine.js';
import type { FreeWord } from '../../model/ladder-spec.js';
import { operandsAt } from '../../logic/ladder/address.js';
import { placeOf, placesOf } from '../../logic/ladder/memory.js';
import { addressOf, type Operand } from '../../logic/ladder/syntax.js';
import type { Column, Jobs, Range } from '../model/jobs.js';

/** The words that the runtime fills in from the job and the settings, with their bytes and bits. */
export class JobWords {
  private readonly operands: readonly Operand[];
  private readonly columns = new Map<string, Column | number>();

  constructor(
    private readonly words: Machine['ladder']['words'],
    private readonly jobs: Jobs,
    private readonly free: Readonly<Record<string, FreeWord>> = {},
  ) {
    this.operands = operandsAt(Object.keys(words));
  }

  /** The operand's number if all jobs agree, or else its address or range. Null outside a job word. */
  valueOf(operand: Operand): number | string | Range | null {
    const places = placesOf(operand);
    const word = this.operands.find((one) => places.every((at) => placesOf(one).includes(at)));
    const figureOf = word && this.words[addressOf(word)];
    if (!figureOf || !('area' in word && 'area' in operand)) return null;

    const address = addressOf(operand);
    // The high byte comes first.
    const shift = operand.kind === 'word' ? 0 : (placeOf(operand) - placeOf(word)) ^ 8;
    const mask = 2 ** places.length - 1;
    if (addressOf(word) in this.free) return operand.kind === 'word' ? address : [0, mask];
    const column =
      this.columns.get(address) ?? this.jobs.column((setup) => (figureOf(setup) >> shift) & mask);
    this.columns.set(address, column);
    return typeof column === 'number' ? column : address;
  }

  freeAt(address: string): FreeWord | undefined {
    return this.free[address];
  }

  columnAt(address: string): Column {
    const column = this.columns.get(address);
    if (typeof column !== 'object') throw new Error(`${address} does not depend on the job.`);
    return column;
  }

  figure(value: number | string, job: number): number {
    return typeof value === 'number' ? value : (this.columnAt(value)[job] ?? 0);
  }
}
