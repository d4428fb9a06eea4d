// Turns a statechart into plain data, with its titles and conditions in words, for drawing.
import { and, not, or, type AnyStateMachine, type AnyStateNode } from 'xstate';
import type { Chart, ChartWords, GuardWords } from '../model/chart.js';
import { text, verbatim, type Text } from '../model/text.js';

export interface TransitionOutline {
  /** The path of the state that the transition enters. */
  readonly target: string;
  readonly when: GuardOutline;
}

/** A state and those inside it, as plain data for drawing. */
export interface StateOutline {
  readonly name: string;
  /** Such as `cycle.running.cut`. Empty for the whole chart. */
  readonly path: string;
  readonly isParallel: boolean;
  /** The outputs that the state switches on, and the timers that it runs. */
  readonly tags: readonly string[];
  /** The paths of the states that its transitions enter, in order of priority. */
  readonly targets: readonly string[];
  readonly states: readonly StateOutline[];
  /** The state's title, or its name if the chart has no words. */
  readonly title: Text;
  /** The path of the child state that is entered first. */
  readonly initial: string | null;
  /** The tags that name timers. */
  readonly timers: readonly string[];
  /** The optional signals that the state belongs to. */
  readonly needs: readonly string[];
  /** The transitions in order of priority. Empty if the chart has no words. */
  readonly transitions: readonly TransitionOutline[];
}

export function outlineOf(chart: Chart): StateOutline {
  return outline(chart.states.root, chart);
}

function outline(node: AnyStateNode, chart: Chart): StateOutline {
  const targets = [...node.transitions.values()].flat().flatMap(({ target }) => target ?? []);
  const words = chart.words?.states[pathOf(node)];
  const [initial] = node.type === 'compound' ? node.initial.target : [];
  return {
    name: node.key,
    path: pathOf(node),
    isParallel: node.type === 'parallel',
    tags: node.tags,
    targets: [...new Set(targets.map(pathOf))],
    states: Object.values(node.states).map((inner) => outline(inner, chart)),
    title: words?.title ?? verbatim(node.key),
    initial: initial ? pathOf(initial) : null,
    // A tag such as `T38..T41` runs one timer of a range.
    timers: node.tags.filter((tag) => tag.split('..').every((name) => name in chart.timers)),
    needs: words?.needs ?? [],
    transitions: transitionsOf(node, chart),
  };
}

function transitionsOf(node: AnyStateNode, { states, words }: Chart): TransitionOutline[] {
  if (!words) return [];
  return [...node.transitions.values()].flat().flatMap(({ target = [], guard, eventType }) => {
    const causes = [eventType === 'scan' ? [] : [eventType], guard ? [guard] : []].flat();
    const of = causes.map((cause) => guardOutline(cause, states, words));
    return target.map((to) => ({ target: pathOf(to), when: { join: 'and', of } }));
  });
}

function pathOf({ path }: AnyStateNode): string {
  return path.join('.');
}

/** A named guard that must hold, or must not. */
export interface GuardTerm extends GuardWords {
  readonly holds: boolean;
  /** For a guard that is made of other guards, the condition under which it holds. */
  readonly means?: GuardOutline;
}

/** A guard as plain data. Each "not" is moved inwards to a named guard, which has words for it. */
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
function guardOutline(guard: unknown, states: AnyStateMachine, words: ChartWords): GuardOutline {
  const named = (name: string, holds: boolean): GuardTerm => {
    const given = words.guards[name];
    if (!given) throw new Error(`The guard ${name} has no words.`);
    const made = states.implementations.guards[name] as Combined | undefined;
    return { ...given, holds, ...(made?.check !== undefined && { means: walk(made, true) }) };
  };

  const inState = (id: string, holds: boolean): GuardTerm => {
    const title = words.states[pathOf(states.getStateNodeById(id))]?.title;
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
