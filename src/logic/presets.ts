// Gives the shipped ladder's timers the presets that the configuration sets.
import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import { addressOf, rewritten, type Instruction, type Ladder } from './ladder/syntax.js';
import { timeBaseMs } from './ladder/address.js';

/** The configured times that are not a multiple of their timer's time base, each with that base. */
export function uncountable(machine: Machine, timersMs: Program['timersMs']): Map<string, number> {
  const entries = Object.entries(machine.ladder.presets).map(
    ([timer, key]) => [key, timeBaseMs(Number(timer.slice(1)))] as const,
  );
  return new Map(entries.filter(([key, baseMs]) => (timersMs[key] ?? 0) % baseMs !== 0));
}

/** Each preset is rounded up to its time base, so that no timer is early. */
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
