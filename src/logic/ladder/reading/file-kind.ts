import type { SourceFile } from '../../../model/program.js';
import { codeIn, DATA_LINE, isListed, linesOf } from './listing.js';

/** Enough to tell by. */
const LINES_LOOKED_AT = 5000;
const HEADER =
  /^(?:(?:ORGANIZATION|PROGRAM|SUBROUTINE|INTERRUPT|DATA)_BLOCK|NET(?:WORK|ZWERK) ?\d)/i;

/** A file is told by what most of its lines are, unless its extension says that it is a table. */
export function kindOf(source: SourceFile, isAlone: boolean): 'listing' | 'data' | 'symbols' {
  if (/\.(?:csv|tsv)$/i.test(source.file)) return 'symbols';
  const codes = linesOf(source).slice(0, LINES_LOOKED_AT).map(codeIn).filter(Boolean);
  const isMostly = (test: (code: string) => boolean): boolean =>
    2 * codes.filter(test).length > codes.length;
  if (codes.some((code) => HEADER.test(code)) || isMostly(isListed)) return 'listing';
  if (isMostly(isData)) return 'data';
  return isAlone || codes.length === 0 || /\.awl$/i.test(source.file) ? 'listing' : 'symbols';
}

/** An address or a name and then numbers, or numbers alone. */
function isData(code: string): boolean {
  const [first = '', ...rest] = code.split(/[ ,;]+/).filter(Boolean);
  const isNumber = (word: string): boolean => /^[-+.\d][-+.\d#_A-F]*$/i.test(word);
  return DATA_LINE.test(code) || (rest.length > 0 ? rest.every(isNumber) : isNumber(first));
}
