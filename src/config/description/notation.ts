// Parses the two notations in a description: moves and conditions.
import { quote } from '../files/problems.js';
import { all, any, not, type Condition } from '../../model/condition.js';

export interface Action {
  readonly name: string;
  readonly sign: '+' | '-' | '';
}

/** A mistake in a description. The message is written for the user. */
export class DescriptionError extends Error {}

const PIECE = /([\p{L}\p{M}\p{Nd}_]+)\s*([-+−–—]?)|[\s,;→]+|(.)/gsu;

export const KEYWORDS = ['not', 'and', 'or', 'true', 'false'];
const LONGEST = 1000;
/** An S7-200's logic stack holds nine bits, and a step's own contacts take two. */
const DEEPEST = 7;
const WORD = /^[\p{L}\p{M}\p{Nd}_]/u;
const MEANT: Readonly<Partial<Record<string, string>>> = {
  '!': 'not',
  '~': 'not',
  '/': 'not',
  '&': 'and',
  '|': 'or',
};

/** Parses `A+ B+ (A- B-)` into steps: + is out, - is home, and moves in brackets are one step. */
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
      throw new DescriptionError(`${quote(mark)} is out of place. Write moves like A+ B+ (A- B-).`);
    }
  }
  if (together) throw new DescriptionError('a bracket is left open. Close it, as in (A- B-).');
  if (steps.length === 0)
    throw new DescriptionError('this is empty. Write moves like A+ B+ (A- B-).');
  return steps;
}

/** Parses `S1 and not (S2 or S3)`. `not` binds tightest, then `and`. */
export function parseCondition(written: string, signalOf: (name: string) => Condition): Condition {
  if (written.length > LONGEST) {
    throw new DescriptionError(`this is over the limit of ${LONGEST} characters. Shorten it.`);
  }
  const tokens: string[] = written.match(/[\p{L}\p{M}\p{Nd}_]+|\S/gu) ?? [];
  const takes = (word: string): boolean => tokens[0]?.toLowerCase() === word && !!tokens.shift();
  const series = (join: string, part: () => Condition): Condition[] => {
    const parts = [part()];
    while (takes(join)) parts.push(part());
    return parts;
  };
  const whole = (): Condition => any(...series('or', () => all(...series('and', single))));
  const single = (): Condition => {
    if (takes('not')) return not(single());
    if (takes('true')) return true;
    if (takes('false')) return false;
    if (takes('(')) {
      const inner = whole();
      if (!takes(')')) throw unexpected(tokens[0], '"and", "or" or ")"');
      return inner;
    }
    const name = tokens.shift();
    if (name && WORD.test(name) && !KEYWORDS.includes(name.toLowerCase())) return signalOf(name);
    throw unexpected(name, "a signal's name");
  };

  const condition = whole();
  if (tokens.length > 0) throw unexpected(tokens[0], '"and" or "or"');
  if (depthOf(condition) <= DEEPEST) return condition;
  throw new DescriptionError(
    'this has too many brackets inside one another for a ladder. Simplify it.',
  );
}

function unexpected(token: string | undefined, wanted: string): DescriptionError {
  if (token === undefined)
    return new DescriptionError(`the condition ends too soon. Add ${wanted}.`);
  const meant = MEANT[token.charAt(0)];
  const remedy = meant ? `Write "${meant}" for it` : `Write ${wanted} there`;
  return new DescriptionError(`${quote(token)} is out of place in this condition. ${remedy}.`);
}

function depthOf(condition: Condition): number {
  if (typeof condition !== 'object') return 0;
  return 'not' in condition ? depthOf(condition.not) : 1 + Math.max(...condition.of.map(depthOf));
}
