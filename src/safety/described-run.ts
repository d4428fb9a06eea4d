// The memory and the stop request that both run interlocks of described machines share.
import type { Run, RunPosition } from '../model/rulebook.js';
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
    isStopping: false,
  };
}

/**
 * Motion outside a run is uncommanded, which is a fault. The exception is the first such motion after
 * a stop request: the logic has only missed the request, so the gate stops it and starts it over.
 */
export function isUncommanded(run: DescribedRun, movesOutsideRun: boolean): boolean {
  run.isStopping = movesOutsideRun && run.isStopRequested;
  if (movesOutsideRun) run.isStopRequested = false;
  return movesOutsideRun && !run.isStopping;
}
