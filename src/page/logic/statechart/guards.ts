import type { StateOutline } from '../../../runtime/api/index.js';
import { text, type Language } from '../../../model/text.js';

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
