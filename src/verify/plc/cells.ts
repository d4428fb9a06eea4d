import { sizeIn } from '../../logic/ladder/data.js';
import { movesOf, readBy, writtenBy } from '../../logic/ladder/footprint.js';
import { placesOf, type Place } from '../../logic/ladder/memory.js';
import { LIMITS } from '../../logic/ladder/numbers.js';
import { addressOf, instructionsOf, ZERO } from '../../logic/ladder/syntax.js';
import type { Comparison, Ladder, Operand } from '../../logic/ladder/syntax.js';
import type { Range } from '../model/jobs.js';

export const limitsOf = (operand: Operand): Range => LIMITS[sizeIn(operand)];

/** Where the result of `x OP c` can change as x grows: at c, at c + 1, or at both. */
const CHANGES_AT: Readonly<Record<Comparison, readonly number[]>> = {
  '=': [0, 1],
  '<>': [0, 1],
  '<': [0],
  '>=': [0],
  '>': [1],
  '<=': [1],
};

/** A static analysis of the bytes and words that a program uses. */
export class Cells {
  private readonly users = new Map<Place, Set<string>>();
  private readonly moves: readonly (readonly Operand[])[];
  private readonly tests: readonly { op: Comparison; operands: readonly Operand[] }[];

  /** The runtime reads or feeds the `shared` operands. */
  constructor(
    { blocks, data }: Ladder,
    shared: readonly Operand[],
    readonly isRetained: (place: Place) => boolean,
  ) {
    const instructions = blocks.flatMap(instructionsOf);
    const written = instructions.flatMap(writtenBy);
    for (const operand of [...written, ...instructions.flatMap(readBy)]) {
      this.use(operand, addressOf(operand));
    }
    for (const operand of shared) this.use(operand, 'the runtime');
    this.moves = [...instructions.flatMap(movesOf), ...data.map((one) => [one.value, one.operand])];
    this.tests = instructions.flatMap(({ mnemonic, comparison, operands }) => {
      if (mnemonic === 'CTD') return [{ op: '=', operands: [operands[0] ?? ZERO, ZERO] } as const];
      const op = mnemonic.startsWith('CT') ? '>=' : comparison;
      return op ? [{ op, operands }] : [];
    });
  }

  /** Whether a cell is only ever used whole, so that a range or a job word may stand in for it. */
  isWhole(operand: Operand): boolean {
    if (operand.kind === 'counter') return true;
    if (!('area' in operand) || operand.kind === 'bit' || ['I', 'SM'].includes(operand.area)) {
      return false;
    }
    const places = placesOf(operand);
    const isAlone = (place: Place): boolean => this.users.get(place)?.size === 1;
    return places.every(isAlone) && new Set(places.map(this.isRetained)).size === 1;
  }

  /**
   * The values, in rising order, at which a comparison of this operand seems to change its result.
   * If one is missed, the proof only has to guess more.
   */
  thresholdsOf(operand: Operand): number[] {
    const copies = this.linkedTo(operand, 0);
    const thresholds = this.tests.flatMap(({ op, operands }) =>
      [0, 1].flatMap((side) => {
        const [mine = ZERO, other = ZERO] = side === 0 ? operands : operands.toReversed();
        if (!copies.has(addressOf(mine))) return [];
        const offsets = CHANGES_AT[op].map((offset) => (side === 0 ? offset : 1 - offset));
        const constants = [...this.linkedTo(other, 1)].map(Number).filter(Number.isInteger);
        return constants.flatMap((constant) => offsets.map((offset) => constant + offset));
      }),
    );
    const [lowest, highest] = limitsOf(operand);
    const inside = thresholds.filter((threshold) => threshold > lowest && threshold <= highest);
    return [...new Set([lowest, 0, ...inside, highest + 1])].sort((a, b) => a - b);
  }

  /** The operand, and all that it is moved to (side 0) or all that is moved to it (side 1). */
  private linkedTo(operand: Operand, side: 0 | 1): Set<string> {
    const linked = new Set([addressOf(operand)]);
    for (const address of linked) {
      for (const ends of this.moves) {
        if (addressOf(ends[side] ?? ZERO) === address)
          linked.add(addressOf(ends[1 - side] ?? ZERO));
      }
    }
    return linked;
  }

  private use(operand: Operand, user: string): void {
    for (const place of placesOf(operand)) {
      this.users.set(place, (this.users.get(place) ?? new Set<string>()).add(user));
    }
  }
}

/** The interval between two thresholds that holds `value`. */
export function intervalOf(value: number, thresholds: readonly number[]): Range {
  const above = thresholds.findIndex((threshold) => threshold > value);
  return [thresholds[above - 1] ?? value, (thresholds[above] ?? value + 1) - 1];
}
