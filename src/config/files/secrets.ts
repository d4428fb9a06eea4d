// A refusal ends up in the journal and in forums, so it must never show a token or a password.

const KEY = /(token|password)(?!file)/i;
/** Whatever follows such a key, and anything long that clings to a misspelt one. */
const AFTER_KEY = /(token|password)(?:\W|(?!file)\w{8}).*|([a-z][:=])\S{8}.*/is;

export const MISTYPED_SECRET =
  'write a token or a password as key: "value", with a space after the colon and the value in quotes';

export function namesSecret(text: string): boolean {
  return KEY.test(text);
}

/** Whether the line at `offset` gives a secret, or may go on with one from the line above. */
export function isAtSecret(text: string, offset: number): boolean {
  const end = text.indexOf('\n', offset);
  const lines = text.slice(0, end < 0 ? undefined : end).split('\n');
  const code = lines.filter((line) => !/^\s*(#|$)/.test(line));
  const [above = '', here = ''] = ['', ...code].slice(-2);
  return KEY.test(here) || (KEY.test(above) && !/^\s*[\w"']+:\s/.test(here));
}

/** `token:abc`, which YAML takes for one word, becomes `token...`. */
export function withoutSecret(text: string): string {
  return text.replace(AFTER_KEY, '$1$2...');
}
