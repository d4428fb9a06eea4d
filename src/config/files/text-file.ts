import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { MB } from '../../model/units.js';
import { UserError } from '../../model/user-error.js';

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

/** A text file as any editor may have saved it, with `\n` at the end of its lines. */
export function readTextFile(path: string, { legacy = decodeWestern } = {}): string {
  return readWith(path, 1, (bytes) => decodeText(bytes, legacy));
}

/** For a file that may be large, and whose lines mean nothing. */
export function readLargeFile(path: string, largestMb: number): string {
  return readWith(path, largestMb, (bytes) => decodeUnicode(bytes) ?? decodeLine(bytes));
}

/** UTF-8, UTF-16 in either byte order, or Windows-1252. A byte-order mark is dropped. */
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

/** Line by line, since a file that went through two editors can hold UTF-8 and Windows-1252. */
export function decodeWestern(lines: readonly Uint8Array[]): string[] {
  return lines.map(decodeLine);
}

function decodeLine(bytes: Uint8Array): string {
  // Unless it streams, Node 20 takes Windows-1252 for Latin-1 and loses the euro and curly quotes.
  return isUtf8(bytes) ? UTF_8.decode(bytes) : WINDOWS_1252.decode(bytes, { stream: true });
}

/** A path that `file` names, which is relative to it and may have been written on Windows. */
export function pathFrom(file: string, path: string): string {
  return resolve(dirname(file), path.replaceAll('\\', '/'));
}
