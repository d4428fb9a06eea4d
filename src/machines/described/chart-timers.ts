import type { Chart, ChartTimer } from '../../model/chart.js';
import { pressedOf } from '../../model/scan.js';
import {
  TWO_HAND_MS,
  TWO_HAND_TIMER,
  SETTLE_TIMER,
  STEP_TIMERS,
  TRAVEL_TIMER,
} from '../../model/sequence-timers.js';
import type { Sequence } from '../../model/sequence.js';
import type { Step } from '../../model/steps.js';
import { text } from '../../model/text.js';

/** State tags. The dash keeps them apart from the tags that are outputs. */
export const [ARMED, SETTLING] = ['hands-off', 'going-home'];
const STEP_TAG = 'step-';
export const stepTag = (at: number): string => `${STEP_TAG}${at}`;

export const TIMER_WORDS = {
  step: text("the step's time", 'tiempo del paso'),
  travel: text('travel to an end with no sensor', 'recorrido hasta un extremo sin sensor'),
  twoHand: text('limit for the second hand', 'límite para la segunda mano'),
  settle: text(
    'return of cylinders with no home sensor',
    'retorno de cilindros sin sensor de reposo',
  ),
};

/** Each transition between steps gives the chart a new context. */
const inEachStep: NonNullable<ChartTimer['restarts']> = (before, after) =>
  before.context !== after.context;

/** The statechart's timers. A timer that the sequence does not need is left out. */
export function chartTimers(sequence: Sequence): Chart['timers'] {
  const { steps, buttons, settles, settleMs } = sequence;
  const stepOf = (tags: Iterable<string> = []): Step | undefined => {
    const tag = [...tags].find((one) => one.startsWith(STEP_TAG));
    return tag === undefined ? undefined : steps[Number(tag.slice(STEP_TAG.length))];
  };
  const timers: Record<string, ChartTimer> = {};

  for (const timer of STEP_TIMERS) {
    if (!steps.some(({ dwell }) => dwell?.timer === timer)) continue;
    timers[timer.name] = {
      about: TIMER_WORDS.step,
      restarts: inEachStep,
      isLate: timer.isLate ?? false,
      presetMs: (setup, tags) => stepOf(tags)?.dwell?.presetMs(setup) ?? 0,
      runsWhile: (tags) => stepOf(tags)?.dwell?.timer === timer,
    };
  }
  if (steps.some(({ travelMs }) => travelMs > 0)) {
    timers[TRAVEL_TIMER.name] = {
      about: TIMER_WORDS.travel,
      restarts: inEachStep,
      presetMs: (_, tags) => stepOf(tags)?.travelMs ?? 0,
      runsWhile: (tags) => (stepOf(tags)?.travelMs ?? 0) > 0,
    };
  }
  if (buttons.length > 1) {
    timers[TWO_HAND_TIMER.name] = {
      about: TIMER_WORDS.twoHand,
      presetMs: () => TWO_HAND_MS,
      runsWhile: (tags, { scan }) => tags.has(ARMED) && pressedOf(buttons, scan) === 'some',
    };
  }
  if (settles) {
    timers[SETTLE_TIMER.name] = {
      about: TIMER_WORDS.settle,
      presetMs: () => settleMs,
      runsWhile: (tags) => tags.has(SETTLING),
    };
  }
  return timers;
}
