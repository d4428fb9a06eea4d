import { describe, expect, it } from 'vitest';
import { INSTRUCTIONS } from '../../../src/logic/ladder/instructions/index.js';
import { realOf } from '../../../src/logic/ladder/numbers.js';
import { rig, trace } from './plc-rig.js';

const FLAGS = { zero: 'SM1.0', overflow: 'SM1.1', negative: 'SM1.2', by0: 'SM1.3', bcd: 'SM1.6' };

/**
 * The data block, a box, memory after it, and the flags that are on. `failed` is ENO off. R0 is VD0
 * as a real.
 */
const BOXES = [
  ['', 'MOVB -1, VB0', { VB0: 255, VB1: 0 }],
  ['', 'MOVW 16#8001, VW0', { VW0: -32767, VB0: 0x80, VB1: 1 }],
  ['', 'MOVD 16#12345678, VD0', { VB0: 0x12, VB3: 0x78, VW0: 0x1234, VW2: 0x5678, 'V3.3': 1 }],
  ['VD4 -2', 'MOVD VD4, MD0', { MD0: -2, MB0: 255, MB3: 254 }],
  ['', 'MOVR -1.5, VD0', { VB0: 0xbf, VB1: 0xc0, VW2: 0 }],
  ['', 'BIR IB0, VB0', { VB0: 1 }],
  ['', 'BIW 5, QB1', { 'Q1.0': 1, 'Q1.2': 1 }],
  ['VB0 1, 2, 3', 'BMB VB0, VB1, 3', { VD0: 0x01010203 }],
  ['VW0 1, 2, -3', 'BMW VW2, VW0, 2', { VW0: 2, VW2: -3, VW4: -3 }],
  ['VD0 70000, -1', 'BMD VD0, VD8, 2', { VD8: 70000, VD12: -1 }],
  ['', 'FILL -2, VW2, 2', { VW0: 0, VW2: -2, VW4: -2, VW6: 0 }],
  ['', 'FILL 7, C3, 2', { 'C3.value': 7, 'C4.value': 7 }],

  ['VW0 5', '+I -7, VW0', { VW0: -2 }, 'negative'],
  ['VW0 255', '+I 1, VW0', { VB0: 1, VB1: 0 }],
  ['VW0 32767', '+I 1, VW0', { VW0: 32767 }, 'overflow failed'],
  ['VW0 5', '-I 3, VW0', { VW0: 2 }],
  ['VW0 5', '-I 5, VW0', { VW0: 0 }, 'zero'],
  ['VW0 -32768', '-I 1, VW0', { VW0: -32768 }, 'overflow failed'],
  ['VW0 -128', '*I 256, VW0', { VW0: -32768 }, 'negative'],
  ['VW0 128', '*I 256, VW0', { VW0: 128 }, 'overflow failed'],
  ['VW0 -7', '/I 2, VW0', { VW0: -3 }, 'negative'],
  ['VW0 -1', '/I 2, VW0', { VW0: 0 }, 'zero'],
  ['VW0 7', '/I 0, VW0', { VW0: 7 }, 'by0 failed'],
  ['VW0 -32768', '/I -1, VW0', { VW0: -32768 }, 'overflow failed'],
  ['VD0 65535', '+D 1, VD0', { VW0: 1, VW2: 0 }],
  ['VD0 2147483647', '+D 1, VD0', { VD0: 2147483647 }, 'overflow failed'],
  ['VD0 1', '-D 70000, VD0', { VD0: -69999 }, 'negative'],
  ['VD0 -2147483648', '-D 1, VD0', { VD0: -2147483648 }, 'overflow failed'],
  ['VD0 -65536', '*D 32768, VD0', { VD0: -2147483648 }, 'negative'],
  ['VD0 65536', '*D 65536, VD0', { VD0: 65536 }, 'overflow failed'],
  ['VD0 -700001', '/D 10, VD0', { VD0: -70000 }, 'negative'],
  ['VD0 1', '/D 0, VD0', { VD0: 1 }, 'by0 failed'],
  ['VD0 16777216.0', '+R 1.0, VD0', { R0: 16777216 }],
  ['VD0 3E38', '+R 3E38, VD0', { R0: Math.fround(3e38) }, 'overflow failed'],
  ['VD0 1.0', '-R 2.5, VD0', { R0: -1.5 }, 'negative'],
  ['VD0 -1.5', '*R -3.0, VD0', { R0: 4.5 }],
  ['VD0 16#7FC00000', '*R 1.0, VD0', { VD0: 0x7fc00000 }, 'overflow failed'],
  ['VD0 1.0', '/R 3.0, VD0', { VD0: 0x3eaaaaab }],
  ['VD0 1.0', '/R 0.0, VD0', { R0: 1 }, 'by0 failed'],
  ['VW0 99, -400', 'MUL 200, VD0', { VD0: -80000 }, 'negative'],
  ['VW0 99, 4000', 'DIV 41, VD0', { VW0: 23, VW2: 97 }],
  ['VW2 -7', 'DIV 2, VD0', { VW0: -1, VW2: -3 }, 'negative'],
  ['VW2 7', 'DIV 0, VD0', { VD0: 7 }, 'by0 failed'],
  ['VW2 -32768', 'DIV -1, VD0', { VW0: 0, VW2: -32768 }, 'overflow failed'],
  ['', 'SQRT 6.25, VD0', { R0: 2.5 }],
  ['VD0 1.0', 'SQRT -4.0, VD0', { R0: 1 }, 'overflow failed'],
  ['VD0 1.0', 'LN VD0, VD0', { R0: 0 }, 'zero'],
  ['', 'LN 0.0, VD0', { VD0: 0 }, 'overflow failed'],
  ['', 'EXP 1.0, VD0', { R0: Math.fround(Math.E) }],
  ['', 'EXP 89.0, VD0', { VD0: 0 }, 'overflow failed'],

  ['VB1 255', 'INCB VB1', { VW0: 0 }, 'zero overflow failed'],
  ['VB0 127', 'INCB VB0', { VB0: 128 }],
  ['VW0 32767', 'INCW VW0', { VW0: -32768 }, 'overflow negative failed'],
  ['VD0 65535', 'INCD VD0', { VW0: 1, VW2: 0 }],
  ['VD0 2147483647', 'INCD VD0', { VD0: -2147483648 }, 'overflow negative failed'],
  ['', 'DECB VB1', { VW0: 255 }, 'overflow failed'],
  ['', 'DECW VW0', { VW0: -1 }, 'negative'],
  ['VW0 -32768', 'DECW VW0', { VW0: 32767 }, 'overflow failed'],
  ['VD0 1', 'DECD VD0', { VD0: 0 }, 'zero'],
  ['VD0 -2147483648', 'DECD VD0', { VD0: 2147483647 }, 'overflow failed'],

  ['VB4 200', 'BTI VB4, VW0', { VW0: 200 }],
  ['', 'ITB 255, VB0', { VB0: 255 }],
  ['VB0 9', 'ITB 256, VB0', { VB0: 9 }, 'overflow failed'],
  ['VB0 9', 'ITB -1, VB0', { VB0: 9 }, 'overflow failed'],
  ['VW4 -2', 'ITD VW4, VD0', { VW0: -1, VW2: -2 }],
  ['', 'DTI -32768, VW0', { VW0: -32768 }],
  ['VW0 9', 'DTI 32768, VW0', { VW0: 9 }, 'overflow failed'],
  ['', 'DTR -16777217, VD0', { R0: -16777216 }],
  ['', 'ROUND 2.5, VD0', { VD0: 3 }],
  ['', 'ROUND -2.5, VD0', { VD0: -3 }],
  ['', 'ROUND 2.49, VD0', { VD0: 2 }],
  ['VD0 9', 'ROUND 3E9, VD0', { VD0: 9 }, 'overflow failed'],
  ['', 'TRUNC -2.9, VD0', { VD0: -2 }],
  ['VD0 9', 'TRUNC -3E9, VD0', { VD0: 9 }, 'overflow failed'],
  ['VW0 16#9876', 'BCDI VW0', { VW0: 9876 }],
  ['VW0 16#1A', 'BCDI VW0', { VW0: 0x1a }, 'bcd failed'],
  ['VW0 9876', 'IBCD VW0', { VB0: 0x98, VB1: 0x76 }],
  ['VW0 10000', 'IBCD VW0', { VW0: 10000 }, 'bcd failed'],
  ['', 'SEG 16#F5, VB0', { VB0: 0x6d }],
  ['', 'DECO 31, VW0', { VW0: -32768 }],
  ['', 'ENCO 16#8200, VB0', { VB0: 9 }],
  ['VW0 16#80FF', 'SWAP VW0', { VB0: 0xff, VB1: 0x80 }],

  ['VB0 2#1100', 'ANDB 2#1010, VB0', { VB0: 8 }],
  ['VW0 -256', 'ANDW 16#FF, VW0', { VW0: 0 }, 'zero'],
  ['VD0 -1', 'ANDD 16#FF000001, VD0', { VB0: 255, VW1: 0, VB3: 1 }],
  ['VB0 2#1100', 'ORB 2#1010, VB0', { VB0: 14 }],
  ['VW0 1', 'ORW 16#8000, VW0', { VW0: -32767 }],
  ['VD0 1', 'ORD 16#10000, VD0', { VW0: 1, VW2: 1 }],
  ['VB0 2#1100', 'XORB 2#1010, VB0', { VB0: 6 }],
  ['VW0 -1', 'XORW 16#FFFF, VW0', { VW0: 0 }, 'zero'],
  ['VD0 1', 'XORD -1, VD0', { VD0: -2 }],
  ['VB0 255', 'INVB VB0', { VW0: 0 }, 'zero'],
  ['VW0 255', 'INVW VW0', { VW0: -256 }],
  ['', 'INVD VD0', { VD0: -1 }],

  ['VB1 16#81', 'SLB VB1, 1', { VW0: 2 }, 'overflow'],
  ['VB0 1', 'SLB VB0, 200', { VB0: 0 }, 'zero overflow'],
  ['VW0 16#0080', 'SLW VW0, 8', { VB0: 0x80, VB1: 0 }],
  ['VD0 3', 'SLD VD0, 31', { VD0: -2147483648 }, 'overflow'],
  ['VD0 2', 'SLD VD0, 32', { VD0: 0 }, 'zero'],
  ['VB0 16#81', 'SRB VB0, 1', { VB0: 0x40 }, 'overflow'],
  ['VW0 -2;VB2 1', 'SRW VW0, VB2', { VW0: 32767 }],
  ['VW0 -2', 'SRW VW0, 0', { VW0: -2 }],
  ['VD0 -1', 'SRD VD0, 32', { VD0: 0 }, 'zero overflow'],
  ['VB0 16#81', 'RLB VB0, 9', { VB0: 3 }, 'overflow'],
  ['VW0 16#1234', 'RLW VW0, 4', { VW0: 0x2341 }, 'overflow'],
  ['VD0 16#12345678', 'RLD VD0, 32', { VD0: 0x12345678 }],
  ['VB0 1', 'RRB VB0, 1', { VB0: 128 }, 'overflow'],
  ['VW0 16#8001', 'RRW VW0, 2', { VW0: 0x6000 }],
  ['VD0 16#12345678', 'RRD VD0, 8', { VD0: 0x78123456 }],
  ['VB0 2#1000_0000, 2#110', 'SHRB I0.0, V0.6, 4', { VB0: 0x40, VB1: 0b101 }, 'overflow'],
  ['VB0 2#1_0110', 'SHRB I0.0, V0.0, -4', { VB0: 0b1_1011 }],

  ['VB0 "abc"', 'SLEN VB0, VB9', { VB9: 3 }],
  ['VB0 "ab";VB10 "wxyz"', 'SCPY VB0, VB10', { VB10: 2, VB12: 98, VB13: 121 }],
  ['VB0 "ab"', 'SCPY VB0, VB8190', { VB8190: 0 }, 'failed'],
  ['VB0 "c";VB10 "ab"', 'SCAT VB0, VB10', { VD10: 0x03616263 }],
  ['VB0 "c";VB10 254', 'SCAT VB0, VB10', { VB10: 254 }, 'failed'],
  ['VB0 "abcd"', 'SSCPY VB0, 2, 2, VB10', { VD10: 0x02626300 }],
  ['VB0 "abcd"', 'SSCPY VB0, 0, 2, VB10', { VD10: 0 }, 'failed'],
  ['VB0 "abaab";VB10 "ab";VB20 2', 'SFND VB0, VB10, VB20', { VB20: 4 }],
  ['VB0 "aba";VB10 "ab";VB20 2', 'SFND VB0, VB10, VB20', { VB20: 0 }],
  ['VB0 "ab7";VB10 "678";VB20 1', 'CFND VB0, VB10, VB20', { VB20: 3 }],

  ['', 'MOVD 16#12345678, AC1;MOVB AC1, VB0;MOVW AC1, VW2', { VB0: 0x78, VW2: 0x5678 }],
  ['', 'MOVD -1, AC3;MOVW 0, AC3;MOVD AC3, VD0;MOVD AC2, VD4', { VW0: -1, VW2: 0, VD4: 0 }],
];

describe('boxes', () => {
  const valuesIn = (read, wanted) => {
    const valueAt = (address) => (address === 'R0' ? realOf(read('VD0')) : read(address));
    return Object.fromEntries(Object.keys(wanted).map((address) => [address, valueAt(address)]));
  };
  const outcomeOf = (data, box, wanted, input) => {
    const { scan, read } = rig(`LD I0.0;${box};AENO;= Q0.0;LD SM0.0;MOVB SMB1, MB9;${data}`);
    const eno = scan(input);
    const flags = Object.entries(FLAGS).flatMap(([name, bit]) => (read(bit) ? name : []));
    return [valuesIn(read, wanted), [...flags, ...(eno ? [] : ['failed'])].join(' ')];
  };

  it.each(BOXES)('with %j, %s', (data, box, wanted, flags = '') => {
    expect(outcomeOf(data, box, wanted, '1')).toEqual([wanted, flags]);
    expect(outcomeOf(data, box, wanted, '0')).toEqual(outcomeOf(data, 'MOVB 0, MB8', wanted, '0'));
  });

  it.each(BOXES)(
    'with %j, %s does the same in a program that reads no flag',
    (data, box, wanted, flags = '') => {
      for (const [tail, eno] of [
        ['= Q0.0', 1],
        ['AENO;= Q0.0', Number(!flags.includes('failed'))],
      ]) {
        const { scan, read } = rig(`LD I0.0;${box};${tail};${data}`);
        expect([scan('0'), scan('1'), valuesIn(read, wanted)]).toEqual([0, eno, wanted]);
      }
    },
  );

  it('leave the flags as the last of them did, and a division by zero changes only its own', () => {
    const flagsAfter = (boxes) => {
      const { scan, read } = rig(`LD SM0.0;${boxes};MOVB SMB1, MB0`);
      scan();
      return read('MB0');
    };
    expect(flagsAfter('-I 1, VW0;MOVW 5, VW2')).toBe(0b0100);
    expect(flagsAfter('-I 1, VW0;/I 0, VW0')).toBe(0b1100);
    expect(flagsAfter('-I 1, VW0;/I 0, VW0;/I -1, VW0')).toBe(0);
  });

  it('stop a chain at the one that fails', () => {
    const { scan, read } = rig('LD SM0.0;MOVW 5, VW0;AENO;/I VW2, VW0;AENO;MOVW 9, VW4');
    scan();
    expect(['VW0', 'VW4'].map(read)).toEqual([5, 0]);
  });

  it('SHRB shifts in every powered scan', () => {
    expect(trace('LD I0.1;SHRB I0.0, M0.0, 3;LD M0.2;= Q0.0', '11 01 00 01 01')).toBe('00010');
  });
});

describe.each([
  ['B', '200', '100'],
  ['W', '1', '-256'],
  ['D', '65536', '-1'],
  ['R', '-0.5', '-1.5'],
])('a comparison of size %s', (size, larger, smaller) => {
  const cell = `V${size === 'R' ? 'D' : size}0`;
  it.each([
    ['>', smaller, '1'],
    ['<=', smaller, '0'],
    ['=', larger, '1'],
    ['<>', larger, '0'],
  ])(`finds ${larger} %s %s to be %s`, (sign, other, result) => {
    const test = `${size}${sign} ${cell}, ${other};= Q0.0;${cell} ${larger}`;
    expect(trace(`LD${test}`, '0')).toBe(result);
    expect(trace(`LD I0.0;A${test}`, '0 1')).toBe(`0${result}`);
    expect(trace(`LD I0.0;O${test}`, '0 1')).toBe(`${result}1`);
  });
});

it('a real is compared in single precision', () => {
  expect(trace('LDR= VD0, 0.1;= Q0.0;VD0 0.1', '0')).toBe('1');
});

it.each([
  ['LDI I0.0;AI I0.1;=I Q0.0', '0001'],
  ['LDNI I0.0;ANI I0.1;=I Q0.0', '1000'],
  ['LD I0.0;OI I0.1;=I Q0.0', '0111'],
  ['LD I0.0;ONI I0.1;=I Q0.0', '1011'],
  ['LD I0.1;SI Q0.0, 1;A I0.0;RI Q0.0, 1', '0110'],
])('immediate I/O acts as the plain form in %s', (text, expected) => {
  expect(trace(text, '00 01 10 11')).toBe(expected);
});

it('every box that calculates is in the table above', () => {
  const tested = BOXES.map(([, box]) => box.split(' ')[0]);
  const boxes = [...INSTRUCTIONS]
    .filter(([, spec]) => spec.pins?.[0] === 'EN')
    .map(([name]) => name);
  expect(boxes.filter((name) => !tested.includes(name))).toEqual(['CALL']);
});
