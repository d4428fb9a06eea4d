export const LANGUAGES = ['en', 'es'] as const;
export type Language = (typeof LANGUAGES)[number];

/** Words for the operator, in every language the product speaks. */
export type Text = Readonly<Record<Language, string>>;

export function text(en: string, es: string): Text {
  return { en, es };
}

export function inEach(words: (language: Language) => string): Text {
  return text(words('en'), words('es'));
}

export function joinTexts(texts: readonly Text[], separator = ' '): Text {
  return inEach((language) => texts.map((one) => one[language]).join(separator));
}

export function messageOf(error: unknown): string {
  // Some libraries reject with plain objects, so `instanceof Error` is not enough.
  const hasMessage = typeof error === 'object' && error !== null && 'message' in error;
  return String(hasMessage ? error.message : error);
}

export function capital(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Users may leave the full stop off a cause or a remedy. */
export function sentence(words: string): string {
  return /[.!?…]$/.test(words) ? words : `${words}.`;
}

/** Users' text may hold characters that a terminal would obey. This shows them as `\u001b`. */
export function printable(words: string): string {
  return words.replace(
    /(?![\n\t])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Escapes line breaks, with which a name could pass off its end as a line of cutpress's. */
export function oneLine(words: string): string {
  return words.replaceAll('\n', '\\n');
}

/** For figures, identifiers and users' own words, which are the same in every language. */
export function verbatim(words: string): Text {
  return text(words, words);
}

/** For text that goes into a comment or a title, where a line break or a control code could act. */
export function withoutControls(words: string): string {
  return words.replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, ' ').trim();
}

export function withoutAccents(words: string): string {
  return words.normalize('NFD').replace(/\p{M}/gu, '');
}
