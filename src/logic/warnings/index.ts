// What a program that loads may still get wrong, because of what is around it.
import { jobWordAt, RUNTIME_BITS } from '../../model/ladder-spec.js';
import type { Machine } from '../../model/machine.js';
import { fromTo } from '../../model/numbers.js';
import type { Program } from '../../model/program.js';
import { operandsAt } from '../ladder/address.js';
import { isWrittenIn, touches, writtenBy } from '../ladder/footprint.js';
import { noteAt, type Position } from '../ladder/reading/problems.js';
import { addressOf, instructionsOf, type Ladder, type Operand } from '../ladder/syntax.js';
import { ladderOf } from '../ladder-logic.js';
import { addressesIn, feedsOf, V_BYTE } from '../ports.js';
import type { Check, Note } from './note.js';
import { unsetValues } from './unset.js';
import { unwired } from './unwired.js';

/** With no machine to go by, those that the built-in ones have. */
const USUAL_ADDRESSES = [
  ...Object.values(RUNTIME_BITS),
  ...Object.values(V_BYTE).map((byte) => `VW${byte}`),
  ...fromTo(0, 3).map(jobWordAt),
];

/** The program's ladder, with every warning about it in place of only the reader's. */
export function checkedLadder(machine: Machine, program: Program): Ladder {
  const ladder = ladderOf(machine, program);
  return { ...ladder, warnings: ladderWarnings(ladder, machine) };
}

/** Those of a user's own ladder. */
export function ownLadderWarnings(machine: Machine, program: Program): string[] {
  if (program.ladder?.isShipped !== false) return [];
  return [...checkedLadder(machine, program).warnings];
}

/** All the warnings about a program. Only with its `machine` are those of I/O among them. */
export function ladderWarnings(ladder: Ladder, machine?: Machine): string[] {
  const fed = machine ? addressesIn(feedsOf(machine)) : USUAL_ADDRESSES;
  const isOfRuntime = touches(operandsAt(fed.filter((address) => !address.startsWith('I'))));
  const isWritten = isWrittenIn(ladder);
  const taken = (written: readonly Operand[]): Note[] =>
    written.filter(isOfRuntime).slice(0, 1).map(noteOnTaken);
  const checks: Check[] = [
    unsetValues(ladder, (operand) => isWritten(operand) || isOfRuntime(operand)),
    (instruction) => taken(writtenBy(instruction)),
    ...(machine ? [unwired(machine, isWritten)] : []),
  ];

  const warnings = new Map<string, string>();
  const say = (at: Position, notes: readonly Note[]): void => {
    for (const [address, message] of notes) {
      if (!warnings.has(address)) warnings.set(address, noteAt(at, message));
    }
  };
  for (const block of ladder.blocks) {
    for (const instruction of instructionsOf(block)) {
      const notes = checks.flatMap((check) => check(instruction));
      say({ file: block.file, line: instruction.line }, notes);
    }
  }
  for (const given of ladder.data) say(given, taken([given.operand]));
  return [...ladder.warnings, ...warnings.values()];
}

function noteOnTaken(operand: Operand): Note {
  const address = addressOf(operand);
  const what = `this program writes ${address}, which the runtime would otherwise feed`;
  return [address, `${what}. It keeps it as its own memory, and the runtime still stops it`];
}
