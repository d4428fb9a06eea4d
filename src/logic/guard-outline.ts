import { and, not, or, type AnyStateMachine } from 'xstate';
import type { ChartWords, GuardWords } from '../model/chart.js';
import { text } from '../model/text.js';

/** A named guard that must hold, or must not. */
export interface GuardTerm extends GuardWords {
  readonly holds: boolean;
  /** For one that is made of other guards: when it holds. */
  readonly means?: GuardOutline;
}

/** A guard as plain data. Each "not" has been moved inwards, to where there are words for it. */
export type GuardOutline =
  GuardTerm | { readonly join: 'and' | 'or'; readonly of: readonly GuardOutline[] };

/** What XState's `and`, `or`, `not` and `stateIn` leave on the functions that they return. */
interface Combined {
  readonly check?: unknown;
  readonly guards?: readonly unknown[];
  readonly stateValue?: unknown;
}

const [AND, OR, NOT] = [and([]), or([]), not(() => true)].map((one) => (one as Combined).check);

/** Throws for a guard that has no words. */
export function guardOutline(
  guard: unknown,
  states: AnyStateMachine,
  words: ChartWords,
): GuardOutline {
  const named = (name: string, holds: boolean): GuardTerm => {
    const given = words.guards[name];
    if (!given) throw new Error(`The guard ${name} has no words.`);
    const made = states.implementations.guards[name] as Combined | undefined;
    return { ...given, holds, ...(made?.check !== undefined && { means: walk(made, true) }) };
  };

  const inState = (id: string, holds: boolean): GuardTerm => {
    const title = words.states[states.getStateNodeById(id).path.join('.')]?.title;
    if (!title) throw new Error(`The state ${id} has no words.`);
    const [en, es] = [`in “${title.en}”`, `está en «${title.es}»`];
    return { yes: text(en, es), no: text(`not ${en}`, `no ${es}`), holds };
  };

  const walk = (one: unknown, holds: boolean): GuardOutline => {
    if (typeof one === 'string') return named(one, holds);
    const { check, guards = [], stateValue } = one as Combined;
    if (typeof stateValue === 'string') return inState(stateValue, holds);
    if (check === NOT) return walk(guards[0], !holds);
    if (check !== AND && check !== OR) throw new Error('A guard with no name has no words.');
    const join = (check === AND) === holds ? 'and' : 'or';
    return { join, of: guards.map((part) => walk(part, holds)) };
  };
  return walk(guard, true);
}
