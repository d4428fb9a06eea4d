import { readFileSync } from 'node:fs';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { check } from '../../../src/cli/check/command.js';
import { MACHINES } from '../../../src/machines/index.js';
import {
  COMMON_CODES,
  numberingOf,
  NUMBERING_HEADINGS,
} from '../../../src/runtime/integrations/numbering.js';
import {
  BITS_PER_GROUP,
  faultNumber,
  REGISTERS,
} from '../../../src/runtime/integrations/register-map.js';
import { file, printedBy } from '../../config/files.js';

const CODES = [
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

test('no two fault codes share a number, and the numbers given out stay as they are', () => {
  expect(new Set(CODES.map(faultNumber)).size).toBe(CODES.length);
  expect(faultNumber('link-lost')).toBe(2974);
});

test("check lists a described machine's numbers, and shows one that two faults share", () => {
  let at = 0;
  while (faultNumber(`s${at}-timeout`) !== faultNumber('link-lost')) at++;
  const cycle = [{ [`s${at}`]: { do: 'A+', within: '3s' } }, 'A-'];
  const machine = { name: 'm', cylinders: { A: { travel: '1s' } }, cycle };
  const { text } = printedBy(() => check(file(JSON.stringify({ machine, modbusServer: {} }))));
  expect(text).toMatch(/^2 +step2 +a0 +Heartbeat$/m);
  expect(text).toMatch(new RegExp(`^2974 +s${at}-timeout or link-lost$`, 'm'));
});

test('every signal has a bit', () => {
  for (const { names } of MACHINES.flatMap(({ inputs, outputs }) => [inputs, outputs])) {
    expect(names.length).toBeLessThanOrEqual(BITS_PER_GROUP);
  }
});

// Add signals and steps at the end of their lists. A row that moves needs a new MAP_VERSION.
test('the documented register map is that of the code', async () => {
  const path = '../../../docs/integration.md';
  const [prose] = readFileSync(new URL(path, import.meta.url), 'utf8').split('### Registers');
  const registers = REGISTERS.map(({ address, words, about }) => [address, 16 * words, about]);
  const faults = CODES.map((code) => [faultNumber(code), `\`${code}\``]).sort();
  const sections = [
    `${prose}### Registers`,
    table(['Address', 'Bits', 'Value'], registers),
    ...MACHINES.map(numbering),
    '### Fault numbers',
    table(['Number', '[Fault](faults.md)'], faults),
  ];
  await expect(await format(sections.join('\n\n'), { parser: 'markdown' })).toMatchFileSnapshot(
    path,
  );
});
