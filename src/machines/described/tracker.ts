import { holds, spelt } from '../../model/condition.js';
import type { Progress, Tracker } from '../../model/machine.js';
import type { MachineTypes, Scan } from '../../model/scan.js';
import type { Sequence } from '../../model/sequence.js';
import { IDLE, type Step } from '../../model/steps.js';
import { text, type Text } from '../../model/text.js';
import type { DescribedRun } from '../../safety/described-run.js';
import { PANEL_PHRASES } from '../parts/panel.js';

export type DescribedProgress = Progress &
  Pick<DescribedRun, 'at' | 'ended' | 'isStepping' | 'isNotHomed'>;

/** Copies the step from the run interlock, which has read it from the signals already. */
export function trackerOf(sequence: Sequence): Tracker {
  const tracker: Tracker<MachineTypes, DescribedProgress> = {
    countsAtEnd: sequence.steps.length > 0,
    initial: () => ({
      ...{ step: 'idle', running: false, parts: 0, isPaused: false, wasLetGo: false },
      ...{ at: IDLE, ended: null, isStepping: false, isNotHomed: false },
    }),

    follow(progress, _scan, _outputs, given) {
      if (!given) return;
      const run = given as DescribedRun;
      progress.step = run.step;
      progress.running = run.running;
      progress.isPaused = run.isPaused;
      progress.wasLetGo = run.ended === 'hands off';
      progress.at = run.at;
      progress.ended = run.ended;
      progress.isStepping = run.isStepping;
      progress.isNotHomed = run.isNotHomed;
      if (run.hasCounted) progress.parts++;
    },

    endReason: ({ ended }, { finish }) => (ended === 'cycle done' && finish ? null : ended),

    waitingFor(progress, scan) {
      if (progress.isPaused) return ['the program'];
      if (!progress.running) return missingToStart(sequence, progress, scan);
      const step = sequence.stepAt(progress.at);
      if (step && isHeldByRule(step, progress.at, scan)) return ['the rules'];
      if (progress.isStepping) return ['Start to step'];
      const isWaiting = step && !sequence.isTrue(step.until, scan.inputs, scan.live);
      return isWaiting ? [untilPhrase(step.name)] : [];
    },
  };
  return tracker;
}

/** Whether a waiting step has no transition open, because a rule forbids the next step. */
function isHeldByRule({ place, transitions }: Step, at: number, { inputs, live }: Scan): boolean {
  const levelOf = (name: string): boolean | undefined => live[name] ?? inputs[name];
  return place !== at && transitions.every(({ when }) => holds(when, levelOf) === false);
}

function missingToStart(
  sequence: Sequence,
  { isNotHomed }: DescribedProgress,
  scan: Scan,
): string[] {
  const { inputs, setup } = scan;
  const { stops, buttons, needsJob, atHome, intoHoming, description } = sequence;
  const isAway = intoHoming !== null && (isNotHomed || !sequence.isTrue(atHome, inputs));
  const missing = [
    ...stops.filter((stop) => inputs[stop]).map(releasePhrase),
    ...(!isAway && needsJob && setup.job === null ? ['job'] : []),
    ...(isAway || sequence.isTrue(description.start.when, inputs) ? [] : ['start conditions']),
  ];
  if (missing.length > 0) return missing;
  if (buttons.some((button) => inputs[button])) return ['Start released'];
  return [isAway ? 'Start to home' : 'Start'];
}

/** The stop that the operator presses and releases to acknowledge a fault. */
export function acknowledgingStop({ stops }: Sequence): string {
  return stops.includes('Stop') ? 'Stop' : (stops[0] ?? '');
}

export const stopPhrase = (stop: string): string =>
  stop === 'Stop' ? 'Stop pressed' : `${stop} on`;
const releasePhrase = (stop: string): string => (stop === 'Stop' ? 'Stop released' : `${stop} off`);
const untilPhrase = (step: string): string => `end of ${step}`;

export function phrasesOf({ description, stops, buttons }: Sequence): Record<string, Text> {
  const { start, steps } = description;
  const [these, estos] = [buttons.join(' and '), buttons.join(' y ')];
  const [together, juntos] = buttons.length > 1 ? [' together', ' a la vez'] : ['', ''];
  const press = (why = '', paraQue = ''): Text =>
    text(`Press ${these}${together}${why}.`, `Pulse ${estos}${juntos}${paraQue}.`);
  const waiting = (condition: string): Text =>
    text(`Waiting for ${condition}.`, `Esperando ${condition}.`);
  const ofStops = stops.flatMap((stop): [string, Text][] => [
    [stopPhrase(stop), text(`${stop} came on`, `se activó ${stop}`)],
    [releasePhrase(stop), text(`Release or close ${stop}.`, `Desenclave o cierre ${stop}.`)],
  ]);
  const ofSteps = steps
    .filter(({ until }) => until !== true)
    .map(({ name, until }) => [untilPhrase(name), waiting(spelt(until))] as const);
  return {
    ...Object.fromEntries([...ofStops, ...ofSteps]),
    ...PANEL_PHRASES,
    'cycle done': text('cycle done', 'ciclo terminado'),
    homed: text('brought home', 'llevada al reposo'),
    'hands off': text('let go too soon', 'se soltaron los pulsadores antes de tiempo'),
    program: text('the program switched everything off', 'el programa lo apagó todo'),

    job: text('Enter the job.', 'Indique el trabajo.'),
    'start conditions': waiting(spelt(start.when)),
    'Start released': text(`Release ${these}, then press.`, `Suelte ${estos} y vuelva a pulsar.`),
    Start: press(),
    'Start to home': press(' to bring the cylinders home', ' para llevar los cilindros al reposo'),
    'Start to step': press(' for the next step', ' para el siguiente paso'),
    'the rules': text(
      'A rule forbids the next step: a sensor has changed since this one finished.',
      'Una regla impide el siguiente paso: un sensor cambió después de terminar este.',
    ),
    'the program': text(
      'The program is waiting, and may move the machine with no new press.',
      'El programa está en espera y puede mover la máquina sin una pulsación nueva.',
    ),
  };
}
