import { isUtf8 } from 'node:buffer';
import { decodeWestern, readTextFile } from './text-file.js';

/** As `readTextFile`, and also what a Russian and a Chinese Micro/WIN write: Windows-1251 and GBK. */
export function readLadderText(path: string): string {
  return readTextFile(path, {
    legacy(lines) {
      const doubtful = lines.filter((line) => !isUtf8(line));
      for (const [encoding, looksRight] of [
        ['windows-1251', looksRussian],
        ['gbk', looksChinese],
      ] as const) {
        const decoder = new TextDecoder(encoding);
        const decode = (line: Uint8Array): string => decoder.decode(line);
        // Every line, since a short word can be valid UTF-8 by chance.
        if (looksRight(doubtful.map(decode).join('\n'))) return lines.map(decode);
      }
      return decodeWestern(lines);
    },
  });
}

const CYRILLIC_WORD = /^[А-ЯЁІЇЄ]+$|^[А-ЯЁІЇЄ]?[а-яёіїє]+$/u;
const UNSPEAKABLE =
  /^[ъыь]|[^аеёиоуыэюяіїє]{5}|^[^аеёиоуыэюяіїє]+$|[аеёиоуыэюя][ъыь]|[^аеёиоуыэюяіїє]([б-джзк-нп-т])\1$/iu;
// The everyday characters of GBK begin with the byte of one of these, which Russian has at every
// other place only in a word of capitals.
const EVERYDAY_CHINESE = /^(?![А-Я]+$)(?:[А-ЧІіїєё].)+$/u;

/**
 * Any bytes are valid Windows-1251. But Chinese comes out of it with signs and capitals in the
 * middle of its words, and Spanish with Latin letters there.
 */
function looksRussian(text: string): boolean {
  const words = text.split(/[^A-Za-z\P{ASCII}]+/u).filter((word) => /\P{ASCII}/u.test(word));
  const score = (word: string): number => {
    const letters = word.replace(/^[«№–—]|[»…°]$/gu, '');
    // A name such as ПускНасоса is two words.
    const parts = letters.split(/(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll}{2})/u);
    if (!parts.every((part) => part === '' || CYRILLIC_WORD.test(part))) return -word.length;
    const isTelling =
      letters.length > 2 && !UNSPEAKABLE.test(letters) && !EVERYDAY_CHINESE.test(word);
    return isTelling ? letters.length : 0;
  };
  return words.reduce((sum, word) => sum + score(word), 0) > 0;
}

/**
 * Being valid GBK proves nothing: the second byte may be ASCII, so "ña" is a Chinese character too.
 * But such accidents stand alone inside Latin words, where real Chinese comes in runs.
 */
function looksChinese(text: string): boolean {
  const inRuns = text.match(/\p{Script=Han}{2,}/gu)?.join('').length ?? 0;
  const accidents = text.match(/\uFFFD|[a-z]\P{ASCII}(?!\P{ASCII})/gu)?.length ?? 0;
  return inRuns > accidents;
}
