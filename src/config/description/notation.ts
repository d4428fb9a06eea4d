// `A+ B+ (A- B-)`: + is out, - is home, and brackets move together.
import { quote } from '../files/problems.js';

export interface Action {
  readonly name: string;
  readonly sign: '+' | '-' | '';
}

/** Its message is for the user. */
export class Miswritten extends Error {}

const PIECE = /([\p{L}\p{M}\p{Nd}_]+)\s*([-+−–—]?)|[\s,;→]+|(.)/gsu;

/** The steps, each with what it does. */
export function parseMoves(written: string): Action[][] {
  const steps: Action[][] = [];
  let together: Action[] | null = null;
  for (const [, name, sign, mark] of written.matchAll(PIECE)) {
    if (name !== undefined) {
      const action: Action = { name, sign: sign === '+' ? '+' : sign ? '-' : '' };
      if (together) together.push(action);
      else steps.push([action]);
    } else if (mark === '(' && !together) together = [];
    else if (mark === ')' && together?.length) {
      steps.push(together);
      together = null;
    } else if (mark !== undefined) {
      throw new Miswritten(`${quote(mark)} is out of place. Write moves like A+ B+ (A- B-).`);
    }
  }
  if (together) throw new Miswritten('a bracket is left open. Close it, as in (A- B-).');
  if (steps.length === 0) throw new Miswritten('this is empty. Write moves like A+ B+ (A- B-).');
  return steps;
}
