// Boxes that work out one number from at most two.
import { specialBit } from '../address.js';
import { ZERO, type Bit } from '../syntax.js';
import { box, type Action, type InstructionSpec, type Site } from './spec.js';
import type { Slot } from './slots.js';

/** The flags in SMB1, in which a box reports on its result. */
export const IS_ZERO = specialBit(1, 0);
export const OVERFLOW = specialBit(1, 1);
export const IS_NEGATIVE = specialBit(1, 2);
export const DIVIDED_BY_ZERO = specialBit(1, 3);
export const NOT_BCD = specialBit(1, 6);

/** Takes two numbers as memory holds them. */
export type Compute = (own: number, other: number) => number;

/** Gives a flag's new level, or null to leave the flag as it is. */
type Test = (result: number, own: number, other: number) => boolean | null;
export type Flag = readonly [Bit, Test];

export interface Calculation {
  /** Computes the written operand from its old value and the other. NaN fails, and writes nothing. */
  readonly compute: Compute;
  readonly flags?: readonly Flag[];
  /** Whether the box has failed even though it wrote a result. */
  readonly fails?: Test;
  /** The same operation in a form that the proof can follow without knowing the numbers. */
  readonly symbolic?: (site: Site) => Action;
}

export function calculation(
  caption: string,
  slots: readonly Slot[],
  work: Calculation,
): InstructionSpec {
  const { compute, flags = [], fails, symbolic } = work;
  const target = slots.findIndex(({ access }) => access !== 'read');
  const needsNoStatus = (site: Site): boolean =>
    !(site.isEnoRead && fails) && !(site.readsFlags && flags.length > 0);

  const spec = box(caption, slots, (site) => {
    if (symbolic && needsNoStatus(site)) return symbolic(site);
    const { data, operands } = site;
    const [cell, source] = [operands[target] ?? ZERO, operands[1 - target] ?? ZERO];
    const readOwn = data.numberReader(slots[target]?.access === 'change' ? cell : ZERO);
    const [readOther, write] = [data.numberReader(source), data.numberWriter(cell)];
    const setters = site.readsFlags
      ? flags.map(([bit, test]) => [data.bitWriter(bit), test] as const)
      : [];
    return () => {
      const [own, other] = [readOwn(), readOther()];
      const result = compute(own, other);
      if (!Number.isNaN(result)) write(result);
      for (const [set, test] of setters) {
        const level = test(result, own, other);
        if (level !== null) set(Number(level));
      }
      return !Number.isNaN(result) && !fails?.(result, own, other);
    };
  });
  return { ...spec, flags: flags.map(([bit]) => bit) };
}
