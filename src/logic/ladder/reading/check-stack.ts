import { rowOf } from '../instructions/index.js';
import { hasEno } from '../instructions/spec.js';
import { STACK_BITS } from '../steps.js';
import type { Position, Problems } from './problems.js';

interface Statement extends Position {
  /** Unset if it is no instruction. The rest of its network is then not checked. */
  readonly mnemonic: string | undefined;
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
      if (mnemonic === undefined || mnemonic === 'FOR' || rowOf({ mnemonic }).role !== 'output') {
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
  // For each value, whether an output has come since. Only then may it drop off the bottom.
  let used: boolean[] = hasRail ? [true] : [];
  let hasBox = false;
  for (const statement of statements) {
    const { mnemonic } = statement;
    if (mnemonic === undefined) return;
    const row = rowOf({ mnemonic });
    const { needs, change, role } = row;
    if (used.length < needs) {
      const counts = `${mnemonic} needs ${needs} on the stack and this network has ${used.length}`;
      problems.add(statement, `stack underflow: ${counts}. An LD or an LPS is missing before it`);
      return;
    }
    if (mnemonic === 'AENO' && !hasBox) {
      problems.add(statement, 'AENO needs a box before it in its network, such as a MOVW');
      return;
    }
    hasBox = role !== 'mark' && (hasBox || hasEno(row));
    // A jump leaves power on the stack at its label.
    if (role === 'mark') used = mnemonic === 'LBL' ? [true] : [];
    if (change > 0) used.push(false);
    if (change < 0) used.pop();
    const isOutput = role === 'output' || role === 'mark';
    used.fill(isOutput, isOutput ? 0 : -1);
    if (used.length > STACK_BITS && !used.shift()) {
      const advice = 'Combine some with ALD or OLD first';
      problems.add(statement, `stack overflow: it holds ${STACK_BITS} values. ${advice}`);
      return;
    }
  }
}
