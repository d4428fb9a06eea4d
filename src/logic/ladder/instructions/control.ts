// The instructions that decide which others run. `flow.ts` finds their jump targets.
import { Abort } from '../cpu.js';
import type { Data } from '../data.js';
import { wrapped } from '../numbers.js';
import { ZERO, type Operand } from '../syntax.js';
import {
  box,
  coil,
  inSequence,
  whenOn,
  type Compile,
  type InstructionSpec,
  type InstructionSpecs,
} from './spec.js';
import { cell, constant, LABEL, SEGMENT, SUBROUTINE, value, type Slot } from './slots.js';

const idle: Compile = () => (stack) => stack;
const always: Compile = (site) => () => site.jump;

const leaveIfOn: Compile = ({ instruction: { roundCost }, jump, cpu, where }) => {
  return (stack) => {
    if (!(stack & 1)) return stack;
    if (roundCost) cpu.countIteration(roundCost, where);
    return jump;
  };
};

function unconditional(name: string, slots: readonly Slot[], compile: Compile): InstructionSpec {
  const shape = slots.length > 0 ? 'box' : 'coil';
  return { role: 'unconditional', needs: 0, change: 0, shape, caption: name, slots, compile };
}

/** Leaves the segment's bit alone on the stack. If it is off, the block runs the segment without power. */
const beginSegment: Compile = ({ operands: [bit], data }) => data.bitReader(bit);

const leaveSegment: Compile = ({ instruction: { segment = ZERO }, operands, data }) => {
  const [writeOwn, writeNext] = [data.bitWriter(segment), data.bitWriter(operands[0])];
  return whenOn(() => {
    writeOwn(0);
    writeNext(1);
  });
};

const beginLoop: Compile = ({ operands: [index, first, last], data, jump }) => {
  const [begin, isEmpty] = [data.mover(first, index), data.comparisonReader('>', index, last)];
  return (stack) => {
    if (!(stack & 1)) return jump;
    begin();
    return isEmpty() ? jump : stack;
  };
};

const endLoop: Compile = ({ instruction, partner, data, cpu, jump, where }) => {
  const [index = ZERO, , last = ZERO] = partner?.operands ?? [];
  const [read, write] = [data.numberReader(index), data.numberWriter(index)];
  const readLast = data.numberReader(last);
  return (stack) => {
    const next = read() + 1;
    write(wrapped(next, 'word'));
    if (next > readLast()) return stack | 1;
    cpu.countIteration(instruction.roundCost ?? 1, where);
    return jump;
  };
};

function copier(
  data: Data,
  from: Operand,
  to: Operand,
  isBit: boolean,
  isCertain = false,
): () => void {
  if (!isBit) return data.mover(from, to);
  const [read, write] = [data.bitReader(from), data.bitWriter(to, isCertain)];
  return () => write(read());
}

const call = box('CALL', [SUBROUTINE], (site) => {
  const { data, instruction } = site;
  const passed = (instruction.parameters ?? []).map(({ type, access, local }, at) => {
    return { access, local, isBit: type === 'bit', given: instruction.operands[at + 1] ?? ZERO };
  });
  const inward = passed
    .filter(({ access }) => access !== 'write')
    .map(({ given, local, isBit }) => copier(data, given, local, isBit, true));
  const body = site.callee();
  const outward = passed
    .filter(({ access }) => access !== 'read')
    .map(({ given, local, isBit }) => copier(data, local, given, isBit));
  return inSequence([...inward, body, ...outward]);
});

const LOOP = [cell('word', 'change', 'INDX'), value('word', 'INIT'), value('word', 'FINAL')];

export const CONTROL: InstructionSpecs = {
  LSCR: { ...unconditional('SCR', [SEGMENT], beginSegment), change: 1 },
  SCRT: coil('SCRT', [{ ...SEGMENT, access: 'write' }], leaveSegment),
  CSCRE: coil('CSCRE', [], leaveIfOn),
  SCRE: unconditional('SCRE', [], () => () => 1),

  JMP: coil('JMP', [LABEL], leaveIfOn),
  LBL: unconditional('LBL', [LABEL], idle),
  FOR: { ...coil('FOR', LOOP, beginLoop), shape: 'box', pins: ['IN'] },
  NEXT: unconditional('NEXT', [], endLoop),

  CALL: call,
  CRET: coil('RET', [], leaveIfOn),
  RET: unconditional('RET', [], always),
  END: coil('END', [], leaveIfOn),
  MEND: unconditional('END', [], always),
  STOP: coil('STOP', [], ({ where }) =>
    whenOn(() => {
      throw new Abort('stop', where);
    }),
  ),
  WDR: { ...coil('WDR', [], idle), needs: 0 },
  NOP: { ...coil('NOP', [constant('a number', 0, 255, '')], idle), needs: 0 },
};
