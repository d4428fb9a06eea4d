// Described machines for the tests of the page.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../support/cutpress.js';

const range = (length) => Array.from({ length }, (_, at) => at);

export const BENDER = {
  machine: {
    name: 'bender',
    title: { en: 'Bracket bender', es: 'Dobladora de soportes' },
    inputs: {
      Left: 'button',
      Right: 'button',
      Stop: 'stop',
      Part: { about: { en: 'a blank is in place', es: 'hay una pieza' } },
      Pressure: { simulated: 'b1' },
    },
    cylinders: {
      A: { about: { en: 'clamp', es: 'mordaza' }, valve: 'bistable', travel: '400ms' },
      B: { about: { en: 'punch', es: 'punzón' }, travel: '800ms' },
    },
    outputs: { Blow: { about: { en: 'air blast', es: 'soplado' } } },
    job: { dwell: { default: '1s', min: '100ms', max: '30s' }, hits: { default: 2, max: 20 } },
    start: { buttons: ['Left', 'Right'], when: 'Part' },
    cycle: [
      { clamp: 'A+' },
      {
        repeat: 'hits',
        steps: [
          { bend: { do: 'B+', until: 'Pressure' } },
          { hold: { for: 'dwell' } },
          { lift: 'B-' },
        ],
      },
      { eject: { do: ['A-', 'Blow'], for: '300ms' } },
    ],
    home: 'B- A-',
  },
};

const NAMES = ['Sujeción_de_la_pieza_izquierda', 'Punzón', ...'CDEFGHIJ'];
const VALVES = ['monostable', 'bistable', 'centre-closed'];
const SWEEP = ['+', '-'].flatMap((sign) => NAMES.map((name) => name + sign)).join(' ');

/** Ten cylinders, a hundred steps, sixty signals and awkward words. It is named like a built-in. */
export const LARGE = {
  machine: {
    name: 'press',
    title: 'Línea de <b>montaje</b> y prensado',
    inputs: Object.fromEntries(
      range(9).map((at) => [`Presencia_${at}`, { simulated: at % 2 === 0 }]),
    ),
    cylinders: Object.fromEntries(
      NAMES.map((name, at) => [
        name,
        {
          valve: VALVES[at % 3],
          travel: '200ms',
          ...(at === 1 && { about: '<img src=x> punzón de embutición profunda' }),
          ...(at === 3 && { out: 'none' }),
        },
      ]),
    ),
    outputs: Object.fromEntries(range(14).map((at) => [`Válvula_${at}`, {}])),
    cycle: [
      {
        preparación_de_la_herramienta: {
          do: ['Válvula_0+', 'Válvula_13'],
          until: 'Presencia_0 and not (Presencia_1 or Presencia_3 and not Presencia_2)',
          for: '100ms',
        },
      },
      { repeat: 2, steps: [{ repeat: 2, steps: 'C+ C-' }, '(D+ E+ F+) (D- E- F-)'] },
      ...range(4).map(() => SWEEP),
      ...range(7).map(() => 'J+ J-'),
      'Válvula_0-',
    ],
    again: 'Presencia_0',
  },
};

/** No cycle: its own ladder pumps while the level is low, from a press until a stop. */
export function mixer() {
  const ladder = join(scratch(), 'mixer.awl');
  const networks = [
    ['LD M0.0', 'A I0.0', 'O M0.1', 'AN I0.1', 'AN M31.0', '= M0.1'],
    ['LDN I0.0', 'AN I0.1', 'AN M31.0', '= M0.0'],
    ['LD M0.1', 'AN I0.2', '= Q0.0'],
  ];
  const lines = networks.flatMap((network, at) => [`Network ${at + 1}`, ...network]);
  writeFileSync(ladder, lines.join('\n'));
  return {
    machine: {
      name: 'mixer',
      inputs: { Start: 'button', Stop: 'stop', Level: { about: 'the tank is full' } },
      outputs: { Pump: { about: 'filling pump' } },
      count: 'Pump',
    },
    logic: 'ladder',
    ladder,
  };
}
