import { describe, expect, it } from 'vitest';
import { Abort } from '../../../src/logic/ladder/cpu.js';
import { rig, subroutine, trace } from './plc-rig.js';

/** The values of these addresses after the scans, which are written as `trace` takes them. */
function after(text, scans, addresses) {
  const { scan, read } = rig(text);
  for (const each of scans.split(' ')) {
    const [inputs, ms] = each.split('@');
    scan(inputs, ms === undefined ? undefined : Number(ms));
  }
  return addresses.split(' ').map(read);
}

describe('SCR', () => {
  const segment = (body) => `LD I0.0;= S0.1;Network;LSCR S0.1;${body};Network;SCRE`;

  it.each([
    ['a coil needs no LD', '= Q0.0', '0 1 0', '010'],
    ['nor does one in the next networks', 'Network;= M0.0;Network;= Q0.0', '0 1 0', '010'],
    ['an inactive coil is written 0', 'Network;LD SM0.0;= Q0.0', '1 0', '10'],
    ['even after a NOT', 'Network;LD I0.1;NOT;= Q0.0', '1 0', '10'],
    ['what was set stays set', 'Network;LD SM0.0;S Q0.0, 1', '0 1 0', '011'],
    ['a TON is reset', 'TON T37, 3;A T37;= Q0.0', '1@0 0@200 1@250 1@549 1@550', '00001'],
    ['an edge comes on each entry', 'EU;= Q0.0', '0 1 1 0 1', '01001'],
    ['CSCRE leaves the rest as it is', 'A I0.1;CSCRE;LD I0.2;= Q0.0', '101 110 100', '110'],
  ])('%s', (_, body, scans, expected) => {
    expect(trace(segment(body), scans)).toBe(expected);
  });

  it('a TOF is cleared in an inactive segment, and runs out in an active one', () => {
    expect(trace(`${segment('TOF T37, 3')};LD T37;= Q0.0`, '1@0 0@100 0@399')).toBe('100');
    const active = 'LD SM0.1;S S0.0, 1;LSCR S0.0;LD I0.0;TOF T37, 3;SCRE;LD T37;= Q0.0';
    expect(trace(active, '1@0 0@100 0@399 0@400')).toBe('1110');
  });

  it('SCRT hands over at once, and its own segment stays live for that scan', () => {
    const text = `LD SM0.1;S S0.0, 1;LSCR S0.0;A I0.0;SCRT S0.1;SCRT S31.7;LD SM0.0;= Q0.0;SCRE;LSCR S0.1;= Q0.1;SCRE`;
    expect(after(text, '0', 'SB0 SB31 QB0')).toEqual([1, 0, 1]);
    expect(after(text, '0 1', 'SB0 SB31 QB0')).toEqual([2, 128, 3]);
    expect(after(text, '0 1 1', 'SB0 SB31 QB0')).toEqual([2, 128, 2]);
  });

  it('a loop round an inactive segment has power again in its next iteration', () => {
    expect(
      after(
        'LD SM0.0;FOR VW0, 1, 3;LD SM0.0;INCW VW2;LSCR S0.0;INCW VW4;SCRE;NEXT',
        '0',
        'VW2 VW4',
      ),
    ).toEqual([3, 0]);
  });

  it('SCRT to its own segment keeps it active', () => {
    expect(trace('LD SM0.1;S S0.0, 1;LSCR S0.0;= Q0.0;SCRT S0.0;SCRE', '0 0')).toBe('11');
  });
});

describe('jumps and ends', () => {
  it.each([
    ['JMP', 'LD I0.0;JMP 7;LD I0.1;= Q0.0;LBL 7'],
    ['END', 'LD I0.0;END;LD I0.1;= Q0.0'],
    ['CRET', `LD SM0.0;CALL SBR0;${subroutine(0, 'LD I0.0;CRET;LD I0.1;= Q0.0')}`],
    ['FOR', 'LDN I0.0;FOR VW0, 1, 1;LD I0.1;= Q0.0;NEXT'],
  ])('a coil that %s skips keeps its value', (_, text) => {
    expect(trace(text, '01 10 00 11 01')).toBe('11001');
  });

  it.each([
    ['after a label', 'LD SM0.0;JMP 0;LD SM0.0;= M0.0;LBL 0;LD I0.0;= Q0.0'],
    ['with power at a label that was jumped to', 'LD I0.0;JMP 0;LD SM0.2;LBL 0;= Q0.0'],
    ['after a CRET', `LD SM0.0;CALL SBR0;A I0.0;= Q0.0;${subroutine(0, 'CRET;= M0.0')}`],
    ['past NOP and WDR', 'NOP 3;LD I0.0;NOP;WDR;= Q0.0'],
    ['up to a closing END with no contact', 'LD I0.0;= Q0.0;Network;END'],
    ['in an old listing', 'LD SM0.0;CALL 1;MEND;SBR 1;LD I0.0;= Q0.0;RET;INT 0;RETI'],
    ['no further than MEND', 'LD I0.0;= Q0.0;MEND;LD SM0.0;R Q0.0, 1'],
  ])('the scan goes on %s', (_, text) => expect(trace(text, '0 1')).toBe('01'));

  it('a label belongs to its block', () => {
    const text = `LD SM0.0;CALL SBR0;JMP 1;LD SM0.0;INCB VB0;LBL 1;${subroutine(0, 'JMP 1;LBL 1;LD SM0.0;INCB VB1')}`;
    expect(after(text, '0', 'VB0 VB1')).toEqual([0, 1]);
  });
});

describe('loops', () => {
  it.each([
    ['1, 10', 'VW0', [11, 55]],
    ['-2, -1', 'VW0', [0, -3]],
    ['5, 4', 'VW0', [5, 0]],
    ['32766, 32767', '1', [-32768, 2]],
  ])('FOR %s', (range, term, expected) => {
    expect(
      after(`LD SM0.0;FOR VW0, ${range};LD SM0.0;+I ${term}, VW2;NEXT`, '0', 'VW0 VW2'),
    ).toEqual(expected);
  });

  it('nest, and follow an end that changes', () => {
    const text = 'LD SM0.0;FOR VW0, 1, 3;LD SM0.0;FOR VW2, 1, VW0;LD SM0.0;INCW VW4;NEXT;NEXT';
    expect(after(text, '0', 'VW4')).toEqual([6]);
    expect(after('LD SM0.0;FOR VW0, 1, VW2;LD SM0.0;DECW VW2;NEXT;VW2 6', '0', 'VW0')).toEqual([4]);
  });

  it('may be a jump back, and each scan has its own allowance', () => {
    const text = 'LD SM0.0;MOVW 0, VW0;LBL 1;LD SM0.0;INCW VW0;AW< VW0, 20000;JMP 1';
    expect(after(text, '0 0 0', 'VW0')).toEqual([20000]);
  });

  it.each([
    ['a jump', 'LBL 1;LD SM0.0;JMP 1', 'x.awl:3'],
    [
      'a FOR whose index is put back',
      'LD SM0.0;FOR VW0, 1, 5;LD SM0.0;MOVW 1, VW0;NEXT',
      'x.awl:5',
    ],
    ['loops in loops', 'LD SM0.0;FOR VW0, 1, 999;LD SM0.0;FOR VW2, 1, 999;NEXT;NEXT', 'x.awl:5'],
    [
      'few rounds of much work',
      `LD SM0.0;FOR VW0, 1, 500;LD SM0.0;CALL 0;NEXT;${subroutine(0, 'FILL 0, VW2, 255')}`,
      'x.awl:5',
    ],
  ])('end the scan when they go on too long: %s', (_, text, where) => {
    expect(() => rig(text).scan()).toThrow(new Abort('loop', where));
  });

  it('STOP ends the scan when it has power', () => {
    const { scan } = rig('LD I0.0;STOP');
    scan('0');
    expect(() => scan('1')).toThrow(new Abort('stop', 'x.awl:2'));
  });
});

describe('subroutines', () => {
  it('begin with power on the stack', () => {
    expect(trace(`LD I0.0;CALL SBR0;${subroutine(0, 'Network 1;= Q0.0')}`, '0 1')).toBe('01');
  });

  it('lay out their variables from L0.0, in the order IN, IN_OUT, OUT and the rest', () => {
    const table = `VAR;T:BOOL;END_VAR;VAR_OUTPUT;F:REAL;G:BOOL;END_VAR;VAR_INPUT;A:BOOL;B:BOOL;C:BYTE;D:BOOL;END_VAR;VAR_IN_OUT;E:INT;END_VAR;BEGIN`;
    const copies =
      'MOVD LD0, VD110;MOVB LB4, VB104;INCW LW3;MOVD 9, LD5;= L9.0;= #T;MOVB LB9, VB105';
    const text = `LD SM0.0;CALL SBR0, I0.0, I0.1, 200, SM0.0, VW0, VD4, Q0.0;${subroutine(0, `${table};${copies}`)};VW0 258`;
    expect(after(text, '01', 'VB110 VB111 VB112 VB113 VB104 VB105 VW0 VD4 Q0.0')).toEqual([
      2, 200, 1, 1, 2, 3, 259, 9, 1,
    ]);
  });

  it('take their parameters by value, anew for each call, and by name', () => {
    const add = subroutine(
      0,
      'VAR_INPUT;By:INT;END_VAR;VAR_IN_OUT;Sum:INT;END_VAR;BEGIN;+I #By, #Sum:LW2;MOVW 0, by',
    );
    const text = `LD SM0.0;CALL SBR0, VW0, VW2;CALL SBR0, -1, AC0;CALL SBR0, VW0, VW2;MOVW AC0, VW4;${add};VW0 5`;
    expect(after(text, '0', 'VW0 VW2 VW4')).toEqual([5, 10, -1]);
  });

  it('hand back what they have at a CRET, and nothing when they are not called', () => {
    const early = subroutine(
      0,
      'VAR_OUTPUT;N:BYTE;END_VAR;MOVB 1, #N;A I0.1;CRET;LD SM0.0;MOVB 2, #N',
    );
    const text = `LD I0.0;CALL SBR0, VB0;${early};VB0 9`;
    expect(['00', '11', '10'].flatMap((inputs) => after(text, inputs, 'VB0'))).toEqual([9, 1, 2]);
  });

  it("have L memory apart from their caller's, and share the accumulators", () => {
    const inner = subroutine(1, 'MOVW 3, LW0;INCW AC0');
    const outer = subroutine(0, 'MOVW 2, LW0;CALL SBR1;MOVW LW0, VW2');
    const text = `LD SM0.0;MOVW 1, LW0;MOVW 7, AC0;CALL SBR0;MOVW LW0, VW0;MOVW AC0, VW4;${outer};${inner}`;
    expect(after(text, '0', 'VW0 VW2 VW4')).toEqual([1, 2, 8]);
  });

  it('run at the deepest nesting, from a main block of 10,000 instructions', () => {
    const nested = Array.from({ length: 8 }, (_, at) =>
      subroutine(at, at < 7 ? `INCW VW2;CALL ${at + 1}` : 'INCW VW2'),
    );
    const text = `${'Network;LD SM0.0;INCW VW0;'.repeat(5000)}CALL 0;${nested.join(';')}`;
    expect(after(text, '0', 'VW0 VW2')).toEqual([5000, 8]);
  });

  it('take power as a parameter in the way that Micro/WIN writes it', () => {
    const call = (input, coil) =>
      `Network;LD SM0.0;= L60.0;LDN ${input};= L63.7;LD L60.0;CALL SBR0, L63.7, ${coil}`;
    const text = `${call('I0.0', 'M0.0')};${call('M0.0', 'Q0.0')};${subroutine(0, 'VAR_INPUT;A:BOOL;END_VAR;VAR_OUTPUT;B:BOOL;END_VAR;LD L0.0;= L0.1')}`;
    expect(trace(text, '0 1')).toBe('01');
  });
});

describe('a timer whose box is skipped', () => {
  const SKIPS = [
    (box) => `LD I0.0;CALL SBR0;LD T;= Q0.0;${subroutine(0, box)}`,
    (box) => `LDN I0.0;JMP 0;LD SM0.0;${box};LBL 0;LD T;= Q0.0`,
  ];
  const SCANS = '1@0 0@200 0@9000 1@10000 1@10299 1@10300 0@10400 1@20000';

  it.each([
    ['TON', 'T37, 5', '00000111'],
    ['TONR', 'T5, 5', '00000111'],
    ['TON', 'T33, 50', '00111111'],
    ['TON', 'T32, 500', '00111111'],
  ])('stands still only if it counts 100 ms: %s %s', (kind, operands, expected) => {
    for (const skipping of SKIPS) {
      const text = skipping(`${kind} ${operands}`).replace(
        'LD T;',
        `LD ${operands.split(',')[0]};`,
      );
      expect(trace(text, SCANS)).toBe(expected);
    }
  });

  it('keeps a TOF on for the rest of its time', () => {
    const text = `LD I0.0;CALL SBR0;LD T37;= Q0.0;${subroutine(0, 'LD I0.1;TOF T37, 5')}`;
    expect(trace(text, '11@0 10@100 00@300 10@9000 10@9299 10@9300 11@9400 10@9500 10@9999')).toBe(
      '111110111',
    );
  });
});

describe("writing a timer's value", () => {
  it.each([
    ['TONR T5, 5', 0, '1@0 11@400 1@899 1@900', '0001'],
    ['TONR T5, 5', 0, '1@0 0@400 01@450 1@1000 1@1499 1@1500', '000001'],
    ['TON T37, 5', 4, '1@0 11@100 1@199 1@200', '0001'],
    ['TON T33, 50', 0, '1@0 1@500 11@600 1@602 1@1100', '01101'],
  ])('makes %s count on from %i', (box, value, scans, expected) => {
    const timer = /T\d+/.exec(box)[0];
    expect(trace(`LD I0.0;${box};LD I0.1;MOVW ${value}, ${timer};LD ${timer};= Q0.0`, scans)).toBe(
      expected,
    );
  });
});

it.each([
  ['SM0.2', '000'],
  ['SM0.3', '100'],
  ['SM0.6', '101'],
  ['SM0.7', '111'],
])('%s goes %s', (bit, expected) => expect(trace(`LD ${bit};= Q0.0`, '0 0 0')).toBe(expected));

it('a trim pot is 0, or what the data block says', () => {
  expect(after('LD SM0.0;BTI SMB28, VW0;BTI SMB29, VW2;SMB29 200', '0', 'VW0 VW2')).toEqual([
    0, 200,
  ]);
});
