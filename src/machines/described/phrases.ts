import { spelt } from '../../model/condition.js';
import { text, type Text } from '../../model/text.js';
import { PANEL_PHRASES } from '../parts/panel.js';
import type { Sequence } from '../../model/sequence.js';

export const stopPhrase = (stop: string): string =>
  stop === 'Stop' ? 'Stop pressed' : `${stop} on`;
export const releasePhrase = (stop: string): string =>
  stop === 'Stop' ? 'Stop released' : `${stop} off`;
export const untilPhrase = (step: string): string => `end of ${step}`;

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
    'the program': text(
      'The program is waiting, and may move the machine with no new press.',
      'El programa está en espera y puede mover la máquina sin una pulsación nueva.',
    ),
  };
}
