/** A signal's name, a constant, or a combination. Plain data. */
export type Condition =
  | string
  | boolean
  | { readonly not: Condition }
  | { readonly join: 'and' | 'or'; readonly of: readonly Condition[] };

export const not = (condition: Condition): Condition =>
  typeof condition === 'boolean' ? !condition : { not: condition };
export const all = (...of: Condition[]): Condition => joined('and', of);
export const any = (...of: Condition[]): Condition => joined('or', of);

function joined(join: 'and' | 'or', given: readonly Condition[]): Condition {
  const neutral = join === 'and';
  if (given.includes(!neutral)) return !neutral;
  const of = given.filter((one) => one !== neutral);
  return of.length > 1 ? { join, of } : (of[0] ?? neutral);
}

/** Undefined if the result depends on an unknown level. Reads no more levels than it must. */
export function holds(
  condition: Condition,
  levelOf: (signal: string) => boolean | undefined,
): boolean | undefined {
  if (typeof condition === 'boolean') return condition;
  if (typeof condition === 'string') return levelOf(condition);
  if ('not' in condition) {
    const inner = holds(condition.not, levelOf);
    return inner === undefined ? undefined : !inner;
  }
  const decisive = condition.join === 'or';
  let result: boolean | undefined = !decisive;
  for (const part of condition.of) {
    const value = holds(part, levelOf);
    if (value === decisive) return decisive;
    if (value === undefined) result = undefined;
  }
  return result;
}

export function signalsIn(condition: Condition): string[] {
  if (typeof condition !== 'object') return typeof condition === 'string' ? [condition] : [];
  return 'not' in condition ? signalsIn(condition.not) : condition.of.flatMap(signalsIn);
}

/** The condition as a user would write it. */
export function spelt(condition: Condition, isInner = false): string {
  if (typeof condition !== 'object') return String(condition);
  if ('not' in condition) return `not ${spelt(condition.not, true)}`;
  const words = condition.of.map((part) => spelt(part, true)).join(` ${condition.join} `);
  return isInner ? `(${words})` : words;
}
