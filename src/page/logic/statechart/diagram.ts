// What is to be drawn of a statechart, for one set of options and in one language.
import type { StateOutline } from '../../../runtime/api/index.js';
import { text, type Language } from '../../../model/text.js';

export interface Reader {
  readonly language: Language;
  readonly number: (value: number) => string;
  readonly isFitted: IsFitted;
}

export interface Tag {
  readonly name: string;
  readonly isTimer: boolean;
}

/** One reason to follow an arrow. */
export interface Reason {
  /** Empty for a state's only way out. */
  readonly priority: string;
  readonly phrases: readonly string[];
}

export interface Arrow {
  readonly target: string;
  readonly reasons: readonly Reason[];
}

export interface State {
  readonly path: string;
  readonly title: string;
  /** It runs at the same time as its siblings. */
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

interface Way {
  readonly target: string;
  readonly when: Guard | true;
}

export function diagramOf(chart: StateOutline, { language, number, isFitted }: Reader): Diagram {
  const inside = ({ states }: StateOutline): StateOutline[] =>
    states.filter(({ needs }) => needs.every(isFitted));
  const within = (state: StateOutline): StateOutline[] => [state, ...inside(state).flatMap(within)];
  const shown = new Set(within(chart).map(({ path }) => path));

  const waysOf = ({ transitions }: StateOutline): Way[] =>
    transitions.flatMap(({ target, when }) => {
      const rest = shown.has(target) && asFitted(when, isFitted);
      return rest ? { target, when: rest } : [];
    });

  const reasonOf = ({ when }: Way, at: number, isRanked: boolean): Reason => ({
    priority: isRanked ? number(at + 1) : '',
    phrases: when === true ? [] : phrasesOf(when, language),
  });

  /** A way out that every state inside tries first is drawn once, from their frame. */
  const sharedIn = (state: StateOutline): Way | undefined => {
    const [first, ...others] = inside(state).map((inner) => waysOf(inner)[0]);
    const isShared = others.every((other) => JSON.stringify(other) === JSON.stringify(first));
    return isShared && !first?.target.startsWith(`${state.path}.`) ? first : undefined;
  };

  const stateOf = (state: StateOutline, parent: StateOutline): State => {
    const { path, title, initial, tags, timers } = state;
    const shared = sharedIn(state);
    const ways = [...(shared ? [shared] : []), ...waysOf(state)];
    const reasons = ways
      .map((way, at) => ({ ...way, reason: reasonOf(way, at, ways.length > 1 || way === shared) }))
      .slice(sharedIn(parent) ? 1 : 0);
    return {
      ...{ path, title: title[language], isRegion: parent.isParallel, initial },
      tags: tags
        .map((name) => ({ name, isTimer: timers.includes(name) }))
        .filter(({ name, isTimer }) => isTimer || isFitted(name)),
      arrows: [...new Set(reasons.map(({ target }) => target))].map((target) => ({
        target,
        reasons: reasons.filter((way) => way.target === target).map(({ reason }) => reason),
      })),
      states: inside(state).map((inner) => stateOf(inner, state)),
    };
  };

  const terms = within(chart)
    .flatMap(waysOf)
    .flatMap(({ when }) => (when === true ? [] : termsIn(when, language)));
  return {
    regions: inside(chart).map((region) => stateOf(region, chart)),
    terms: [...new Map(terms)],
  };
}

export type Guard = StateOutline['transitions'][number]['when'];
export type IsFitted = (signal: string) => boolean;

const JOINS = { and: text('and', 'y'), or: text('or', 'o') };

/** The guard without the parts that the fitted options settle. A boolean if they settle all of it. */
export function asFitted(guard: Guard, isFitted: IsFitted): Guard | boolean {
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

/** One phrase for each part of the outermost "and" or "or". */
export function phrasesOf(guard: Guard, language: Language): string[] {
  if (!('join' in guard)) return [(guard.holds ? guard.yes : guard.no)[language]];
  return guard.of.map((part, at) => {
    const words = phrasesOf(part, language).join(' ');
    const joined = at > 0 ? `${JOINS[guard.join][language]} ` : '';
    return joined + ('join' in part ? `(${words})` : words);
  });
}

/** What each guard means that is made of others, by its words. */
export function termsIn(guard: Guard, language: Language): [term: string, meaning: string][] {
  if ('join' in guard) return guard.of.flatMap((part) => termsIn(part, language));
  const { yes, means } = guard;
  if (!means) return [];
  return [[yes[language], phrasesOf(means, language).join(' ')], ...termsIn(means, language)];
}
