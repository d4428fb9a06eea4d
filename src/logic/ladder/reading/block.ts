import type { Block, Network } from '../syntax.js';
import { checkNesting, checkStack, type Statement } from './checks.js';
import type { ListedBlock } from './listing.js';
import type { Scope } from './operands.js';
import type { Problems } from './problems.js';
import { mnemonicIn, parseStatement } from './statement.js';
import { NO_INTERRUPTS } from './unsupported.js';

/** Micro/WIN exports a protected block with a notice in place of its networks. */
const PROTECTED = /password|passwort|contraseña|mot de passe|密码|парол/i;

/** Reads a block's statements, and checks all that needs no other block. */
export function readBlock(listed: ListedBlock, scope: Scope, problems: Problems): Block {
  const { kind, number, name, file } = listed;
  const [first] = listed.networks.flatMap(({ statements }) => statements);
  const isLocked = listed.networks.some(({ title, comment }) => PROTECTED.test(title + comment));
  if (!first && isLocked) {
    const advice =
      'Unprotect it and export it again. If it is from a library, remove it and its calls';
    problems.add(
      listed,
      `this block is protected by a password, so its networks were not exported. ${advice}`,
    );
  }
  if (first && kind === 'interrupt') {
    problems.add(
      first,
      `an interrupt block would never run, as interrupts are left out. ${NO_INTERRUPTS}`,
    );
  }

  const read = listed.networks.map(({ statements }) =>
    (kind === 'interrupt' ? [] : statements).map((line): Statement => {
      const attempt = <T>(one: () => T): T | undefined => problems.attempt(line, one);
      const instruction = attempt(() => parseStatement(line, scope, attempt));
      return { file, line: line.line, mnemonic: mnemonicIn(line.code), instruction };
    }),
  );
  const all = read.flat();
  const [last, more] = read.findLast((statements) => statements.length > 0) ?? [];
  // Textbooks close a program with an END in a network of its own.
  if (last?.instruction?.mnemonic === 'END' && !more) {
    last.mnemonic = 'MEND';
    last.instruction = { ...last.instruction, mnemonic: 'MEND' };
  }
  checkStack(read, kind === 'subroutine', problems);
  checkNesting(all, kind, problems);

  const networks = listed.networks.map(({ number, title, comment }, at): Network => {
    const instructions = read[at]?.flatMap(({ instruction }) => instruction ?? []) ?? [];
    return { number, title, comment, instructions };
  });
  return { kind, number, name, file, networks };
}
