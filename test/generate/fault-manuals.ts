// The manual's list of every fault, with its cause and remedy, in each language.
import { format } from 'prettier';
import { configFrom } from '../../src/config/load.js';
import {
  endlessScan,
  interlockFault,
  logicsDiffer,
  RUNTIME_FAULTS,
  stalled,
  stoppedScan,
} from '../../src/model/runtime-faults.js';
import { text } from '../../src/model/text.js';
import { DEVICE_FAULTS, heartbeatLate, linkLost } from '../../src/io/faults.js';
import { machineOf, MACHINES } from '../../src/machines/index.js';

const DESCRIBED = machineOf(
  configFrom({
    machine: {
      name: 'example',
      inputs: { NUMBER: 'number' },
      cylinders: { A: { travel: '500ms' } },
      axes: { AXIS: { speed: 100, min: 0, max: 600 } },
      cycle: [{ STEP: { do: 'A+', within: '2s' } }, 'A-'],
    },
  }).program,
);

const SECTIONS = [
  ...MACHINES.map(({ title, faults }) => [title, Object.values(faults)]),
  [text('A described machine', 'Una máquina descrita'), Object.values(DESCRIBED.faults)],
  [
    text('Devices', 'Dispositivos'),
    [
      ...[linkLost, ...Object.values(DEVICE_FAULTS)].map((fault) => fault('NAME', text('…', '…'))),
      heartbeatLate('NAME', '…'),
    ],
  ],
  [
    text('The runtime', 'El programa'),
    [
      interlockFault({ rule: text('…', '…') }),
      logicsDiffer('…'),
      endlessScan('…'),
      stoppedScan('…'),
      stalled('…'),
      ...Object.values(RUNTIME_FAULTS),
    ],
  ],
];

const PAGES = {
  en: {
    headings: 'Code | Cause | Remedy',
    opening: `# Faults

When a fault stops the machine, find its code below. [En español](fallos.md).

1. Remove the cause, as the remedy says. Until then the outputs stay in the safe state.
2. Reset the fault: press and release Stop or, on the punch press, turn the selector to Off. Reset on
   the operator page does the same.
3. Press the start button again. Nothing moves by itself.

Restarting cutpress does not clear a fault of the machine itself. In the tables, NAME stands for the name
of your device, A for your cylinder, STEP for your step, NUMBER and AXIS for your number and axis, and … for a detail that the real message gives.`,
  },
  es: {
    headings: 'Código | Causa | Remedio',
    opening: `# Fallos

Cuando un fallo detenga la máquina, busque su código abajo. [In English](faults.md).

1. Elimine la causa, como indica el remedio. Mientras tanto las salidas siguen en el estado seguro.
2. Rearme el fallo: pulse y suelte la parada o, en la prensa, gire el selector a Off. Rearmar, en la
   página del operador, hace lo mismo.
3. Pulse de nuevo el botón de marcha. Nada se mueve por sí solo.

Reiniciar cutpress no borra un fallo propio de la máquina. En las tablas, NAME es el nombre de su
dispositivo, A el de su cilindro, STEP el de su paso, NUMBER y AXIS los de su número y su eje, y … un detalle que da el mensaje real.`,
  },
};

export function faultManual(language) {
  const { headings, opening } = PAGES[language];
  const sections = SECTIONS.map(([title, faults]) => {
    const rows = faults.map(
      ({ code, cause, remedy }) => `| \`${code}\` | ${cause[language]} | ${remedy[language]} |`,
    );
    return [`## ${title[language]}\n`, `| ${headings} |`, '|-|-|-|', ...new Set(rows)].join('\n');
  });
  return format([opening, ...sections].join('\n\n'), { parser: 'markdown' });
}
