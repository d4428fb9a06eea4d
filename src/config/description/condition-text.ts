// Parses a condition as a user writes it.
import { all, any, not, type Condition } from '../../model/condition.js';
import { DescriptionError, quote } from '../files/problems.js';
import { NAME } from './notation.js';

export const KEYWORDS = ['not', 'and', 'or', 'true', 'false'];
const LONGEST = 1000;
/** An S7-200's logic stack holds nine bits, and a step's own contacts take two. */
const DEEPEST = 7;
const WORD = /^[\p{L}\p{M}\p{Nd}_]/u;
const MEANT = new Map([
  ...['!', '~', '/'].map((word) => [word, 'not'] as const),
  ...['&', 'y'].map((word) => [word, 'and'] as const),
  ...['|', 'o'].map((word) => [word, 'or'] as const),
]);

/** What a number is compared with goes up to the next bracket or joining word. */
const COMPARISON = String.raw`(${NAME})\s*([<>=!]=|=[<>]|<>|[<>=≥≤])\s*((?:(?!\s(?:and|or|y|o)(?:[\s(]|$))[^()&|])*)`;
const TOKEN = new RegExp(`${COMPARISON}|${NAME}|\\S`, 'giu');
const WHOLE_COMPARISON = new RegExp(`^${COMPARISON}$`, 'iu');

/** Turns the names and the comparisons of a condition into what they stand for. */
export interface Operands {
  signal(name: string): Condition;
  comparison(number: string, operator: string, target: string): Condition;
}

/** Parses `S1 and not (S2 or Pressure > 5)`. A comparison binds tightest, then `not`, then `and`. */
export function parseCondition(written: string, operands: Operands): Condition {
  if (written.length > LONGEST) {
    throw new DescriptionError(`this is over the limit of ${LONGEST} characters. Shorten it.`);
  }
  const tokens: string[] = written.match(TOKEN) ?? [];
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
    const [, number, operator = '', target = ''] = WHOLE_COMPARISON.exec(name ?? '') ?? [];
    if (number) return operands.comparison(number, operator, target.trim());
    if (name && WORD.test(name) && !KEYWORDS.includes(name.toLowerCase()))
      return operands.signal(name);
    throw unexpected(name, "a signal's name");
  };

  const condition = whole();
  if (tokens.length > 0 && !MEANT.has(tokens[0] ?? '') && /\bno\s/i.test(written))
    throw new DescriptionError('"no" means false here. To negate a signal, write "not".');
  if (tokens.length > 0) throw unexpected(tokens[0], '"and" or "or"');
  if (depthOf(condition) <= DEEPEST) return condition;
  throw new DescriptionError(
    'this has too many brackets inside one another for a ladder. Simplify it.',
  );
}

function unexpected(token: string | undefined, wanted: string): DescriptionError {
  if (token === undefined)
    return new DescriptionError(`the condition ends too soon. Add ${wanted}.`);
  const meant = MEANT.get(token.toLowerCase());
  const remedy = meant ? `Write "${meant}" for it` : `Write ${wanted} there`;
  return new DescriptionError(`${quote(token)} is out of place in this condition. ${remedy}.`);
}

function depthOf(condition: Condition): number {
  if (typeof condition !== 'object') return 0;
  return 'not' in condition ? depthOf(condition.not) : 1 + Math.max(...condition.of.map(depthOf));
}
