// The memory and the stop request that both run interlocks of described machines share.
import { RUNTIME_BITS } from '../model/ladder-spec.js';
import type { OutputRequest, Run, RunPosition } from '../model/rulebook.js';
import type { Sequence } from '../model/sequence.js';
import { IDLE } from '../model/steps.js';
import { newTwoHandMemory, type TwoHandMemory } from './two-hand-control.js';

export interface DescribedRun extends Run, RunPosition, TwoHandMemory {
  /** The index of the active step, or `IDLE`. */
  at: number;
  isStepping: boolean;
  /** A cylinder with no home sensor may be away from home. */
  isNotHomed: boolean;
  /** A part was finished in this scan. */
  hasCounted: boolean;
  /** Why the run ended in this scan, as a key of the phrases, if no stop ended it. */
  ended: 'cycle done' | 'homed' | 'hands off' | 'program' | null;
  /** A halt or a finish ended the last run, and the logic may not have noticed. */
  isStopRequested: boolean;
  /** The logic cannot have noticed a stop, so it must be started over before anything else starts. */
  isRestartDue: boolean;
}

export function runAtRest(): DescribedRun {
  return {
    ...newTwoHandMemory(),
    step: 'idle',
    running: false,
    isPaused: false,
    iterations: [],
    at: IDLE,
    isStepping: false,
    isNotHomed: false,
    hasCounted: false,
    ended: null,
    isStopRequested: false,
    isRestartDue: false,
    isStopping: false,
  };
}

/** Notes a halt, and any stop that the logic does not heed. Call first in each scan. */
export function followStops(
  run: DescribedRun,
  { description }: Sequence,
  { scan, isStopped, heeds }: OutputRequest,
): void {
  if (!isStopped) return;
  run.isStopRequested ||= scan.halt;
  run.isRestartDue ||=
    (scan.halt && !heeds(RUNTIME_BITS.halt)) ||
    description.inputs.some(
      ({ name, kind, address }) => kind === 'stop' && !heeds(address) && scan.inputs[name],
    );
}

/**
 * Motion outside a run is uncommanded, which is a fault. The exception is the first such motion after
 * a stop request: the logic has only missed the request, so the gate stops it and starts it over.
 * A logic that does not heed a stop is also started over when that stop ends, moving or not.
 */
export function isUncommanded(
  run: DescribedRun,
  movesOutsideRun: boolean,
  isStopped: boolean,
): boolean {
  const restarts = run.isRestartDue && !isStopped;
  run.isStopping = restarts || (movesOutsideRun && run.isStopRequested);
  if (restarts) run.isRestartDue = false;
  if (movesOutsideRun) run.isStopRequested = false;
  return movesOutsideRun && !run.isStopping;
}
