import { AREA_BYTES } from '../address.js';
import { BYTES, sizeOf } from '../numbers.js';
import type { Access, Type, Variable } from '../syntax.js';
import { nameKey, unquoted } from './names.js';
import { quoted, Refusal, type Position, type Problems } from './problems.js';

/** The sections of a variable table, in the order of L memory and of a call's parameters. */
export const SECTIONS: ReadonlyMap<string, Access | null> = new Map([
  ['VAR_INPUT', 'read'],
  ['VAR_IN_OUT', 'change'],
  ['VAR_OUTPUT', 'write'],
  ['VAR', null],
  ['VAR_TEMP', null],
]);

const TYPES: ReadonlyMap<string, Type> = new Map([
  ['BOOL', 'bit'],
  ['BYTE', 'byte'],
  ['WORD', 'word'],
  ['INT', 'word'],
  ['DWORD', 'dword'],
  ['DINT', 'dword'],
  ['REAL', 'real'],
]);
const MOST_PARAMETERS = 16;

/** A line such as `Speed:INT;`, and the section that it is in. */
export interface Declaration extends Position {
  readonly section: string;
  readonly code: string;
}

/** Gives each variable its place, from L0.0 on. Neighbouring BOOLs share a byte. */
export function variablesOf(
  declarations: readonly Declaration[],
  subroutine: number | undefined,
  problems: Problems,
): Variable[] {
  const variables: Variable[] = [];
  let bits = 0;
  const place = ({ code, section }: Declaration): void => {
    const colon = code.lastIndexOf(':');
    const name = unquoted(code.slice(0, colon).trim());
    const typeName = code
      .slice(colon + 1)
      .replace(';', '')
      .trim();
    const type = TYPES.get(typeName.toUpperCase());
    const access = SECTIONS.get(section) ?? null;
    if (!type) {
      throw new Refusal(
        `the type ${quoted(typeName)} is not supported. Use ${[...TYPES.keys()].join(', ')}`,
      );
    }
    if (name && variables.some((other) => nameKey(other.name) === nameKey(name))) {
      throw new Refusal(`this block already has a variable ${quoted(name)}. Rename one`);
    }
    if (access && variables.length === MOST_PARAMETERS) {
      throw new Refusal(
        `a subroutine has at most ${MOST_PARAMETERS} parameters. Pass the rest in V`,
      );
    }
    const first = type === 'bit' ? bits : 8 * Math.ceil(bits / 8);
    const end = first + (type === 'bit' ? 1 : 8 * BYTES[sizeOf(type)]);
    if (end > 8 * AREA_BYTES.L) {
      throw new Refusal(`a block's variables must fit in ${AREA_BYTES.L} bytes. Move some to V`);
    }
    const at = {
      area: 'L',
      byte: first >> 3,
      ...(subroutine !== undefined && { subroutine }),
    } as const;
    const local: Variable['local'] =
      type === 'bit' ? { kind: 'bit', ...at, bit: first & 7 } : { kind: sizeOf(type), ...at };
    variables.push({ name, type, access, local });
    bits = end;
  };
  for (const section of SECTIONS.keys()) {
    for (const one of declarations.filter((declaration) => declaration.section === section)) {
      problems.attempt(one, () => place(one));
    }
  }
  return variables;
}
