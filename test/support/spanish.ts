import { expect } from 'vitest';

/** Spelled the same in both languages. */
const SHARED = `a no error ms s pin bus bytes chip chips cable
  modbus tcp crc gpio mqtt json node raspberry pi cutpress onoff npm dialout`.split(/\s+/);
/** Quoted keys and commands, bracketed codes, paths, addresses and bytes in hex. */
const IDENTIFIERS = /"[^"]*"|\[[A-Z_]+]|\S*[/\\]\S+|\S*\d\S*|\b[A-F]{2}\b/g;

const wordsIn = (sentence): string[] => sentence.toLowerCase().match(/\p{L}+/gu) ?? [];

/** English left in a message shows as a word that its Spanish has in common with its English. */
export function expectSpanish({ en, es }, words, names: string[] = []) {
  // A temporary folder's random letters could spell anything.
  const english = new Set([...wordsIn(en.replace(/\S*\/\S+/g, ' ')), 'undefined', 'object']);
  const left = wordsIn(es.replace(IDENTIFIERS, ' ')).filter(
    (word) => english.has(word) && !SHARED.includes(word) && !names.includes(word),
  );
  expect(left, es).toEqual([]);
  expect(es).toContain(words);
}

/** A station's warning in both languages, or undefined. */
export function warningOf(proxy, code) {
  const [en, es] = ['en', 'es'].map(
    (language) =>
      proxy.status(language, proxy.snapshot).warnings.find((one) => one.code === code)?.message,
  );
  return en && { en, es };
}
