// A description as a graph of steps, joined by transitions with conditions. This is the one place
// that says what a step means. The statechart, the gate, the exported ladder, the GRAFCET and the
// checks all walk this graph.
import { all, any, not, type Condition } from './condition.js';
import {
  arrival,
  partsOf,
  stepsIn,
  unsensedMs,
  type CycleItem,
  type Cylinder,
  type CycleStep,
  type Description,
} from './description.js';
import { onlyIf, transitionsInto, transitionsOutOf, type Transition } from './routes.js';
import { countable, dwellOf, jobWordsOf, TRAVEL_TIMER, type Dwell } from './sequence-timers.js';
import { iterationTerm, STATE_TERMS, TERMS } from './terms.js';

export const IDLE = -1;

const END_OF_CYCLE: Transition = { to: IDLE, when: true, opens: [], endsCycle: true };

/** One way on from a step. Repeats and choices decide on it as the step finishes. */
export interface Route {
  readonly when: Condition;
  /** There are several only at the end of a cycle, where another may follow. */
  readonly transitions: readonly Transition[];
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
  readonly routes: readonly Route[];
  /** Those of all its routes. A finished step takes one of these: at once, or in step mode on a fresh press. */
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
  const allRoutes = routesOf(description);
  return [...steps, ...homing].map((step, at) => {
    const isHoming = at >= steps.length;
    const homed = homing.slice(0, at - steps.length + 1).flatMap(({ moves }) => moves);
    const dwell = dwellOf(step, words);
    const travelMs = countable(unsensedMs(step), TRAVEL_TIMER);
    const { until } = step;
    const routes = allRoutes[at] ?? [];
    return {
      ...step,
      ...{ place: at, isHoming, dwell, travelMs, routes, waits: [], drops: [] },
      inPlace: isHoming ? all(...homed.map(arrival)) : inPlace,
      blocks: blocks.flatMap(({ first, last }, block) => (first <= at && at <= last ? block : [])),
      mustHold: !isHoming && mustHoldIn(description, at),
      done: all(TERMS.inPlace, until, travelMs === 0 || TERMS.travel, !dwell || TERMS.dwell),
      transitions: routes.flatMap(({ when, transitions }) => onlyIf(when, transitions)),
    };
  });
}

/** What a fresh press can start from rest: a cycle, or homing. */
export interface Start {
  /** The permissives, which must hold from when the buttons are seen released until they are pressed. */
  readonly when: Condition;
  /** The press takes the one that is open. There are several if the cycle begins with a choice. */
  readonly transitions: readonly Transition[];
}

/** There is no homing without cylinders, or an axis with limits. */
export function startsOf(description: Description): { intoCycle: Start; intoHoming: Start | null } {
  const { steps, cycle, homing, start } = description;
  const hasHoming = homing.length > 0;
  const permissives = permissivesOf(description);
  const hasJob = !needsJob(description) || TERMS.job;
  const intoHoming = {
    when: all(...permissives, not(TERMS.home)),
    transitions: transitionsInto([steps.length]),
  };
  return {
    intoCycle: {
      when: all(...permissives, !hasHoming || TERMS.home, hasJob, start.when),
      transitions: transitionsInto(cycle),
    },
    intoHoming: hasHoming ? intoHoming : null,
  };
}

/** What every start needs: of a cycle, of homing and of a jog. */
export function permissivesOf(description: Description): Condition[] {
  return [
    description.ready === null || STATE_TERMS.ready,
    !finishesAtRest(description) || not(TERMS.finish),
  ];
}

/** Whether an alarm can tell the machine to finish while it is at rest, so that nothing starts. */
export function finishesAtRest({ alarms }: Description): boolean {
  return alarms.some(({ action }) => action === 'finish');
}

export function needsJob({ job }: Description): boolean {
  return Object.values(job).some((field) => field.default === undefined);
}

/** The routes of each step of the cycle, and then of each step of homing. */
function routesOf({ steps, cycle, homing, again, start }: Description): Route[][] {
  const needs = [again, ...(start.holdThrough === null ? [] : start.presses.flat())];
  const ends = [
    ...onlyIf(all(...needs, not(TERMS.finish)), transitionsInto(cycle)),
    ...onlyIf(any(...needs.map(not), TERMS.finish), [END_OF_CYCLE]),
  ].map((end) => ({ ...end, endsCycle: true }) as const);
  const homingSteps = homing.map((_, at) => steps.length + at);
  const outs = [
    ...transitionsOutOf(cycle, [END_OF_CYCLE]),
    ...transitionsOutOf(homingSteps, [{ to: IDLE, when: true, opens: [] }]),
  ];
  return outs.map((transitions) =>
    transitions.map((one) => ({
      when: one.when,
      transitions: one.endsCycle ? ends : [{ ...one, when: true }],
    })),
  );
}

/** The hands stay on up to `holdThrough`, and after it for as long as a repeat will come back to it. */
function mustHoldIn({ start: { holdThrough }, blocks, cycle }: Description, at: number): Condition {
  if (holdThrough === null) return false;
  const comesBack = blocks.map(
    ({ first, last }, block) => first <= holdThrough && at <= last && iterationTerm(block, false),
  );
  return at <= holdThrough || alternativesTo(holdThrough, cycle).includes(at) || any(...comesBack);
}

/** The steps that `else` runs in place of this one. They may be as dangerous as it is. */
function alternativesTo(step: number, items: readonly CycleItem[]): number[] {
  return items.flatMap((item) => {
    if (typeof item === 'number') return [];
    const isInFirstBranch = 'choice' in item && stepsIn(item.items).includes(step);
    const others = isInFirstBranch ? stepsIn(item.otherwise) : [];
    return [...others, ...alternativesTo(step, partsOf(item))];
  });
}

/** In a cycle, a cylinder is sent out exactly while its coil for that is on. */
function followsItsCoil(cylinder: Cylinder): Condition {
  const { coils, sensors } = cylinder;
  if (sensors.home === null && sensors.out === null) return true;
  const [out, home] = [arrival({ cylinder, to: 'out' }), arrival({ cylinder, to: 'home' })];
  return any(all(coils.out, out), all(not(coils.out), home));
}
