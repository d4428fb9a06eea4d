// What the gate remembers of a described cycle.
import type { Scan } from '../model/scan.js';
import type { Sequence, Situation } from '../model/sequence.js';
import type { Bits } from '../model/signals.js';
import { hasRunOut, newTimer, type Timer } from '../model/timer.js';
import { runAtRest, type DescribedRun } from './described-run.js';
import { noPermit, type StartPermit } from './start-permit.js';

export interface CycleRun extends DescribedRun, StartPermit {
  /** With `at`, the held outputs tell the state of the step graph. */
  held: Bits;
  /** The state of the `holdThrough` step, if the program has left it before its sensors showed its end. */
  unconfirmed: number | null;
  /** Times the step's `for`. */
  dwell: Timer;
  /** Times the moves to ends that have no sensor, even if the program goes on without waiting. */
  travel: Timer;
  /** Times how long springs have had to bring cylinders with no home sensor home. */
  readonly settle: Timer;
}

export function cycleAtRest({ description, settleMs }: Sequence): CycleRun {
  return {
    ...runAtRest(),
    ...noPermit(),
    ...{ dwell: newTimer(), travel: newTimer(), settle: newTimer(), held: 0, unconfirmed: null },
    iterations: description.blocks.map(() => 0),
    isNotHomed: settleMs === Infinity,
  };
}

export function isTravelling({ travel }: CycleRun, { clock }: Scan): boolean {
  return travel.sinceMs !== null && !hasRunOut(travel, clock);
}

export function situationOf(sequence: Sequence, run: CycleRun, scan: Scan): Situation {
  const state = sequence.stateAt(run);
  const { iterations, isNotHomed, isReady, dwell } = run;
  return {
    ...{ scan, state, iterations, isHomed: !isNotHomed, isReady },
    hasDwelt: () => (state?.step.dwell?.timer.isLate ? dwell.done : hasRunOut(dwell, scan.clock)),
    hasTravelled: () => !isTravelling(run, scan),
  };
}
