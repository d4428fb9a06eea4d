import { parseAddress, rangeMissed } from '../address.js';
import type { Slot } from '../instructions/slots.js';
import { BYTES, sizeOf } from '../numbers.js';
import { spellingOf, type Operand, type Variable } from '../syntax.js';
import { constantFor, parseLiteral } from './constants.js';
import { isEnglishAddress, nameKey, unquoted, type Names } from './names.js';
import { quoted, Refusal } from './problems.js';
import { unsupported } from './unsupported.js';

export interface Callee {
  readonly number: number;
  readonly variables: readonly Variable[];
}

/** What the names in one block can stand for. */
export interface Scope {
  readonly names: Names;
  /** The subroutines, by `nameKey` and by number. */
  readonly callees: ReadonlyMap<string | number, Callee>;
  /** The block's own variables, by `nameKey`. */
  readonly variables: ReadonlyMap<string, Variable>;
  /** The subroutine's number. Unset in the main block. */
  readonly subroutine: number | undefined;
}

export function parseOperand(written: string, slot: Slot, scope: Scope): Operand {
  const text = unquoted(written);
  const meaning = meaningIn(scope, text);
  const shown = (): string =>
    meaning === text ? quoted(text) : `${quoted(text)}, which is ${quoted(meaning)},`;
  const literal = parseLiteral(meaning);
  const address = parseAddress(meaning);
  const range = address && rangeMissed(address);
  const missing = (range ?? !(address ?? literal)) && unsupported('operands', meaning);
  if (missing) throw new Refusal(missing);
  if (!address && !literal && meaning === text && /^[\p{L}_][^.]*$/u.test(text)) {
    const advice = `Add the symbol table that has it, or write ${slot.wanted}`;
    throw new Refusal(`${quoted(text)} is not an address or a known name. ${advice}`);
  }

  const operand = literal ? constantFor(literal, slot) : address && fitted(address, slot, scope);
  if (!operand) throw new Refusal(`${shown()} cannot be used here: expected ${slot.wanted}`);
  if (range) throw new Refusal(`there is no address ${quoted(meaning)}: ${range}`);
  if (slot.access !== 'read' && 'area' in operand && operand.area === 'SM') {
    throw new Refusal(`${shown()} can only be read: expected ${slot.wanted}`);
  }
  return operand;
}

/** A block's own variable comes before a symbol of the same name. */
function meaningIn({ names, variables }: Scope, text: string): string {
  const isLocal = text.startsWith('#');
  const [name = '', address] = text.slice(Number(isLocal)).split(':');
  const variable = variables.get(nameKey(name));
  if (variable && (isLocal || !isEnglishAddress(name))) return spellingOf(variable.local);
  if (!isLocal) return names.meaningOf(text);
  if (address) return address;
  throw new Refusal(
    `this block has no variable ${quoted(name)}. Declare it between TITLE and BEGIN`,
  );
}

function fitted(
  address: Operand,
  { kinds, area, type }: Slot,
  { subroutine }: Scope,
): Operand | undefined {
  if (!('area' in address)) return kinds.includes(address.kind) ? address : undefined;
  if (address.area === 'AC' && type !== 'bit' && kinds.length > 0) {
    // A byte or a word of an accumulator is its low end.
    const kind = sizeOf(type);
    return { kind, area: 'AC', byte: address.byte + BYTES.dword - BYTES[kind] };
  }
  if (!kinds.includes(address.kind) || (area && address.area !== area)) return undefined;
  return address.area === 'L' && subroutine !== undefined ? { ...address, subroutine } : address;
}
