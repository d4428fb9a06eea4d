// A description's steps and homing steps, with the transitions between them.
import { all, any, not, type Condition } from './condition.js';
import {
  arrival,
  unsensedMs,
  type Cylinder,
  type CycleStep,
  type Description,
} from './description.js';
import { countable, dwellOf, jobWordsOf, TRAVEL_TIMER, type Dwell } from './sequence-timers.js';

export const IDLE = -1;

export interface Transition {
  /** An index into the steps, or `IDLE`. */
  readonly to: number;
  /** The transition is taken only if this block has iterations left, and begins the next one. */
  readonly repeats?: number;
  /** The transition is taken only if another cycle is to follow. */
  readonly isAgain?: true;
  /** The blocks whose first iteration the transition begins. */
  readonly opens: readonly number[];
}

export interface Step extends CycleStep {
  readonly isHoming: boolean;
  /** The condition that every cylinder is where it was sent. */
  readonly inPlace: Condition;
  readonly dwell: Dwell | null;
  /** The time allowed for moves to ends with no sensor, or 0 if there are none. */
  readonly travelMs: number;
  /** The blocks that the step is in. */
  readonly blocks: readonly number[];
  /** The transitions in order of priority. The last is always open. */
  readonly transitions: readonly Transition[];
}

/** The steps of the cycle, and then those of homing. */
export function stepsOf(description: Description): Step[] {
  const { steps, homing, cylinders, blocks } = description;
  const words = jobWordsOf(description);
  const inPlace = all(...cylinders.map(followsItsCoil));
  return [...steps, ...homing].map((step, at) => {
    const isHoming = at >= steps.length;
    const homed = homing.slice(0, at - steps.length + 1).flatMap(({ moves }) => moves);
    return {
      ...step,
      isHoming,
      inPlace: isHoming ? all(...homed.map(arrival)) : inPlace,
      dwell: dwellOf(step, words),
      travelMs: countable(unsensedMs(step), TRAVEL_TIMER),
      blocks: blocks.flatMap(({ first, last }, block) => (first <= at && at <= last ? block : [])),
      transitions: transitionsOf(description, at),
    };
  });
}

/** The transition into a step from outside the blocks that begin there, from `firstBlock` on. */
export function entryTo({ blocks }: Description, to: number, firstBlock = 0): Transition {
  const opens = blocks.flatMap(({ first }, block) =>
    first === to && block >= firstBlock ? block : [],
  );
  return { to, opens };
}

function transitionsOf(description: Description, at: number): Transition[] {
  const { steps, homing, blocks, again } = description;
  const loops = blocks.flatMap(({ first, last }, block): Transition[] =>
    last === at ? [{ ...entryTo(description, first, block + 1), repeats: block }] : [],
  );
  const endsCycle = at === steps.length - 1;
  const isLast = endsCycle || at === steps.length + homing.length - 1;
  return [
    ...loops.reverse(),
    ...(endsCycle && again !== false
      ? [{ ...entryTo(description, 0), isAgain: true } as const]
      : []),
    entryTo(description, isLast ? IDLE : at + 1),
  ];
}

/** In a cycle, a cylinder is sent out exactly while its coil for that is on. */
function followsItsCoil(cylinder: Cylinder): Condition {
  const { coils, sensors } = cylinder;
  if (sensors.home === null && sensors.out === null) return true;
  const [out, home] = [arrival({ cylinder, to: 'out' }), arrival({ cylinder, to: 'home' })];
  return any(all(coils.out, out), all(not(coils.out), home));
}
