// The tables of the Modbus server's registers, signal numbers and fault numbers.
// Add signals and steps at the end of their lists. A row that moves needs a new MAP_VERSION.
import { readFileSync } from 'node:fs';
import { format } from 'prettier';
import { COMMON_CODES } from '../../src/io/faults.js';
import { MACHINES } from '../../src/machines/index.js';
import {
  DESCRIBED_REGISTERS,
  faultNumber,
  NUMBERING_HEADINGS,
  numberingOf,
  REGISTERS,
} from '../../src/runtime/integrations/register-map.js';

export const FAULT_CODES = [
  ...new Set([...MACHINES.flatMap(({ faults }) => Object.keys(faults)), ...COMMON_CODES]),
];

const table = (headings, rows) =>
  [headings, headings.map(() => '-'), ...rows].map((row) => `|${row.join('|')}|`).join('\n');

function numbering(machine) {
  const rows = numberingOf(machine).map(([number, ...names]) => [
    number,
    ...names.map((name) => (name ? `\`${name}\`` : ' ')),
  ]);
  return `### ${machine.title.en}\n\n${table(NUMBERING_HEADINGS, rows)}`;
}

/** The page at `path`, with everything from its heading "Registers" onwards generated. */
export function withRegisterMap(path) {
  const [prose] = readFileSync(path, 'utf8').split('### Registers');
  const registers = [...REGISTERS, ...DESCRIBED_REGISTERS].map(({ address, words, about }) => [
    address,
    16 * words,
    about,
  ]);
  const faults = FAULT_CODES.map((code) => [faultNumber(code), `\`${code}\``]).sort();
  const sections = [
    `${prose}### Registers`,
    table(['Address', 'Bits', 'Value'], registers),
    ...MACHINES.map(numbering),
    '### Fault numbers',
    table(['Number', '[Fault](faults.md)'], faults),
  ];
  return format(sections.join('\n\n'), { parser: 'markdown' });
}
