// Selects the states, arrows and labels of a statechart, for the fitted options and a language.
import { text, type Language } from '../../../model/text.js';
import type { StateOutline } from '../../../runtime/api/index.js';

type Guard = StateOutline['transitions'][number]['when'];
type IsFitted = (signal: string) => boolean;

const JOINS = { and: text('and', 'y'), or: text('or', 'o') };

interface DiagramOptions {
  readonly language: Language;
  readonly number: (value: number) => string;
  readonly isFitted: IsFitted;
}

export interface Tag {
  readonly name: string;
  readonly isTimer: boolean;
}

/** One transition's label. Transitions with the same source and target share an arrow. */
interface Trigger {
  /** Empty for a state's only transition. */
  readonly priority: string;
  readonly phrases: readonly string[];
}

export interface Arrow {
  readonly target: string;
  readonly triggers: readonly Trigger[];
}

export interface State {
  readonly path: string;
  readonly title: string;
  /** True for a parallel region, which is active together with its siblings. */
  readonly isRegion: boolean;
  readonly initial: string | null;
  readonly tags: readonly Tag[];
  readonly arrows: readonly Arrow[];
  readonly states: readonly State[];
}

export interface Diagram {
  readonly regions: readonly State[];
  readonly terms: readonly (readonly [term: string, meaning: string])[];
}

interface Transition {
  readonly target: string;
  readonly when: Guard | true;
}

export function diagramOf(
  chart: StateOutline,
  { language, number, isFitted }: DiagramOptions,
): Diagram {
  const inside = ({ states }: StateOutline): StateOutline[] =>
    states.filter(({ needs }) => needs.every(isFitted));
  const within = (state: StateOutline): StateOutline[] => [state, ...inside(state).flatMap(within)];
  const shown = new Set(within(chart).map(({ path }) => path));

  const transitionsOf = ({ transitions }: StateOutline): Transition[] =>
    transitions.flatMap(({ target, when }) => {
      const rest = shown.has(target) && asFitted(when, isFitted);
      return rest ? { target, when: rest } : [];
    });

  const triggerOf = ({ when }: Transition, at: number, isRanked: boolean): Trigger => ({
    priority: isRanked ? number(at + 1) : '',
    phrases: when === true ? [] : phrasesOf(when, language),
  });

  /** A transition that every child state tries first is drawn once, from the parent's frame. */
  const sharedIn = (state: StateOutline): Transition | undefined => {
    const [first, ...others] = inside(state).map((inner) => transitionsOf(inner)[0]);
    const isShared = others.every((other) => JSON.stringify(other) === JSON.stringify(first));
    return isShared && !first?.target.startsWith(`${state.path}.`) ? first : undefined;
  };

  const stateOf = (state: StateOutline, parent: StateOutline): State => {
    const { path, title, initial, tags, timers } = state;
    const shared = sharedIn(state);
    const transitions = [...(shared ? [shared] : []), ...transitionsOf(state)];
    const drawn = transitions
      .map((transition, at) => ({
        target: transition.target,
        trigger: triggerOf(transition, at, transitions.length > 1 || transition === shared),
      }))
      .slice(sharedIn(parent) ? 1 : 0);
    return {
      ...{ path, title: title[language], isRegion: parent.isParallel, initial },
      tags: tags
        .map((name) => ({ name, isTimer: timers.includes(name) }))
        .filter(({ name, isTimer }) => isTimer || isFitted(name)),
      arrows: [...new Set(drawn.map(({ target }) => target))].map((target) => ({
        target,
        triggers: drawn.filter((one) => one.target === target).map(({ trigger }) => trigger),
      })),
      states: inside(state).map((inner) => stateOf(inner, state)),
    };
  };

  const terms = within(chart)
    .flatMap(transitionsOf)
    .flatMap(({ when }) => (when === true ? [] : termsIn(when, language)));
  return {
    regions: inside(chart).map((region) => stateOf(region, chart)),
    terms: [...new Map(terms)],
  };
}

/** Drops the parts of a guard that the fitted options decide. Returns a boolean if none is left. */
function asFitted(guard: Guard, isFitted: IsFitted): Guard | boolean {
  if ('join' in guard) {
    const { join } = guard;
    const parts = guard.of.map((part) => asFitted(part, isFitted));
    if (parts.includes(join === 'or')) return join === 'or';
    const of = parts
      .filter((part) => typeof part !== 'boolean')
      .flatMap((part) => ('join' in part && part.join === join ? part.of : part));
    return of.length > 1 ? { join, of } : (of[0] ?? join === 'and');
  }
  const { option, means, holds } = guard;
  const fixed = option && (isFitted(option.signal) ? option.with : option.without);
  const rest = fixed ?? (means && asFitted(means, isFitted));
  return typeof rest === 'boolean' ? rest === holds : { ...guard, means: rest };
}

/** Returns one phrase for each operand of the outermost "and" or "or". */
function phrasesOf(guard: Guard, language: Language): string[] {
  if (!('join' in guard)) return [(guard.holds ? guard.yes : guard.no)[language]];
  return guard.of.map((part, at) => {
    const words = phrasesOf(part, language).join(' ');
    const joined = at > 0 ? `${JOINS[guard.join][language]} ` : '';
    return joined + ('join' in part ? `(${words})` : words);
  });
}

/** Returns the name and definition of each guard that is composed of other guards. */
function termsIn(guard: Guard, language: Language): [term: string, meaning: string][] {
  if ('join' in guard) return guard.of.flatMap((part) => termsIn(part, language));
  const { yes, means } = guard;
  if (!means) return [];
  return [[yes[language], phrasesOf(means, language).join(' ')], ...termsIn(means, language)];
}
