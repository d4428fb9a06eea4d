import { EXIT, UserError } from '../model/errors.js';
import { withDefaults, type Values } from '../model/fields.js';
import type { JobCheck, Machine } from '../model/machine.js';
import { setupOf, type Program } from '../model/program.js';
import { machineOf } from './index.js';

export function jobCheckOf(program: Program, job: Values): JobCheck {
  const machine = machineOf(program);
  return machine.checkJob(withDefaults(machine.job, job), program.settings, program.outputRanges);
}

/** Why the machine cannot do this job, or null when it can. */
export function jobRefusal(program: Program, job = program.job): string | null {
  const refusals = job ? jobCheckOf(program, job).refusals : [];
  if (refusals.length === 0) return null;
  return ['The job is refused.', ...refusals.map(({ en }) => en)].join(' ');
}

export function requireFeasibleJob(program: Program): void {
  const refusal = jobRefusal(program);
  if (refusal) throw new UserError(refusal, EXIT.failed);
}

/** The shortest time for a part of this job: the configuration's, or else the machine's own. */
export function idealCycleOf(
  machine: Machine,
  { program, idealCycleMs }: { program: Program; idealCycleMs: number | null },
  job: Values | null,
): number | null {
  return idealCycleMs ?? machine.idealCycleMs?.(setupOf(machine, program, job)) ?? null;
}
