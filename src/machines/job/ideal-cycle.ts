import type { Values } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { setupOf, type Program } from '../../model/program.js';

/** The shortest time for a part of this job: the configuration's, or else the machine's own. */
export function idealCycleOf(
  machine: Machine,
  { program, idealCycleMs }: { program: Program; idealCycleMs: number | null },
  job: Values | null,
): number | null {
  return idealCycleMs ?? machine.idealCycleMs?.(setupOf(machine, program, job)) ?? null;
}
