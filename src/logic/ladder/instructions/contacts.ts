import type { Data } from '../data.js';
import { ENO, type Read } from '../memory.js';
import { realOf } from '../numbers.js';
import { push, type Execute } from '../stack.js';
import { COMPARISONS } from '../syntax.js';
import type { Compile, InstructionSpec, InstructionSpecs } from './spec.js';
import { CONTACT, value, type NumberType } from './slots.js';

type Join = 'load' | 'and' | 'or';

/** A contact that cannot change the result is not read, so the prover need not branch on it. */
function joined(role: Join, read: Read, isNegated = false): Execute {
  const openLevel = isNegated ? 1 : 0;
  switch (role) {
    case 'load':
      return (stack) => push(stack, read() ^ openLevel);
    case 'and':
      return (stack) => (stack & 1 && read() === openLevel ? stack & ~1 : stack);
    case 'or':
      return (stack) => (stack & 1 || read() === openLevel ? stack : stack | 1);
  }
}

function contact(role: Join, caption: string): InstructionSpec {
  const isNegated = caption.startsWith('/');
  return {
    ...(role === 'load' ? { needs: 0, change: 1 } : { needs: 1, change: 0 }),
    ...{ role, shape: 'contact', caption, slots: [CONTACT], isNegated },
    compile: ({ operands: [bit], data }) => joined(role, data.bitReader(bit), isNegated),
  };
}

function compare(role: Join, type: NumberType): InstructionSpec {
  const compile: Compile = ({ instruction, operands: [left, right], data }) => {
    const { comparison = '=' } = instruction;
    if (type !== 'real') return joined(role, data.comparisonReader(comparison, left, right));
    const [readLeft, readRight] = [data.numberReader(left), data.numberReader(right)];
    const holds = COMPARISONS[comparison];
    return joined(role, () => (holds(realOf(readLeft()), realOf(readRight())) ? 1 : 0));
  };
  const caption = { byte: 'B', word: 'I', dword: 'D', real: 'R' }[type];
  const side = value(type, '');
  return { ...contact(role, caption), compares: true, slots: [side, side], compile };
}

function filter(caption: string, compile: Compile): InstructionSpec {
  return { role: 'filter', needs: 1, change: 0, shape: 'contact', caption, slots: [], compile };
}

/** Leaves the top of the stack on only if it was off the last time that this ran. */
export function risingEdge(data: Data): Execute {
  const { read, write } = data.edgeMemory();
  return (stack) => {
    const wasOn = read();
    write(stack & 1);
    return stack & ~wasOn;
  };
}

function fallingEdge(data: Data): Execute {
  const rising = risingEdge(data);
  return (stack) => rising(stack ^ 1);
}

function edge(caption: string, detector: (data: Data) => Execute): InstructionSpec {
  return { ...filter(caption, ({ data }) => detector(data)), actsUnpowered: true };
}

function shuffle(
  needs: number,
  change: InstructionSpec['change'],
  execute: Execute,
): InstructionSpec {
  return { ...filter('', () => execute), role: 'stack', needs, change };
}

/** An immediate contact reads the same filtered inputs as a plain one. */
export const CONTACTS: InstructionSpecs = {
  LD: contact('load', ''),
  LDN: contact('load', '/'),
  LDI: contact('load', 'I'),
  LDNI: contact('load', '/I'),
  A: { ...contact('and', ''), german: 'U' },
  AN: { ...contact('and', '/'), german: 'UN' },
  AI: { ...contact('and', 'I'), german: 'UI' },
  ANI: { ...contact('and', '/I'), german: 'UNI' },
  O: contact('or', ''),
  ON: contact('or', '/'),
  OI: contact('or', 'I'),
  ONI: contact('or', '/I'),

  LDB: compare('load', 'byte'),
  LDW: compare('load', 'word'),
  LDD: compare('load', 'dword'),
  LDR: compare('load', 'real'),
  AB: { ...compare('and', 'byte'), german: 'UB' },
  AW: { ...compare('and', 'word'), german: 'UW' },
  AD: { ...compare('and', 'dword'), german: 'UD' },
  AR: { ...compare('and', 'real'), german: 'UR' },
  OB: compare('or', 'byte'),
  OW: compare('or', 'word'),
  OD: compare('or', 'dword'),
  OR: compare('or', 'real'),

  NOT: filter('NOT', () => (stack) => stack ^ 1),
  EU: edge('P', risingEdge),
  ED: edge('N', fallingEdge),
  AENO: {
    ...filter('ENO', ({ data }) => joined('and', data.memory.bitReader(ENO))),
    german: 'UENO',
  },

  ALD: { ...shuffle(2, -1, (stack) => (stack >> 1) & (stack | ~1)), german: 'ULD' },
  OLD: shuffle(2, -1, (stack) => (stack >> 1) | (stack & 1)),
  LPS: shuffle(1, 1, (stack) => push(stack, stack & 1)),
  LRD: shuffle(2, 0, (stack) => (stack & ~1) | ((stack >> 1) & 1)),
  LPP: shuffle(2, -1, (stack) => stack >> 1),
};
