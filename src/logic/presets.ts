import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import { addressOf, rewritten, type Instruction, type Ladder } from './ladder/syntax.js';
import { timeBaseMs } from './ladder/address.js';

/** The configured times that the shipped ladder cannot count, each with its timer's time base. */
export function uncountable(machine: Machine, timersMs: Program['timersMs']): Map<string, number> {
  const entries = Object.entries(machine.ladder.presets).map(
    ([timer, key]) => [key, timeBaseMs(Number(timer.slice(1)))] as const,
  );
  return new Map(entries.filter(([key, baseMs]) => (timersMs[key] ?? 0) % baseMs !== 0));
}

/** Rounds up, so that no timer is early. */
export function withPresets(
  ladder: Ladder,
  machine: Machine,
  timersMs: Program['timersMs'],
): Ladder {
  const patched = (instruction: Instruction): Instruction => {
    const [timer] = instruction.operands;
    if (instruction.mnemonic !== 'TON' || timer?.kind !== 'timer') return instruction;
    const presetMs = timersMs[machine.ladder.presets[addressOf(timer)] ?? ''];
    if (presetMs === undefined) return instruction;
    const value = Math.ceil(presetMs / timeBaseMs(timer.number));
    return { ...instruction, operands: [timer, { kind: 'constant', value }] };
  };
  return rewritten(ladder, patched);
}
