// A description as a graph of steps, joined by transitions with conditions. This is the one place
// that says what a step means. The statechart, the gate, the exported ladder, the GRAFCET and the
// checks all walk this graph.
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

/** What the graph's conditions name besides signals. No signal's name begins with `#`. */
export const TERMS = {
  /** The step's `inPlace` holds. */
  inPlace: '#inPlace',
  /** The step's `for` has passed. */
  dwell: '#for',
  /** The step's moves to ends with no sensor have had their time. */
  travel: '#travel',
  /** Every cylinder is home. */
  home: '#home',
  job: '#job',
  finish: '#finish',
} as const;

/** The term that a block is in its last iteration, or that it has more to go. */
export function iterationTerm(block: number, isLast: boolean): string {
  return `#${isLast ? 'last' : 'more'}${block + 1}`;
}

/** The reverse of `iterationTerm`. Null for any other name. */
export function iterationIn(name: string): { block: number; isLast: boolean } | null {
  const [, word, number] = /^#(last|more)(\d+)$/.exec(name) ?? [];
  return word ? { block: Number(number) - 1, isLast: word === 'last' } : null;
}

export interface Transition {
  /** An index into the steps, or `IDLE`. */
  readonly to: number;
  /** Of the transitions that a step chooses between, at most one has a condition that holds. */
  readonly when: Condition;
  /** The blocks whose first iteration the transition begins. */
  readonly opens: readonly number[];
  /** The block whose next iteration the transition begins. */
  readonly repeats?: number;
  /** The transition ends a cycle, so a part counts. */
  readonly endsCycle?: true;
}

export interface Step extends CycleStep {
  /** The step's index. A waiting step has that of the step that it follows. */
  readonly place: number;
  readonly isHoming: boolean;
  /** The condition that every cylinder is where it was sent. */
  readonly inPlace: Condition;
  readonly dwell: Dwell | null;
  /** The time allowed for moves to ends with no sensor, or 0 if there are none. */
  readonly travelMs: number;
  /** The blocks that the step is in. */
  readonly blocks: readonly number[];
  /** While this holds, letting go of the start buttons is a stop. */
  readonly mustHold: Condition;
  /** The step is finished. */
  readonly done: Condition;
  /** A finished step takes one of these: at once, or in step mode on a fresh press. */
  readonly transitions: readonly Transition[];
  /** In step mode, a finished step that gets no press takes one of these, to a waiting step. */
  readonly waits: readonly Transition[];
  /** For a waiting step, the outputs of the finished step that are off in it. */
  readonly drops: readonly string[];
}

/** The steps of the cycle, and then those of homing. `waiting-steps.ts` adds those of step mode. */
export function stepsOf(description: Description): Step[] {
  const { steps, homing, cylinders, blocks } = description;
  const words = jobWordsOf(description);
  const inPlace = all(...cylinders.map(followsItsCoil));
  return [...steps, ...homing].map((step, at) => {
    const isHoming = at >= steps.length;
    const homed = homing.slice(0, at - steps.length + 1).flatMap(({ moves }) => moves);
    const dwell = dwellOf(step, words);
    const travelMs = countable(unsensedMs(step), TRAVEL_TIMER);
    const { until } = step;
    return {
      ...step,
      ...{ place: at, isHoming, dwell, travelMs, waits: [], drops: [] },
      inPlace: isHoming ? all(...homed.map(arrival)) : inPlace,
      blocks: blocks.flatMap(({ first, last }, block) => (first <= at && at <= last ? block : [])),
      mustHold: !isHoming && mustHoldIn(description, at),
      done: all(TERMS.inPlace, until, travelMs === 0 || TERMS.travel, !dwell || TERMS.dwell),
      transitions: transitionsOf(description, at),
    };
  });
}

/** The transitions that a fresh press takes from rest. There is no homing without cylinders. */
export function startsOf(description: Description): {
  intoCycle: Transition;
  intoHoming: Transition | null;
} {
  const { steps, homing, start } = description;
  const hasHoming = homing.length > 0;
  const mayStart = all(!hasHoming || TERMS.home, !needsJob(description) || TERMS.job, start.when);
  return {
    intoCycle: entryTo(description, 0, mayStart),
    intoHoming: hasHoming ? entryTo(description, steps.length, not(TERMS.home)) : null,
  };
}

export function needsJob({ job }: Description): boolean {
  return Object.values(job).some((field) => field.default === undefined);
}

/** The transition into a step from outside the blocks that begin there, from `firstBlock` on. */
function entryTo({ blocks }: Description, to: number, when: Condition, firstBlock = 0): Transition {
  const opens = blocks.flatMap(({ first }, block) =>
    first === to && block >= firstBlock ? block : [],
  );
  return { to, when, opens };
}

/** The blocks that end at this step repeat first, from the innermost out. Then the step goes on. */
function transitionsOf(description: Description, at: number): Transition[] {
  const { steps, homing, blocks, again, start } = description;
  const loops: Transition[] = [];
  const counted: Condition[] = [];
  for (const [block, { first, last }] of [...blocks.entries()].reverse()) {
    if (last !== at) continue;
    const when = all(...counted, iterationTerm(block, false));
    loops.push({ ...entryTo(description, first, when, block + 1), repeats: block });
    counted.push(iterationTerm(block, true));
  }
  const onTo = (to: number, ...conditions: Condition[]): Transition =>
    entryTo(description, to, all(...counted, ...conditions));
  if (at !== steps.length - 1) {
    return [...loops, onTo(at === steps.length + homing.length - 1 ? IDLE : at + 1)];
  }

  const needs = [again, ...(start.holdThrough === null ? [] : start.presses.flat())];
  const ends = [
    onTo(0, ...needs, not(TERMS.finish)),
    onTo(IDLE, any(...needs.map(not), TERMS.finish)),
  ].filter(({ when }) => when !== false);
  return [...loops, ...ends.map((end) => ({ ...end, endsCycle: true }) as const)];
}

/** The hands stay on up to `holdThrough`, and after it for as long as a repeat will come back to it. */
function mustHoldIn({ start: { holdThrough }, blocks }: Description, at: number): Condition {
  if (holdThrough === null) return false;
  const comesBack = blocks.map(
    ({ first, last }, block) => first <= holdThrough && at <= last && iterationTerm(block, false),
  );
  return at <= holdThrough || any(...comesBack);
}

/** In a cycle, a cylinder is sent out exactly while its coil for that is on. */
function followsItsCoil(cylinder: Cylinder): Condition {
  const { coils, sensors } = cylinder;
  if (sensors.home === null && sensors.out === null) return true;
  const [out, home] = [arrival({ cylinder, to: 'out' }), arrival({ cylinder, to: 'home' })];
  return any(all(coils.out, out), all(not(coils.out), home));
}
