import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { oneOf } from '../../config/schema.js';
import { LANGUAGES, type Language } from '../../model/text.js';
import { spelling } from '../../model/written.js';

export const languageQuery = z.object({ lang: oneOf(LANGUAGES).optional() });

/** `?lang=es` asks for Spanish. Codes and keys are the same in every language. */
export function languageOf({ query }: Pick<FastifyRequest, 'query'>): Language {
  const { lang } = Object(query) as { lang?: unknown };
  return (typeof lang === 'string' ? spelling(lang, LANGUAGES) : undefined) ?? 'en';
}
