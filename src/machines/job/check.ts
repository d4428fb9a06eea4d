import { withDefaults, type Values } from '../../model/fields.js';
import type { JobCheck } from '../../model/machine.js';
import type { Program } from '../../model/program.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { machineOf } from '../index.js';

export function jobCheckOf(program: Program, job: Values): JobCheck {
  const machine = machineOf(program);
  return machine.checkJob(withDefaults(machine.job, job), program.settings);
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
