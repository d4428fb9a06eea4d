// A described machine as it ran in recordings before version 4. Only `legacy.ts` uses this.
import { homingInTurn } from '../../config/description/homing.js';
import { describedMachine, sequenceOf } from '../../machines/described/index.js';
import { monitorsOf } from '../../machines/described/monitors.js';
import { valueIn } from '../../machines/described/statechart.js';
import type { Description } from '../../model/description.js';
import { byLastMoveOut } from '../../model/homing-order.js';
import type { Machine } from '../../model/machine.js';
import type { Program } from '../../model/program.js';
import type { Transition } from '../../model/routes.js';
import type { Interlock } from '../../model/rulebook.js';
import type { Scan } from '../../model/scan.js';
import { Sequence, type Situation, type StepState } from '../../model/sequence.js';
import { stepsOf } from '../../model/steps.js';
import { newTimer } from '../../model/timer.js';
import { CycleInterlock } from '../../safety/cycle-interlock.js';
import type { CycleRun } from '../../safety/cycle-run.js';
import { StepFollower } from '../../safety/step-follower.js';

/** There were no waiting steps, and the default homing order went by the text of the cycle. */
export function sequenceOfVersion3(current: Description): Sequence {
  const isOrderKept = current.isHomingGiven || current.steps.length === 0;
  const homing = isOrderKept ? current.homing : homingInTurn(byLastMoveOut(current));
  const description = { ...current, homing };
  return new Sequence(description, sequenceOf(current).outputs, stepsOf(description));
}

export function describedInVersion3(sequence: Sequence): Machine {
  const machine = describedMachine(sequence);
  const { description, outputs, steps } = sequence;
  // Rules and steps went by a sensor's last plausible level, however it read.
  const unruled = new Sequence({ ...description, rules: [] }, outputs, steps);
  const monitors = monitorsOf(unruled);
  const trusting: typeof monitors = {
    ...monitors,
    check(memory, ...rest) {
      const fault = monitors.check(memory, ...rest);
      for (const cylinder of memory.cylinders) cylinder.isInDoubt = false;
      return fault;
    },
  };
  const follower = new TrustingFollower(sequence);
  return {
    ...machine,
    monitors: trusting,
    interlocks: machine.interlocks.map(alsoAtRest),
    ...(steps.length > 0 && { runInterlock: new CycleInterlock(sequence, follower) }),
  };
}

/** A `never` rule was a fault at rest and in homing too, even where a stop had broken it. */
function alsoAtRest(interlock: Interlock): Interlock {
  return {
    ...interlock,
    isBroken(next, previous, scan, run) {
      const inCycle = run && { ...run, running: true, step: '' };
      return interlock.isBroken(next, previous, scan, inCycle);
    },
  };
}

/** The gate looked one step ahead, and took a step to have ended when the outputs said so. */
class TrustingFollower extends StepFollower {
  override mayBeOver(): boolean {
    return false;
  }

  protected override wayAhead(from: Situation): Transition[] {
    return super.wayAhead(from, 1);
  }

  protected override hasArrived(): boolean {
    return true;
  }

  protected override timeTravel(run: CycleRun, to: StepState | null, scan: Scan): void {
    run.travel = newTimer();
    super.timeTravel(run, to, scan);
  }
}

interface SavedChart {
  readonly value: string;
  readonly context: Pick<CycleRun, 'at' | 'held' | 'iterations'>;
}

/** The statechart had one state for each step, and kept the held outputs in its context. */
export function logicOfVersion3(sequence: Sequence, { logic }: Program, saved: unknown): unknown {
  const converted = (chart: SavedChart): object => {
    const state = sequence.stateAt(chart.context);
    const cycle = state && valueIn(sequence, state);
    const value = { ...(JSON.parse(chart.value) as object), ...(cycle && { cycle }) };
    const { iterations } = chart.context;
    return { ...chart, value: JSON.stringify(value), context: { iterations } };
  };
  if (logic === 'ladder') return saved;
  if (logic === 'statechart') return converted(saved as SavedChart);
  const [chart, ladder] = saved as [SavedChart, unknown];
  return [converted(chart), ladder];
}
