import { describe, expect, it } from 'vitest';
import { ladderCheck } from '../../../src/cli/ladder.js';
import { configFrom } from '../../../src/config/load.js';
import { statementOf } from '../../../src/logic/ladder/drawing/symbols.js';
import { parseLadder } from '../../../src/logic/ladder/parse.js';
import { instructionsOf } from '../../../src/logic/ladder/syntax.js';
import { file, printedBy, refusalOf } from '../../config/files.js';
import { rig } from './plc-rig.js';

const read = (files) =>
  parseLadder(Object.entries(files).map(([file, source]) => ({ file, source })));
const statements = (files) =>
  read(files)
    .blocks.flatMap(instructionsOf)
    .map((one) => statementOf(one).replace(/ +/, ' '))
    .join('; ');
const refusal = (files) => refusalOf(() => read(files));

const MAIN =
  'ORGANIZATION_BLOCK MAIN:OB1\nBEGIN\nNetwork 1\nLD I0.0\nCALL Lámpara\nEND_ORGANIZATION_BLOCK\n';
const lamp = (body) =>
  `SUBROUTINE_BLOCK Lámpara:SBR2\nBEGIN\nNetwork 1\n${body}\nEND_SUBROUTINE_BLOCK\n`;

describe('blocks in files of their own', () => {
  const WHOLE = 'LD I0.0; CALL SBR2; = Q0.0';

  it.each([
    ['in any order', { 'b.awl': lamp('= Q0.0'), 'a.awl': MAIN }],
    [
      'with one exported twice',
      { 'a.awl': MAIN + lamp('= Q0.0'), 'b.awl': lamp('=\tq0.0 // again') },
    ],
    ['with an empty one first', { 'a.awl': MAIN + lamp(''), 'b.awl': lamp('= Q0.0') }],
    ['with an empty one last', { 'b.awl': lamp('= Q0.0'), 'a.awl': MAIN + lamp('') }],
  ])('are one program %s', (_, files) => expect(statements(files)).toBe(WHOLE));

  it('are refused where two differ, or where the main one is missing', () => {
    expect(refusal({ 'a.awl': MAIN + lamp('= Q0.0'), 'b.awl': lamp('= Q0.1') })).toMatch(
      /^b\.awl:1: there is already a block SBR2, on line 7 of a\.awl/,
    );
    expect(refusal({ 'b.awl': lamp('= Q0.0') })).toContain('no main program');
    expect(refusal({ 'a.awl': MAIN + lamp(''), 'data.txt': '\n' })).toContain(
      'data.txt:1: this file is empty',
    );
  });

  it('have their problems listed together, each with its file', () => {
    const files = {
      'a.awl': MAIN.replace('I0.0', 'I0.9'),
      'b.awl': lamp('HSC 0'),
      'c.txt': 'VB0 1\nVB1 256',
      'd.csv': 'A,I0.0\nB,I0',
    };
    expect(refusal(files).match(/^\S+/gm)).toEqual([
      'a.awl:4:',
      'b.awl:4:',
      'c.txt:2:',
      'd.csv:2:',
    ]);
  });

  it('can be checked alone', () => {
    const { status, text } = printedBy(() => ladderCheck(file(lamp('= Q0.0'), 'b.awl')));
    expect([status, text]).toEqual([
      0,
      expect.stringMatching(/1 instruction, 0 warnings\nTo run this, add/),
    ]);
  });

  it('are refused quickly when they are too many or too large', () => {
    const refused = (ladder) => refusalOf(() => configFrom({ machine: 'cutter', ladder }));
    expect(refused(Array.from({ length: 301 }, (_, at) => `${at}.awl`))).toContain(
      'up to 300 files',
    );
    expect(refused(['a', 'b', 'c'].map((name) => file(' '.repeat(800_000), name)))).toMatch(
      /^c: .*over 2 MB/,
    );
    expect(refused([])).toContain('ladder: ');
    expect(refused([file(MAIN, 'a.awl'), 'gone.csv'])).toMatch(
      /ladder: .*gone\.csv: there is no such file/,
    );
  });
});

describe('a data block', () => {
  const PROGRAM = { 'a.awl': 'LD I0.0' };

  it.each([
    ['VW0 50', { VW0: 50 }],
    ['vw0\t+50, -2  65535 // three', { VW0: 50, VW2: -2, VW4: -1 }],
    ['VW0 1,\n  2, 3\nVB9=16#FF', { VW2: 2, VW4: 3, VB9: 255 }],
    ['VD0 1.5\nVD4 70000', { VB0: 0x3f, VB1: 0xc0, VD4: 70000 }],
    ['V0 1, 256, 65536', { VB0: 1, VW1: 256, VD3: 65536 }],
    ['V0.7 1, 1\nV0.0 1', { VB0: 129, VB1: 1 }],
    ["VB0 'a//, ', 7", { VB0: 97, VB2: 47, VB4: 32, VB5: 7 }],
    ['VB0 "ab"', { VB0: 2, VB2: 98 }],
    [
      'DATA_BLOCK_TAB USER1\nTITLE=x\nBEGIN\n//\nVW0 5\nEND_DATA_BLOCK_TAB\nDATA_BLOCK_TAB B\nVW2 6\nEND_DATA_BLOCK_TAB',
      { VW0: 5, VW2: 6 },
    ],
    ['Dwell 30', { VW8: 30 }],
    ['DATA_BLOCK\nDwell 30\nVW2 Long\nEND_DATA_BLOCK', { VW8: 30, VW2: 99 }],
  ])('%j gives %j', (data, wanted) => {
    const { read: valueAt } = rig(
      read({ ...PROGRAM, 'd.txt': data, 's.csv': 'Dwell,VW8\nLong,99' }),
    );
    expect(Object.keys(wanted).map(valueAt)).toEqual(Object.values(wanted));
  });

  it.each([
    ['VB0 256', 'expected 0 to 255'],
    ['VW0 1.5', 'cannot be the value of VW0'],
    ['V0.0 2', 'expected 0 or 1'],
    ['MW0 5', 'only to V'],
    ['VW8190 1, 2', 'no address VW8192'],
    ['VW0 1\nVB1 2', 'VB1 overlaps VW0 on line 2'],
    ['5, 6', 'expected an address in V'],
    ["VB0 'open", 'cannot be the value'],
  ])('%j is refused', (data, why) => {
    expect(refusal({ ...PROGRAM, 'd.awl': `DATA_BLOCK\n${data}\nEND_DATA_BLOCK` })).toContain(why);
  });

  it('that was cut short is refused', () => {
    expect(refusal({ ...PROGRAM, 'd.awl': 'DATA_BLOCK_TAB A\nVW0 5' })).toContain(
      'no END_DATA_BLOCK_TAB',
    );
  });

  it('keeps its bits beside those that the program writes, over a restore', () => {
    const { plc, scan, read: valueAt } = rig('LD I0.0;S V0.0, 1;VB0 6');
    const atPowerUp = plc.save();
    scan('1');
    plc.restore(atPowerUp);
    expect(valueAt('VB0')).toBe(6);
  });
});

describe('a symbol table', () => {
  const PROGRAM = { 'a.awl': 'LD marcha\nAN "Paro"\n= Válvula_1' };

  it.each([
    [
      'commas',
      'Symbol,Address,Comment\nMarcha,I0.0,"green, big"\nParo,I0.1,\nVálvula_1,Q0.0,"two\nlines"',
    ],
    [
      'semicolons',
      'Símbolo;Dirección;Comentario\r\nMarcha;I0.0;a, b, c\r\nParo;I0.1;\r\nVálvula_1;Q0.0;',
    ],
    ['no heading', 'Marcha;I0.0;verde\nParo;I0.1;rojo\nVálvula_1;Q0.0;sube'],
    [
      'a title and empty rows',
      'sep=;\nMi máquina;;\n;;\nNombre;Dir.;Nota\nMarcha;I0.0;\n;;\nSalidas;;\nVálvula_1;Q0.0;\nParo;I0.1;',
    ],
    [
      "Micro/WIN's empty columns and a stray quote",
      '\t\tMarcha\tI0.0\t"6 inch\n\t\tParo\tI0.1\t\n\t\tVálvula_1\tQ0.0\t',
    ],
    [
      'the address first',
      'I0.0\tMarcha\tbotón verde\nI0.1\tParo\tbotón rojo\nQ0.0\tVálvula_1\tsube',
    ],
    ['numbers and types', '1,BOOL,Marcha,%I0.0\n2,BOOL,Paro,%I0.1\n3,BOOL,Válvula_1,%Q0.0'],
    [
      'the comment first',
      'Kommentar;Adresse;Symbol\ngrün;E0.0;Marcha\nrot;E 0.1;Paro\nauf;A0.0;Válvula_1',
    ],
    ['addresses for comments', 'Marcha;I0.0;I1.0\nParo;I0.1;I1.1\nVálvula_1;Q0.0;Q1.0'],
    ['a Chinese heading', '符号,地址,注释\nMarcha,i0.0,启动\nParo,I0.1,停止\nVálvula_1,Q0.0,阀'],
    ['decimal commas, and a loose accent', 'Marcha;I0,0\nParo;I0,1\nVa\u0301lvula_1;Q0,0'],
    [
      'names that are not used',
      'Marcha|I0.0\nParo|I0.1\nVálvula_1|Q0.0\nLevel|AIW0\nMAIN|OB1\nLater|',
    ],
  ])('is read with %s', (_, table) => {
    for (const name of ['s.csv', 's.txt']) {
      expect(statements({ ...PROGRAM, [name]: table })).toBe('LD I0.0; AN I0.1; = Q0.0');
    }
  });

  it.each([
    ['Marcha,I0.0\nmarcha,I0.2', 's.csv:2: "marcha" is already the name of "I0.0"'],
    ['Name,Address\nMarcha,IO.0\nParo,I0.1', 's.csv:2: "IO.0" is not an address'],
    ['Marcha,I0.0,"a\nb"\nParo,I0,1', 's.csv:3: "I0" is not an address'],
    ['Marcha,VW0', 'a.awl:1: "marcha", which is "VW0", cannot be used here'],
    ['Marcha,I0.0', 'a.awl:2: "Paro" is not an address or a known name'],
    ['just some words', 's.csv:1: this is not a program, a data block or a symbol table'],
  ])('%j is refused', (table, why) => {
    expect(refusal({ ...PROGRAM, 's.csv': table })).toContain(why);
  });

  it('may use a German address as a name, but not an English one', () => {
    expect(statements({ 'a.awl': 'LD Z1', 's.csv': 'Z1,I0.3' })).toBe('LD I0.3');
    expect(refusal({ 'a.awl': 'LD T1', 's.csv': 'T1,T37' })).toContain(
      'is an address, and also the name',
    );
  });

  it('names subroutines, Chinese operands and constants, and wins over a comment', () => {
    const program = `// I0.0  Old\nLD 启动\nTON T37, Wait\nCALL Light\n${lamp('')}`;
    const files = { 'a.awl': program, 's.csv': '启动,I0.0\nWait,50\nLight,SBR2' };
    expect(statements(files)).toBe('LD I0.0; TON T37, +50; CALL SBR2');
    expect(read(files).symbols).toEqual({ 'I0.0': '启动', SBR2: 'Lámpara' });
  });
});

it.each([
  ['LD Always_On\nA first_scan_on\nA Clock_60s\nA Clock_1s', 'LD SM0.0; A SM0.1; A SM0.4; A SM0.5'],
  ['LD CPU_Input9\n= CPU_输出2', 'LD I1.1; = Q0.2'],
  ['LD Start:I0.4', 'LD I0.4'],
  ['// I0.4  Start  green\nLD Start', 'LD I0.4'],
])('%j needs no table', (program, plain) => expect(statements({ 'a.awl': program })).toBe(plain));

it('a name that comments give to two addresses names neither', () => {
  expect(refusal({ 'a.awl': '// I0.0  Go\n// I0.1  Go\n// I0.0  Go\nLD Go' })).toContain(
    'not an address or a known name',
  );
});
