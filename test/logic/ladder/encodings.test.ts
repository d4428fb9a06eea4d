import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readLadderText } from '../../../src/config/files/text-file.js';
import { parseLadder } from '../../../src/logic/ladder/parse.js';

const folder = mkdtempSync(join(tmpdir(), 'cutpress-'));
afterAll(() => {
  rmSync(folder, { recursive: true });
});

function load(bytes: string | Uint8Array) {
  const path = join(folder, 'x.awl');
  writeFileSync(path, bytes);
  return parseLadder([{ file: 'x.awl', source: readLadderText(path) }]);
}

const program = (title: string) => `Network 1 // ${title}\nLD I0.0\nAN Q0.1\n= Q0.0\n`;
const TEXT = program('Señal 启动');

it.each([
  ['UTF-8 with a mark', `\uFEFF${TEXT}`],
  ['UTF-16LE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
  ['CRLF, tabs and trailing spaces', TEXT.replaceAll('\n', ' \r\n').replace('LD ', 'LD\t')],
  ['lower case', TEXT.toLowerCase().replace('señal', 'Señal')],
  ['German', TEXT.replace('I0', 'E0').replace('AN', 'UN').replaceAll('Q0', 'A0')],
])('a file in %s reads the same', (_, bytes) => {
  expect(load(bytes)).toEqual(load(TEXT));
});

it.each(['Señal de presión', '¿Está?', 'Größe', 'él, 20 °C', 'operações', 'ñandú pequeño'])(
  'Windows-1252 "%s" is not taken for GBK',
  (title) => {
    expect(load(Buffer.from(program(title), 'latin1'))).toEqual(load(program(title)));
  },
);

it.each([
  ['启动按钮', 'c6f4b6afb0b4c5a5'],
  ['运行', 'd4cbd0d0'],
  ['上升', 'c9cfc9fd'],
  ['右行', 'd3d2d0d0'],
  ['伸出', 'c9ecb3f6'],
  ['输出', 'cae4b3f6'],
  ['限位', 'cfdecebb'],
  ['開關', 'e95fea50'],
  ['PLC启动', '504c43c6f4b6af'],
  ['启动\n//模式', 'c6f4b6af0a2f2fc4a3cabd'],
])('GBK %j reads the same', (title, hex) => {
  const bytes = Buffer.from(program(Buffer.from(hex, 'hex').toString('latin1')), 'latin1');
  expect(load(bytes)).toEqual(load(program(title)));
});

it.each([
  'Пуск двигателя',
  'ПУСК',
  'Стоп',
  'Пресс',
  'Насос №2 – вкл.',
  'ПускНасоса',
  'Таймер T37, 5 с',
])('Windows-1251 "%s" is not taken for GBK or for Windows-1252', (title) => {
  const letters = new TextDecoder('windows-1251').decode(
    Uint8Array.from({ length: 256 }, (_, at) => at),
  );
  const bytes = Uint8Array.from(program(title), (letter) => letters.indexOf(letter));
  expect(load(bytes)).toEqual(load(program(title)));
});

it('a file over 1 MB is refused for its size', () => {
  expect(() => load(TEXT.padEnd(1024 * 1024 + 1))).toThrow('the limit is 1 MB');
});
