import { AREA_BYTES, offsetBy, parseAddress, rangeMissed, TRIM_POTS } from '../address.js';
import { pattern } from '../instructions/slots.js';
import { placesOf, type Place } from '../memory.js';
import { BYTES } from '../numbers.js';
import {
  addressOf,
  type Bit,
  type Cell,
  type Constant,
  type InitialValue,
  type Size,
} from '../syntax.js';
import { constantFor, parseLiteral, type Literal } from './constants.js';
import type { Line } from './listing.js';
import type { Names } from './names.js';
import { lineAt, quoted, Refusal, type Problems } from './problems.js';

/** Text in quotes, a comment, or anything up to the next separator. */
const TOKEN = /'[^']*'|"[^"]*"|\/\/.*|(?:[^\s,;'"/:=]|\/(?!\/))+|['"]/g;

/** Where the next value goes. With no size, as after `V100`, each takes the smallest that fits. */
interface Cursor {
  readonly at: Bit | Cell;
  readonly isSized: boolean;
}

/** Reads lines such as `VW100 50, 60`. A line with no address continues from the line before. */
export function readDataBlock(
  lines: readonly Line[],
  names: Names,
  problems: Problems,
): InitialValue[] {
  const values: InitialValue[] = [];
  const givers = new Map<Place, InitialValue>();
  let cursor: Cursor | undefined;

  const readLine = (line: Line): void => {
    const all = line.code.replaceAll('\x1a', '').match(TOKEN) ?? [];
    const tokens = all.filter((token) => !token.startsWith('//'));
    const [first = ''] = tokens;
    const own = cursorAt(first, names);
    const before = cursor;
    cursor = undefined;
    let next = own ?? before;
    if (!next) {
      const expected = 'expected an address in V and its value, such as VW100 50';
      throw new Refusal(`${quoted(first)} cannot begin this line of the data block: ${expected}`);
    }
    for (const token of tokens.slice(own ? 1 : 0)) {
      for (const [size, value] of valuesOf(token, next, names)) {
        const operand: Bit | Cell =
          size === 'bit' ? next.at : { kind: size, area: next.at.area, byte: next.at.byte };
        add({ operand, value, file: line.file, line: line.line });
        const after = offsetBy(operand, 1) as Bit | Cell;
        next = { ...next, at: size === 'bit' ? after : { ...next.at, byte: after.byte } };
      }
    }
    cursor = next;
  };

  const add = (given: InitialValue): void => {
    const [address, range] = [addressOf(given.operand), rangeMissed(given.operand)];
    if (range) throw new Refusal(`there is no address ${address}: ${range}`);
    for (const place of placesOf(given.operand)) {
      const other = givers.get(place);
      if (
        other &&
        (addressOf(other.operand) !== address || other.value.value !== given.value.value)
      ) {
        const clash = `${address} overlaps ${addressOf(other.operand)} on ${lineAt(other, given)}`;
        throw new Refusal(`${clash}. Keep one of the two values`);
      }
      givers.set(place, given);
    }
    values.push(given);
  };

  for (const [at, line] of lines.entries()) {
    if (line.file !== lines[at - 1]?.file) cursor = undefined;
    problems.attempt(line, () => readLine(line));
  }
  return values;
}

function cursorAt(token: string, names: Names): Cursor | undefined {
  const meaning = token.startsWith("'") ? token : names.meaningOf(token);
  const isSized = !/^V\d+$/i.test(meaning);
  const at = parseAddress(isSized ? meaning : `VB${meaning.slice(1)}`);
  if (!at) return undefined;
  const isPot = at.kind === 'byte' && at.area === 'SM' && TRIM_POTS.includes(at.byte);
  if ('area' in at && (at.area === 'V' || isPot)) return { at, isSized };
  throw new Refusal(
    `a data block gives values only to V. Set ${addressOf(at)} in a network, on SM0.1`,
  );
}

function valuesOf(
  token: string,
  { at, isSized }: Cursor,
  names: Names,
): [Size | 'bit', Constant][] {
  const [, quote, letters] = /^(['"])(.*)\1$/.exec(token) ?? [];
  if (letters !== undefined && at.kind !== 'bit') {
    // The file's code page is not known here, so a letter beyond one byte becomes "??", of the same
    // size.
    const codes = Array.from(
      letters.slice(0, AREA_BYTES.V + 1),
      (letter) => letter.codePointAt(0) ?? 0,
    ).flatMap((code) => (code > 255 ? [0x3f, 0x3f] : [code]));
    const bytes = quote === '"' ? [codes.length, ...codes] : codes;
    return bytes.map((code) => ['byte', whole(code & 0xff)]);
  }
  const literal = parseLiteral(names.meaningOf(token));
  if (at.kind === 'bit') {
    if (literal?.value === 0 || literal?.value === 1) return [['bit', whole(literal.value)]];
    throw new Refusal(`${quoted(token)} cannot be the value of ${addressOf(at)}: expected 0 or 1`);
  }
  const sizes = isSized ? [at.kind] : (Object.keys(BYTES) as Size[]);
  for (const size of sizes) {
    const constant = literal && constantFor(literal, pattern(typeOf(literal, size)));
    if (constant) return [[size, constant]];
  }
  const expected = { byte: '0 to 255', word: '-32768 to 65535', dword: 'a whole number or a real' };
  const wanted = expected[sizes.at(-1) ?? 'dword'];
  throw new Refusal(`${quoted(token)} cannot be the value of ${addressOf(at)}: expected ${wanted}`);
}

function typeOf({ kind }: Literal, size: Size): Size | 'real' {
  return kind === 'real' && size === 'dword' ? 'real' : size;
}

const whole = (value: number): Constant => ({ kind: 'constant', value });
