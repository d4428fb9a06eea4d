// The step graph as a GRAFCET, and where a run stands in that chart.
import {
  all,
  conjunctsOf,
  not,
  signalsIn,
  substituted,
  type Condition,
} from '../../model/condition.js';
import { arrival } from '../../model/description.js';
import { formatDuration } from '../../model/fields.js';
import type { Grafcet, GrafcetPlace, GrafcetStep, GrafcetTransition } from '../../model/grafcet.js';
import type { Run } from '../../model/rulebook.js';
import type { Scan } from '../../model/scan.js';
import type { Sequence } from '../../model/sequence.js';
import { iterationIn, TERMS, type Step, type Transition } from '../../model/steps.js';
import { text, verbatim, type Text } from '../../model/text.js';
import { situationOf, type CycleRun } from '../../safety/cycle-run.js';

type Term = Grafcet['terms'][string];

const PRESS = '#press';
const FIXED_TERMS: Readonly<Record<string, Term>> = {
  [TERMS.home]: {
    label: text('home', 'reposo'),
    about: text('every cylinder home', 'todo cilindro en reposo'),
  },
  [TERMS.job]: { label: text('job', 'trabajo'), about: text('a job', 'un trabajo') },
  [TERMS.finish]: {
    label: text('finish', 'terminar'),
    about: text('Finish, or the end of the batch', 'Terminar, o el fin del lote'),
  },
};

/** `IDLE` is step 0. */
const numberOf = (step: number): number => step + 1;

/** In a GRAFCET each step has timers of its own. */
const timerTerm = (term: string, { place }: Step): string => `${term}${numberOf(place)}`;

/** Waiting steps are not drawn: a run that is in one shows as in the step that has finished. */
export function grafcetOf(sequence: Sequence): Grafcet {
  const { buttons, stops, intoCycle, intoHoming } = sequence;
  const edge = buttons.length > 1 ? `↑(${buttons.join(' · ')})` : `↑${buttons.join('')}`;
  const terms: Record<string, Term> = {
    [PRESS]: { label: verbatim(edge), about: text('a fresh press', 'una pulsación nueva') },
  };
  const drawn = (needs: Condition[], { to, when }: Transition): GrafcetTransition => {
    for (const name of signalsIn(when)) {
      const term = name.startsWith('#') && (FIXED_TERMS[name] ?? countTerm(sequence, name));
      if (term) terms[name] = term;
    }
    return { to: numberOf(to), when: all(...needs, ...conjunctsOf(when)) };
  };

  const steps = sequence.steps
    .filter(({ place }, at) => place === at)
    .map((step): GrafcetStep => {
      const { name, about, isHoming, actions } = step;
      Object.assign(terms, timerTerms(sequence, step));
      const transitions = step.transitions.map((one) => drawn(endOf(step), one));
      return { name, about, isHoming, actions, transitions };
    });
  const starts = [intoHoming ?? [], intoCycle].flat();
  const transitions = starts.map((one) => drawn([PRESS, ...stops.map(not)], one));
  const idle = { name: 'idle', about: text('idle', 'reposo'), isHoming: false, actions: [] };
  return { steps: [{ ...idle, transitions }, ...steps], terms };
}

export function placeOf(sequence: Sequence, given: Run, scan: Scan): GrafcetPlace {
  const run = given as CycleRun;
  const situation = situationOf(sequence, run, scan);
  const holding = (terms: readonly string[]): string[] =>
    terms.filter((term) => sequence.holdsIn(situation, term));
  const active = sequence.stepAt(run.at);
  const step = active && sequence.stepAt(active.place);
  if (!step) {
    const terms = holding([TERMS.home, TERMS.job]);
    const transition = Number(sequence.intoHoming !== null && terms.includes(TERMS.home));
    return { step: 0, transition, terms, rounds: [] };
  }
  const isWaiting = active !== step;
  const timed = [
    step.dwell !== null && (isWaiting || run.dwell.done) && TERMS.dwell,
    step.travelMs > 0 && (isWaiting || run.travel.done) && TERMS.travel,
  ].flatMap((term) => (term ? timerTerm(term, step) : []));
  const counts = step.transitions.flatMap(({ when }) => signalsIn(when)).filter(iterationIn);
  return {
    step: numberOf(step.place),
    transition: step.transitions.findIndex(({ when }) => sequence.holdsIn(situation, when)),
    terms: [...timed, ...holding([TERMS.finish, ...new Set(counts)])],
    rounds: step.blocks.map((block) => ({
      round: run.iterations[block] ?? 0,
      of: sequence.timesOf(block, scan.setup.job),
    })),
  };
}

/** What ends a step. The cylinders that stay put are left out, as one that moves is a fault. */
function endOf(step: Step): Condition[] {
  const isTimer = (name: string): boolean => name === TERMS.dwell || name === TERMS.travel;
  return conjunctsOf(step.done).flatMap((part) =>
    part === TERMS.inPlace
      ? step.moves.map(arrival)
      : substituted(part, (name) => (isTimer(name) ? timerTerm(name, step) : undefined)),
  );
}

function timerTerms({ description }: Sequence, step: Step): Record<string, Term> {
  const { travelMs, for: time, place } = step;
  const after = (term: string, length: number | string, about: Text): Record<string, Term> => {
    const written = typeof length === 'number' ? formatDuration(length) : length;
    return {
      [timerTerm(term, step)]: { label: verbatim(`${written}/X${numberOf(place)}`), about },
    };
  };
  const field = typeof time === 'string' ? description.job[time] : undefined;
  const ofTravel = text('the travel time', 'el tiempo de recorrido');
  const ofDwell = field?.about ?? text("the step's time", 'el tiempo del paso');
  return {
    ...(travelMs > 0 && after(TERMS.travel, travelMs, ofTravel)),
    ...(time !== null && after(TERMS.dwell, time, ofDwell)),
  };
}

function countTerm({ description }: Sequence, name: string): Term {
  const { block = 0, isLast } = iterationIn(name) ?? {};
  const times = description.blocks[block]?.times ?? 1;
  return {
    label: verbatim(`[n${block + 1} ${isLast ? '=' : '<'} ${times}]`),
    about: isLast
      ? text('the last round', 'la última vuelta')
      : text('rounds to go', 'faltan vueltas'),
  };
}
