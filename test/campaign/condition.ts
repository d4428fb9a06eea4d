/** Whether a signal may be taken to have this level. Just after a change it may have either. */
export type MayRead = (signal: string, level: boolean) => boolean;

/** Whether a condition may be taken to come out as `wanted`. */
export type Condition = (mayRead: MayRead, wanted: boolean) => boolean;

export const is =
  (signal: string): Condition =>
  (mayRead, wanted) =>
    mayRead(signal, wanted);

export const not =
  (condition: Condition): Condition =>
  (mayRead, wanted) =>
    condition(mayRead, !wanted);

export const all =
  (parts: readonly Condition[]): Condition =>
  (mayRead, wanted) =>
    wanted ? parts.every((one) => one(mayRead, true)) : parts.some((one) => one(mayRead, false));

const any = (parts: readonly Condition[]) => not(all(parts.map(not)));

/** Reads a condition as a description writes it. */
export function conditionOf(written: string | boolean): Condition {
  const words = [...String(written).matchAll(/[()]|[^\s()]+/g)].map(([word]) => word);
  const joinedBy = (word: string, read: () => Condition) => {
    const parts = [read()];
    while (words[0] === word && words.shift()) parts.push(read());
    return parts;
  };
  const either = () => any(joinedBy('or', () => all(joinedBy('and', term))));
  const term = (): Condition => {
    const word = words.shift();
    if (word === 'not') return not(term());
    if (word === 'true' || word === 'false') return word === 'true' ? all([]) : any([]);
    if (word !== '(') return is(word);
    const inner = either();
    words.shift();
    return inner;
  };
  return either();
}
