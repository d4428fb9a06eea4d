import { pressedOf } from '../../model/scan.js';
import type { Chart, ChartTimer } from '../../model/chart.js';
import { text } from '../../model/text.js';
import type { Place, Sequence } from '../../model/sequence.js';
import type { Step } from '../../model/steps.js';
import {
  BOTH_HANDS_MS,
  HANDS_TIMER,
  SETTLE_TIMER,
  STEP_TIMERS,
  TRAVEL_TIMER,
} from '../../model/sequence-timers.js';

/** Tags of states. With a dash inside, they cannot be mistaken for what a step does. */
export const [ARMED, SETTLING] = ['hands-off', 'going-home'];

export const TIMER_WORDS = {
  step: text("the step's time", 'tiempo del paso'),
  travel: text('travel to an end with no sensor', 'recorrido hasta un extremo sin sensor'),
  hands: text('limit for the second hand', 'límite para la segunda mano'),
  settle: text(
    'return of cylinders with no home sensor',
    'retorno de cilindros sin sensor de reposo',
  ),
};

const inEachStep: NonNullable<ChartTimer['restarts']> = (before, after) =>
  before.context !== after.context;

/** Only those that the sequence needs. */
export function chartTimers(sequence: Sequence): Chart['timers'] {
  const { steps: stages, buttons, settles, settleMs } = sequence;
  const stageOf = (place: unknown): Step | null =>
    place === undefined ? null : sequence.stepAt((place as Place).at);
  const timers: Record<string, ChartTimer> = {};

  for (const timer of STEP_TIMERS) {
    if (!stages.some(({ dwell }) => dwell?.timer === timer)) continue;
    timers[timer.name] = {
      about: TIMER_WORDS.step,
      restarts: inEachStep,
      isLate: timer.isLate ?? false,
      presetMs: (setup, place) => stageOf(place)?.dwell?.presetMs(setup) ?? 0,
      runsWhile: (_tags, _event, place) => stageOf(place)?.dwell?.timer === timer,
    };
  }
  if (stages.some(({ travelMs }) => travelMs > 0)) {
    timers[TRAVEL_TIMER.name] = {
      about: TIMER_WORDS.travel,
      restarts: inEachStep,
      presetMs: (_, place) => stageOf(place)?.travelMs ?? 0,
      runsWhile: (_tags, _event, place) => (stageOf(place)?.travelMs ?? 0) > 0,
    };
  }
  if (buttons.length > 1) {
    timers[HANDS_TIMER.name] = {
      about: TIMER_WORDS.hands,
      presetMs: () => BOTH_HANDS_MS,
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
