// What the two conductors share.
import type { HandsMemory } from './two-hand-control.js';
import type { Run } from '../model/rulebook.js';
import { newTimer } from '../model/timer.js';
import { IDLE } from '../model/steps.js';

export interface DescribedRun extends Run, HandsMemory {
  /** A part was finished in this scan. */
  hasCounted: boolean;
  /** Why the run ended in this scan, as a key of the phrases, if nothing outside stopped it. */
  ended: 'cycle done' | 'homed' | 'hands off' | 'program' | null;
  /** It was told to halt or finish. A program that then goes on is started over, with no fault. */
  wasTold: boolean;
  /** An index into the stages. */
  at: number;
  isStepping: boolean;
  /** A cylinder with no home sensor may not be home. */
  isUnsure: boolean;
}

export function runAtRest(): DescribedRun {
  const run = { step: 'idle', running: false, isPaused: false, rounds: [], stopping: false };
  const news = { hasCounted: false, ended: null, wasTold: false };
  const place = { at: IDLE, isStepping: false, isUnsure: false };
  return { ...run, ...news, ...place, armed: 0, firstHand: newTimer() };
}

/** Whether motion outside a run is the program's mistake. If not, the program is to be started over. */
export function isUnbidden(run: DescribedRun, isMoving: boolean): boolean {
  run.stopping = isMoving && run.wasTold;
  run.wasTold &&= !isMoving;
  return isMoving && !run.stopping;
}
