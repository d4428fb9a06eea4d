import { describe, expect, it } from 'vitest';
import { rig, subroutine, trace } from './plc-rig.js';

const TWO = '00 01 10 11';
const THREE = '000 001 010 011 100 101 110 111';

describe('bit logic', () => {
  it.each([
    ['LD', 'LD I0.0', '0 1', '01'],
    ['LDN', 'LDN I0.0', '0 1', '10'],
    ['A', 'LD I0.0;A I0.1', TWO, '0001'],
    ['AN', 'LD I0.0;AN I0.1', TWO, '0010'],
    ['O', 'LD I0.0;O I0.1', TWO, '0111'],
    ['ON', 'LD I0.0;ON I0.1', TWO, '1011'],
    ['NOT', 'LD I0.0;A I0.1;NOT', TWO, '1110'],
    ['ALD', 'LD I0.0;LD I0.1;O I0.2;ALD', THREE, '00000111'],
    ['OLD', 'LD I0.0;LD I0.1;A I0.2;OLD', THREE, '00011111'],
    ['ALD above another value', 'LD I0.0;LD I0.1;LD I0.2;ALD;OLD', THREE, '00011111'],
    ['LPS', 'LD I0.0;LPS;A I0.1', TWO, '0001'],
    ['LRD', 'LD I0.0;LPS;A I0.1;= M0.0;LRD;AN I0.1', TWO, '0010'],
    ['LPP', 'LD I0.0;LPS;NOT;= M0.0;LRD;A I0.1;= M0.1;LPP', TWO, '0011'],
    ['a full stack', `LD I0.0;${'LD SM0.0;'.repeat(8)}${'ALD;'.repeat(7)}ALD`, '0 1', '01'],
    ['EU', 'LD I0.0;EU', '1 1 0 1 1', '00010'],
    ['ED', 'LD I0.0;ED', '0 0 1 0 0', '00010'],
    ['=', 'LD I0.0;= M0.0;A M0.0', '0 1 0', '010'],
    ['S and R', 'LD I0.0;S M0.0, 1;LD I0.1;R M0.0, 1;LD M0.0', '00 10 00 01 00 11', '011000'],
    ['SM0.0', 'LD SM0.0', '0 0', '11'],
    ['SM0.1', 'LD SM0.1', '0 0', '10'],
    ['SM0.4', 'LD SM0.4', '@0 @29999 @30000 @59999 @60000', '00110'],
    ['SM0.5', 'LD SM0.5', '@0 @499 @500 @999 @1000', '00110'],
    ['an input with no port', 'LD I5.0', '111', '0'],
  ])('%s follows its table', (_, rung, scans, expected) => {
    expect(trace(`${rung};= Q0.0`, scans)).toBe(expected);
  });
});

describe.each(['B', 'W'])('comparisons of size %s', (size) => {
  it.each([
    ['=', '010'],
    ['<>', '101'],
    ['<', '100'],
    ['<=', '110'],
    ['>', '001'],
    ['>=', '011'],
  ])('%s loads, ANDs and ORs its result', (sign, expected) => {
    const counting = (rung: string) => `LD SM0.0;INC${size} V${size}0;${rung};= Q0.0`;
    const test = `${size}${sign} V${size}0, 2`;
    expect(trace(counting(`LD${test}`), '0 0 0')).toBe(expected);
    expect(trace(counting(`LD I0.0;A${test}`), '1 1 1')).toBe(expected);
    expect(trace(counting(`LD I0.0;A${test}`), '0 0 0')).toBe('000');
    expect(trace(counting(`LD I0.0;O${test}`), '0 0 0')).toBe(expected);
    expect(trace(counting(`LD I0.0;O${test}`), '1 1 1')).toBe('111');
  });
});

describe('memory', () => {
  it.each([
    ['MOVB 200, VB0', { VB0: 200, 'V0.3': 1, VB1: 0 }],
    ['MOVW 16#1234, VW0', { VB0: 0x12, VB1: 0x34 }],
    ['MOVW -2, VW8190;MOVW VW8190, MW30', { MW30: -2, MB31: 254 }],
    ['MOVB 255, VB1;INCB VB1', { VW0: 0 }],
    ['MOVW 255, VW0;INCW VW0', { VW0: 256 }],
    ['MOVW 32767, VW0;INCW VW0', { VW0: -32768 }],
    ['S M0.6, 3', { MB0: 0xc0, MB1: 1 }],
    ['MOVW 16#FFFF, MW0;R M0.7, 2', { MB0: 0x7f, MB1: 0xfe }],
    ['MOVB 200, VB0;AB> VB0, 100;= Q0.0', { 'Q0.0': 1 }],
    ['MOVW 16#8000, VW0;AW< VW0, 0;= Q0.0', { 'Q0.0': 1 }],
  ])('%s acts only while the top of the stack is on', (boxes, expected) => {
    const { scan, read } = rig(`LD I0.0;${boxes}`);
    scan('0');
    for (const address of Object.keys(expected)) expect(read(address)).toBe(0);
    scan('1');
    for (const [address, value] of Object.entries(expected)) expect(read(address)).toBe(value);
  });
});

describe('timers', () => {
  it.each([
    ['TON T32, 3', '1@0 1@2 1@3', '001'],
    ['TON T33, 200', '1@0 1@1999 1@2000 0', '0010'],
    ['TON T37, 3', '1@50 1@349 1@350 1@9999999 0', '00110'],
    ['TON T37, 3', '1@0 0@200 1@250 1@549 1@550', '00001'],
    ['TON T33, 0', '0 1', '01'],
    ['TOF T37, 3', '0@0 1@100 0@200 0@499 0@500 0@600', '011100'],
    ['TOF T33, 3', '1@0 0@10 1@30 0@40 0@69 0@70', '111110'],
    ['TONR T5, 3', '1@0 0@200 0@900 1@1000 1@1099 1@1100 0@1200 01 00', '000001100'],
    ['TONR T1, 3', '1@0 0@20 1@100 1@109 1@110', '00001'],
    ['TON T37, 3', '1@0 1@300 11@400 1@500 1@799 1@800', '010001'],
    ['TOF T37, 3', '1@0 01@100 0@200', '100'],
  ])('%s, with I0.1 as its reset, answers %s with %s', (box, scans, expected) => {
    const timer = /T\d+/.exec(box)?.[0] ?? '';
    const text = `LD I0.0;${box};LD I0.1;R ${timer}, 1;LD ${timer};= Q0.0`;
    expect(trace(text, scans)).toBe(expected);
  });

  it.each([
    ['T33', 10, '000000'],
    ['T37', 1, '010010'],
  ])('a self-resetting %s, preset %i, pulses as %s', (timer, preset, expected) => {
    const text = `LDN ${timer};TON ${timer}, ${preset};LD ${timer};= Q0.0`;
    expect(trace(text, '@0 @100 @110 @120 @220 @230')).toBe(expected);
  });

  it.each([
    ['TON T37, 3', '1@0 1@299 1@500 1@9999999 0@9999999', [0, 2, 5, 32767, 0]],
    ['TOF T37, 3', '1@0 0@100 0@300 0@900 0@999 1@999', [0, 0, 2, 3, 3, 0]],
    ['TONR T5, 9', '1@0 0@250 0@900 1@1000 1@1050', [0, 2, 2, 2, 3]],
  ])('%s has a value in ticks', (box, scans, expected) => {
    const { scan, read } = rig(`LD I0.0;${box};LD SM0.0;MOVW ${/T\d+/.exec(box)?.[0] ?? ''}, VW0`);
    const values = scans.split(' ').map((each) => {
      scan(each, Number(each.slice(2)));
      return read('VW0');
    });
    expect(values).toEqual(expected);
  });

  it('a preset from memory may change while the timer runs', () => {
    const { scan, field } = rig('LD SM0.0;TON T37, VW100;LD T37;= Q0.0');
    field.word = 1;
    expect([scan('', 0), scan('', 100)]).toEqual([0, 1]);
    field.word = 5;
    expect([scan('', 499), scan('', 500)]).toEqual([0, 1]);
    field.word = 40000;
    expect(scan('', 600)).toBe(0);
  });
});

describe('counters', () => {
  it.each([
    ['CTU', 'LD I0.0;LD I0.1;CTU C0, 2', '00 10 10 00 10 00 10 01 00 10', '0000111000'],
    ['CTD', 'LD I0.0;LD I0.1;CTD C0, 2', '01 00 10 00 10 00 10 01', '00001110'],
    ['CTUD', 'LD I0.0;LD I0.1;LD I0.2;CTUD C0, 1', '000 100 010 100 001 000', '010100'],
    ['R', 'LD I0.0;LDN SM0.0;CTU C0, 1;LD I0.1;R C0, 1', '00 10 01 00', '0100'],
  ])('%s follows its table', (_, rung, scans, expected) => {
    expect(trace(`${rung};LD C0;= Q0.0`, scans)).toBe(expected);
  });

  it.each([
    ['LD I0.0;LD I0.1;CTU', 32767],
    ['LD I0.0;LD I0.1;LD I0.2;CTUD', -32768],
  ])('%s goes from the largest word to %i', (rung, expected) => {
    const { scan, read } = rig(`LD SM0.1;MOVW 32767, C9;${rung} C9, 5;LD SM0.0;MOVW C9, VW0`);
    scan('0');
    scan('1');
    expect(read('VW0')).toBe(expected);
  });
});

describe('CALL', () => {
  it('runs the subroutine while the top is on, and its coils hold otherwise', () => {
    const text = `LD I0.0;CALL SBR0;${subroutine(0, 'LD I0.1;= Q0.0')}`;
    expect(trace(text, '01 11 00 10')).toBe('0110');
  });

  it('gives the caller its stack back', () => {
    expect(trace(`LD I0.0;CALL SBR0;= Q0.0;${subroutine(0, 'LDN SM0.0;= M0.0')}`, '1')).toBe('1');
  });
});
