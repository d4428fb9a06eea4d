import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { MB } from '../../model/numbers.js';
import { UserError } from '../../model/errors.js';

const UTF_8 = new TextDecoder();
const WINDOWS_1252 = new TextDecoder('windows-1252');

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
};

/** The file could not be read or written at all, so there is no line to point to. */
export class FileError extends UserError {
  constructor(path: string, cause: unknown) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    super(`${path}: ${REASONS[code] ?? message}.`);
  }
}

/** Turns the lines of a file that is neither UTF-8 nor UTF-16 into text. */
type LegacyDecoder = (lines: readonly Uint8Array[]) => string[];

/** Reads a text file as any editor may have saved it. Lines end in `\n` in the result. */
export function readTextFile(path: string): string {
  return readWith(path, 1, decodeText);
}

/** Reads a file that may be large, and leaves its line endings as they are. */
export function readLargeFile(path: string, largestMb: number): string {
  return readWith(path, largestMb, (bytes) => decodeUnicode(bytes) ?? decodeLine(bytes));
}

/** Decodes UTF-8, UTF-16 in either byte order, or Windows-1252. A byte-order mark is dropped. */
export function decodeText(bytes: Uint8Array, legacy: LegacyDecoder = decodeWestern): string {
  const text = decodeUnicode(bytes) ?? legacy(linesOf(bytes)).join('\n');
  return text.replace(/\r+\n?/g, (end) => '\n'.repeat(end.endsWith('\n') ? 1 : end.length));
}

function readWith(path: string, largestMb: number, decode: (bytes: Uint8Array) => string): string {
  try {
    const text = decode(readBounded(path, largestMb));
    if (text.includes('\0')) throw new Error('this is not text. Save it as UTF-8');
    return text;
  } catch (error) {
    throw new FileError(path, error);
  }
}

function readBounded(path: string, largestMb: number): Uint8Array {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error(REASONS.EISDIR);
  if (!stats.isFile()) throw new Error('this is not an ordinary file');
  if (stats.size > largestMb * MB) {
    throw new Error(`the file has ${stats.size} bytes, and the limit is ${largestMb} MB`);
  }
  return readFileSync(path);
}

function decodeUnicode(bytes: Uint8Array): string | null {
  // With no mark, UTF-16 shows in its first character, which is Latin and so has a zero byte.
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if (bigEndian || littleEndian) {
    return new TextDecoder(bigEndian ? 'utf-16be' : 'utf-16le').decode(bytes);
  }
  return isUtf8(bytes) ? UTF_8.decode(bytes) : null;
}

function linesOf(bytes: Uint8Array): Uint8Array[] {
  const lines = Buffer.from(bytes).toString('latin1').split('\n');
  return lines.map((line) => Buffer.from(line, 'latin1'));
}

/** Decodes each line alone, since a file from two editors can mix UTF-8 and Windows-1252. */
function decodeWestern(lines: readonly Uint8Array[]): string[] {
  return lines.map(decodeLine);
}

function decodeLine(bytes: Uint8Array): string {
  // Unless it streams, Node 20 takes Windows-1252 for Latin-1 and loses the euro and curly quotes.
  return isUtf8(bytes) ? UTF_8.decode(bytes) : WINDOWS_1252.decode(bytes, { stream: true });
}

/** Resolves a path that `file` names, which is relative to it and may have Windows backslashes. */
export function pathFrom(file: string, path: string): string {
  return resolve(dirname(file), path.replaceAll('\\', '/'));
}

/** As `readTextFile`, but also reads a Russian or a Chinese Micro/WIN's Windows-1251 or GBK. */
export function readLadderText(path: string): string {
  const [, project] = PROJECTS.find(([ending]) => ending.test(path)) ?? [];
  try {
    return readWith(path, 1, (bytes) => decodeText(bytes, decodeMicroWin));
  } catch (error) {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    throw project && isFile ? new FileError(path, new Error(project)) : error;
  }
}

const EXPORT = 'choose File > Export, save the program as an .awl file, and give that here';
/** What to do with a programming tool's own project file, which no one else can read. */
const PROJECTS: readonly (readonly [ending: RegExp, advice: string])[] = [
  [/\.mwp$/i, `this is a Micro/WIN project, not a listing. Open it in STEP 7-Micro/WIN, ${EXPORT}`],
  [
    /\.smart(v3)?$/i,
    `this is a Micro/WIN SMART project, not a listing. Open it in STEP 7-Micro/WIN SMART, ${EXPORT}`,
  ],
  [
    /\.(s7p|z?ap\d+(_\d)?|lsc|lld)$/i,
    'this is a project for an S7-300, an S7-1200 or a LOGO!, and cutpress runs only S7-200 programs. Describe the machine instead: "cutpress init" lists examples',
  ],
];

function decodeMicroWin(lines: readonly Uint8Array[]): string[] {
  const notUtf8 = lines.filter((line) => !isUtf8(line));
  for (const [encoding, looksRight] of [
    ['windows-1251', looksRussian],
    ['gbk', looksChinese],
  ] as const) {
    const decoder = new TextDecoder(encoding);
    const decode = (line: Uint8Array): string => decoder.decode(line);
    // Every line gets this encoding, since a short word can be valid UTF-8 by chance.
    if (looksRight(notUtf8.map(decode).join('\n'))) return lines.map(decode);
  }
  return decodeWestern(lines);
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
