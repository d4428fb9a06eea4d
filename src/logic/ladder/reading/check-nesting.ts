import { addressOf, type Block, type Instruction } from '../syntax.js';
import type { Position, Problems } from './problems.js';

/** The instruction that closes what each of these opens. */
const CLOSERS: Readonly<Partial<Record<string, string>>> = { LSCR: 'SCRE', FOR: 'NEXT' };
const DEEPEST_LOOP = 8;

/** A statement, and what could be made of it. */
export interface Read extends Position {
  mnemonic: string | undefined;
  instruction: Instruction | undefined;
}

/** Pairs segments, loops and jumps with their ends, and tells each SCRT its segment. */
export function checkNesting(
  statements: readonly Read[],
  kind: Block['kind'],
  problems: Problems,
): void {
  const open: Read[] = [];
  const labels = new Map<string, { at: Read; segment: Read | undefined }>();
  const jumps: { at: Read; label: string; segment: Read | undefined }[] = [];

  for (const at of statements) {
    const { mnemonic = '', instruction } = at;
    const segment = open.find((one) => one.mnemonic === 'LSCR');
    const label = instruction?.operands.map(addressOf).join().replace('+', '') ?? '';
    const complain = (message: string): void => problems.add(at, message);

    if (mnemonic === 'LSCR' && segment) {
      complain(`the segment from line ${segment.line} is still open. Put an SCRE before this`);
      open.splice(open.indexOf(segment), 1, at);
    } else if (mnemonic in CLOSERS) {
      if (open.length - Number(segment !== undefined) >= DEEPEST_LOOP && mnemonic === 'FOR') {
        complain(`loops nest too deep here: the limit is ${DEEPEST_LOOP}`);
      }
      open.push(at);
    } else if (Object.values(CLOSERS).includes(mnemonic)) {
      const opener = open.findLastIndex((one) => CLOSERS[one.mnemonic ?? ''] === mnemonic);
      if (opener < 0)
        complain(`this ${mnemonic} has no ${mnemonic === 'NEXT' ? 'FOR' : 'LSCR'} before it`);
      else open.splice(opener).slice(1).forEach(complainOfUnclosed);
    } else if (mnemonic === 'SCRT' || mnemonic === 'CSCRE') {
      const bit = segment?.instruction?.operands[0];
      if (!segment) complain(`${mnemonic} must be between an LSCR and its SCRE. Elsewhere, use S`);
      if (instruction && bit && mnemonic === 'SCRT')
        at.instruction = { ...instruction, segment: bit };
    } else if (instruction && mnemonic === 'LBL') {
      const other = labels.get(label)?.at;
      if (other) complain(`LBL ${label} is also on line ${other.line}. Give each its own number`);
      else labels.set(label, { at, segment });
    } else if (instruction && mnemonic === 'JMP') {
      jumps.push({ at, label, segment });
    } else if (kind !== 'main' && /^M?END$/.test(mnemonic) && at !== statements.at(-1)) {
      complain(`${mnemonic} belongs to the main block. Leave a subroutine with CRET`);
    }
  }

  open.forEach(complainOfUnclosed);
  for (const { at, label, segment } of jumps) {
    const target = labels.get(label);
    if (!target)
      problems.add(at, `there is no LBL ${label} in this block. Add it, or drop the jump`);
    else if (target.segment !== segment) {
      problems.add(at, 'a jump may not enter or leave an SCR segment. Use SCRT or CSCRE');
    }
  }

  function complainOfUnclosed(one: Read): void {
    const { mnemonic = '' } = one;
    problems.add(one, `this ${mnemonic} has no ${CLOSERS[mnemonic] ?? ''} to end it`);
  }
}
