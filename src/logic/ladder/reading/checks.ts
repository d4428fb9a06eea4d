// Checks of how statements fit together: the logic stack, nesting, and outputs that are driven
// twice.
import { specOf } from '../instructions/index.js';
import { hasEno } from '../instructions/spec.js';
import { STACK_BITS } from '../stack.js';
import { lineAt, noteAt, type Position, type Problems } from './problems.js';
import { addressOf, instructionsOf, type Block, type Instruction } from '../syntax.js';

/** A statement, with as much of it as could be parsed. */
export interface Statement extends Position {
  /** Unset if the statement is not an instruction. The rest of its network is then not checked. */
  mnemonic: string | undefined;
  instruction: Instruction | undefined;
}

/** Each network must find on the logic stack what its instructions take from it. */
export function checkStack(
  networks: readonly (readonly Statement[])[],
  isSubroutine: boolean,
  problems: Problems,
): void {
  // A call and an LSCR leave the rail's power on the stack, so that a coil may come first.
  let hasRail = isSubroutine;
  for (const statements of networks) {
    checkNetwork(statements, hasRail, problems);
    for (const { mnemonic } of statements) {
      if (mnemonic === undefined || mnemonic === 'FOR' || specOf({ mnemonic }).role !== 'output') {
        hasRail = mnemonic === 'LSCR';
      }
    }
  }
}

function checkNetwork(
  statements: readonly Statement[],
  hasRail: boolean,
  problems: Problems,
): void {
  // For each value on the stack, whether an output has used it. Only then may it drop off the
  // bottom.
  let used: boolean[] = hasRail ? [true] : [];
  let hasBox = false;
  for (const statement of statements) {
    const { mnemonic } = statement;
    if (mnemonic === undefined) return;
    const spec = specOf({ mnemonic });
    const { needs, change, role } = spec;
    if (used.length < needs) {
      const counts = `${mnemonic} needs ${needs} on the stack and this network has ${used.length}`;
      problems.add(statement, `stack underflow: ${counts}. An LD or an LPS is missing before it`);
      return;
    }
    if (mnemonic === 'AENO' && !hasBox) {
      problems.add(statement, 'AENO needs a box before it in its network, such as a MOVW');
      return;
    }
    hasBox = role !== 'unconditional' && (hasBox || hasEno(spec));
    // A jump leaves power on the stack at its label.
    if (role === 'unconditional') used = mnemonic === 'LBL' ? [true] : [];
    if (change > 0) used.push(false);
    if (change < 0) used.pop();
    const isOutput = role === 'output' || role === 'unconditional';
    used.fill(isOutput, isOutput ? 0 : -1);
    if (used.length > STACK_BITS && !used.shift()) {
      const advice = 'Combine some with ALD or OLD first';
      problems.add(statement, `stack overflow: it holds ${STACK_BITS} values. ${advice}`);
      return;
    }
  }
}

/** The instruction that closes a segment or a loop, by the one that opens it. */
const CLOSERS: Readonly<Partial<Record<string, string>>> = { LSCR: 'SCRE', FOR: 'NEXT' };
const DEEPEST_LOOP = 8;

/** Pairs segments, loops and jumps with their ends, and tells each SCRT its segment. */
export function checkNesting(
  statements: readonly Statement[],
  kind: Block['kind'],
  problems: Problems,
): void {
  const open: Statement[] = [];
  const labels = new Map<string, { at: Statement; segment: Statement | undefined }>();
  const jumps: { at: Statement; label: string; segment: Statement | undefined }[] = [];

  for (const at of statements) {
    const { mnemonic = '', instruction } = at;
    const segment = open.find((one) => one.mnemonic === 'LSCR');
    const label = instruction?.operands.map(addressOf).join().replace('+', '') ?? '';
    const report = (message: string): void => problems.add(at, message);

    if (mnemonic === 'LSCR' && segment) {
      report(`the segment from line ${segment.line} is still open. Put an SCRE before this`);
      open.splice(open.indexOf(segment), 1, at);
    } else if (mnemonic in CLOSERS) {
      if (open.length - Number(segment !== undefined) >= DEEPEST_LOOP && mnemonic === 'FOR') {
        report(`loops nest too deep here: the limit is ${DEEPEST_LOOP}`);
      }
      open.push(at);
    } else if (Object.values(CLOSERS).includes(mnemonic)) {
      const opener = open.findLastIndex((one) => CLOSERS[one.mnemonic ?? ''] === mnemonic);
      if (opener < 0)
        report(`this ${mnemonic} has no ${mnemonic === 'NEXT' ? 'FOR' : 'LSCR'} before it`);
      else open.splice(opener).slice(1).forEach(reportUnclosed);
    } else if (mnemonic === 'SCRT' || mnemonic === 'CSCRE') {
      const bit = segment?.instruction?.operands[0];
      if (!segment) report(`${mnemonic} must be between an LSCR and its SCRE. Elsewhere, use S`);
      if (instruction && bit && mnemonic === 'SCRT')
        at.instruction = { ...instruction, segment: bit };
    } else if (instruction && mnemonic === 'LBL') {
      const other = labels.get(label)?.at;
      if (other) report(`LBL ${label} is also on line ${other.line}. Give each its own number`);
      else labels.set(label, { at, segment });
    } else if (instruction && mnemonic === 'JMP') {
      jumps.push({ at, label, segment });
    } else if (kind !== 'main' && /^M?END$/.test(mnemonic) && at !== statements.at(-1)) {
      report(`${mnemonic} belongs to the main block. Leave a subroutine with CRET`);
    }
  }

  open.forEach(reportUnclosed);
  for (const { at, label, segment } of jumps) {
    const target = labels.get(label);
    if (!target)
      problems.add(at, `there is no LBL ${label} in this block. Add it, or drop the jump`);
    else if (target.segment !== segment) {
      problems.add(at, 'a jump may not enter or leave an SCR segment. Use SCRT or CSCRE');
    }
  }

  function reportUnclosed(one: Statement): void {
    const { mnemonic = '' } = one;
    problems.add(one, `this ${mnemonic} has no ${CLOSERS[mnemonic] ?? ''} to end it`);
  }
}

/** Warns of a coil, a timer or a counter that is driven from two places. */
export function sharedOutputs(blocks: readonly Block[], problems: Problems): string[] {
  const firsts = new Map<string, Position & { readonly mnemonic: string }>();
  const warnings: string[] = [];
  for (const block of blocks) {
    for (const instruction of instructionsOf(block)) {
      const { mnemonic, operands, line } = instruction;
      const [own] = operands;
      // Micro/WIN itself uses the same L bits over and over.
      if (!own || !specOf(instruction).actsUnpowered || ('area' in own && own.area === 'L'))
        continue;
      const [address, at] = [addressOf(own), { file: block.file, line, mnemonic }];
      const first = firsts.get(address);
      if (!first) {
        firsts.set(address, at);
      } else if (own.kind === 'bit') {
        const clash = `the coil ${address} is also written on ${lineAt(first, at)}`;
        warnings.push(noteAt(at, `${clash}. The last to run wins`));
      } else {
        const clash = `${address} is also used by the ${first.mnemonic} on ${lineAt(first, at)}`;
        const message = `${clash}. Give each box its own number`;
        if (own.kind === 'timer' && first.mnemonic !== mnemonic) problems.add(at, message);
        else warnings.push(noteAt(at, message));
      }
    }
  }
  return warnings;
}
