import type { Read } from '../memory.js';
import { realOf } from '../numbers.js';
import { plainly, push, type BitLogic, type Compute, type Step } from '../steps.js';
import { COMPARISONS } from '../syntax.js';
import { bitStep, type Row, type Rows } from './spec.js';
import { CONTACT, value, type NumberType } from './slots.js';

type Join = 'load' | 'and' | 'or';

type Joining = Required<Pick<BitLogic, 'stack'>>;

/** For a contact that is normally open, and for one that is normally closed. */
const JOINS: Readonly<Record<Join, readonly [Joining, Joining]>> = {
  load: [{ stack: push }, { stack: (stack, bit) => push(stack, bit ^ 1) }],
  and: [{ stack: (stack, bit) => stack & (bit | ~1) }, { stack: (stack, bit) => stack & ~bit }],
  or: [{ stack: (stack, bit) => stack | bit }, { stack: (stack, bit) => stack | (bit ^ 1) }],
};

/** The bit is what the top was in the last scan. For a fall, the opposite. */
export const RISING: BitLogic = { stack: (stack, bit) => stack & ~bit, bit: (stack) => stack & 1 };
const FALLING: BitLogic = { stack: (stack, bit) => (stack ^ 1) & ~bit, bit: (stack) => ~stack & 1 };

/** A contact that cannot change the result is not read, so the prover need not branch on it. */
function joined(role: Join, logic: Joining, read: Read): Step {
  const settled = { load: null, and: 0, or: 1 }[role];
  return (stack) => ((stack & 1) === settled ? stack : logic.stack(stack, read()));
}

function contact(role: Join, mark: string): Row {
  const isNegated = mark.startsWith('/');
  const logic = JOINS[role][isNegated ? 1 : 0];
  return {
    ...(role === 'load' ? { needs: 0, change: 1 } : { needs: 1, change: 0 }),
    ...{ role, shape: 'contact', mark, slots: [CONTACT], isNegated },
    compile({ operands: [bit], data }) {
      const [read, place] = [data.bitReader(bit), data.plainPlace(bit)];
      return place === null ? joined(role, logic, read) : bitStep(logic, data, place);
    },
  };
}

function compare(role: Join, type: NumberType): Row {
  const [logic] = JOINS[role];
  const decode = type === 'real' ? realOf : (held: number): number => held;
  const computes = new Map(
    Object.entries(COMPARISONS).map(([sign, holds]): [string, Compute] => [
      sign,
      (left, right) => (holds(decode(left), decode(right)) ? 1 : 0),
    ]),
  );
  const compile: Row['compile'] = ({
    instruction: { comparison = '=' },
    operands: [left, right],
    data,
  }) => {
    const compute = computes.get(comparison) ?? (() => 0);
    const exactly =
      (readLeft: Read, readRight: Read): Read =>
      () =>
        compute(readLeft(), readRight());
    const read =
      type === 'real'
        ? exactly(data.numberReader(left), data.numberReader(right))
        : data.comparer(comparison, left, right);
    const numbers = data.plainNumbers(left, right);
    return plainly(
      joined(role, logic, read),
      numbers && { kind: 'comparison', logic, compute, numbers },
    );
  };
  const mark = { byte: 'B', word: 'I', dword: 'D', real: 'R' }[type];
  return {
    ...contact(role, mark),
    compares: true,
    slots: [value(type, ''), value(type, '')],
    compile,
  };
}

function filter(mark: string, logic: BitLogic): Row {
  const compile: Row['compile'] = ({ data }) => bitStep(logic, data);
  return { role: 'filter', needs: 1, change: 0, shape: 'contact', mark, slots: [], compile };
}

function edge(mark: string, logic: BitLogic): Row {
  const compile: Row['compile'] = ({ data }) => bitStep(logic, data, data.edgeMemory());
  return { ...filter(mark, logic), compile, actsUnpowered: true };
}

function shuffle(needs: number, change: Row['change'], stack: Step): Row {
  return { ...filter('', { stack }), role: 'stack', needs, change };
}

/** An immediate contact reads the same inputs as a plain one: they have been filtered. */
export const CONTACTS: Rows = {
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

  NOT: filter('NOT', { stack: (stack) => stack ^ 1 }),
  EU: edge('P', RISING),
  ED: edge('N', FALLING),
  AENO: { ...filter('ENO', JOINS.and[0]), german: 'UENO' },

  ALD: { ...shuffle(2, -1, (stack) => (stack >> 1) & (stack | ~1)), german: 'ULD' },
  OLD: shuffle(2, -1, (stack) => (stack >> 1) | (stack & 1)),
  LPS: shuffle(1, 1, (stack) => push(stack, stack & 1)),
  LRD: shuffle(2, 0, (stack) => (stack & ~1) | ((stack >> 1) & 1)),
  LPP: shuffle(2, -1, (stack) => stack >> 1),
};
