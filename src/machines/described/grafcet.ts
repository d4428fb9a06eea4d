// The steps and their transitions as a GRAFCET, and where a run stands in that chart.
import { all, any, not, type Condition } from '../../model/condition.js';
import { arrival } from '../../model/description.js';
import { formatDuration } from '../../model/fields.js';
import type { Grafcet, GrafcetPlace, GrafcetStep, GrafcetTransition } from '../../model/grafcet.js';
import type { Run } from '../../model/rulebook.js';
import type { Scan } from '../../model/scan.js';
import type { Sequence } from '../../model/sequence.js';
import type { Transition, Step } from '../../model/steps.js';
import { text, verbatim, type Text } from '../../model/text.js';
import type { CycleRun } from '../../safety/cycle-interlock.js';

const [PRESS, HOME, JOB, FINISH] = ['#press', '#home', '#job', '#finish'];

type Term = (name: string, label: Text | string, about: Text) => string;

/** `IDLE` is step 0. */
const numberOf = (step: number): number => step + 1;

export function grafcetOf(sequence: Sequence): Grafcet {
  const terms: Record<string, Grafcet['terms'][string]> = {};
  const term: Term = (name, label, about) => {
    terms[name] = { label: typeof label === 'string' ? verbatim(label) : label, about };
    return name;
  };
  const steps = sequence.steps.map((step, at): GrafcetStep => {
    const { name, about, isHoming, actions } = step;
    const end = endOf(sequence, step, numberOf(at), term);
    const choices = step.transitions.map((transition) => choiceOf(sequence, transition, term));
    const transitions = step.transitions.map(({ to }, index) => ({
      to: numberOf(to),
      when: all(
        ...end,
        ...choices.slice(0, index).map(({ passed }) => passed),
        ...(choices[index]?.taken ?? []),
      ),
    }));
    return { name, about, isHoming, actions, transitions };
  });
  const idle = { name: 'idle', about: text('idle', 'reposo'), isHoming: false, actions: [] };
  return { steps: [{ ...idle, transitions: startsOf(sequence, term) }, ...steps], terms };
}

export function placeOf(sequence: Sequence, given: Run, scan: Scan): GrafcetPlace {
  const run = given as CycleRun;
  const step = sequence.stepAt(run.at);
  const number = numberOf(run.at);
  const holding = (terms: Record<string, boolean>): string[] =>
    Object.keys(terms).filter((name) => terms[name]);
  if (!step) {
    const isHome = !run.isNotHomed && sequence.isTrue(sequence.atHome, scan.inputs);
    const terms = holding({ [HOME]: isHome, [JOB]: scan.setup.job !== null });
    const transition = Number(sequence.intoHoming !== null && isHome);
    return { step: number, transition, terms, rounds: [] };
  }
  const rounds = step.blocks.map((block) => ({
    round: run.iterations[block] ?? 0,
    of: sequence.timesOf(block, scan.setup.job),
  }));
  const counted = step.transitions.flatMap((transition) =>
    transition.repeats === undefined
      ? []
      : `#${sequence.isOpen(transition, run, scan) ? 'more' : 'last'}${transition.repeats + 1}`,
  );
  const timed = { [`#for${number}`]: run.dwell.done, [`#travel${number}`]: run.travel.done };
  return {
    step: number,
    transition: step.transitions.findIndex((transition) => sequence.isOpen(transition, run, scan)),
    terms: [...holding({ ...timed, [FINISH]: scan.finish }), ...counted],
    rounds,
  };
}

/** The transitions out of step 0: into homing, if there is any, and then into the cycle. */
function startsOf(sequence: Sequence, term: Term): GrafcetTransition[] {
  const { buttons, stops, needsJob, intoCycle, intoHoming, description } = sequence;
  const edge = buttons.length > 1 ? `↑(${buttons.join(' · ')})` : `↑${buttons.join('')}`;
  const press = [
    term(PRESS, edge, text('a fresh press', 'una pulsación nueva')),
    ...stops.map(not),
  ];
  const home =
    intoHoming === null ||
    term(HOME, text('home', 'reposo'), text('every cylinder home', 'todo cilindro en reposo'));
  const job = !needsJob || term(JOB, text('job', 'trabajo'), text('a job', 'un trabajo'));
  return [
    ...(intoHoming ? [{ to: numberOf(intoHoming.to), when: all(...press, not(home)) }] : []),
    { to: numberOf(intoCycle.to), when: all(...press, home, job, description.start.when) },
  ];
}

/** What ends a step. The cylinders that stay put are left out, as one that moves is a fault. */
function endOf({ description }: Sequence, step: Step, number: number, term: Term): Condition[] {
  const { moves, until, travelMs, for: time } = step;
  const after = (name: string, length: number | string, about: Text): string => {
    const written = typeof length === 'number' ? formatDuration(length) : length;
    return term(`#${name}${number}`, `${written}/X${number}`, about);
  };
  const field = typeof time === 'string' ? description.job[time] : undefined;
  return [
    ...moves.map(arrival),
    until,
    travelMs === 0 || after('travel', travelMs, text('the travel time', 'el tiempo de recorrido')),
    time === null ||
      after('for', time, field?.about ?? text("the step's time", 'el tiempo del paso')),
  ];
}

/** The conditions under which a transition is taken, and under which the next one is tried. */
function choiceOf(
  { description, buttons }: Sequence,
  { repeats, isAgain }: Transition,
  term: Term,
): { taken: Condition[]; passed: Condition } {
  if (repeats !== undefined) {
    const [n, times] = [repeats + 1, description.blocks[repeats]?.times ?? 1];
    const counted = (name: string, sign: string, about: Text): string =>
      term(`#${name}${n}`, `[n${n} ${sign} ${times}]`, about);
    return {
      taken: [counted('more', '<', text('rounds to go', 'faltan vueltas'))],
      passed: counted('last', '=', text('the last round', 'la última vuelta')),
    };
  }
  if (!isAgain) return { taken: [], passed: false };
  const about = text('Finish, or the end of the batch', 'Terminar, o el fin del lote');
  const finish = term(FINISH, text('finish', 'terminar'), about);
  const needs = [description.again, ...(description.start.holdThrough === null ? [] : buttons)];
  return { taken: [...needs, not(finish)], passed: any(...needs.map(not), finish) };
}
