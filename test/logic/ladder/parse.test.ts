import { describe, expect, it } from 'vitest';
import { UserError } from '../../../src/model/errors.js';
import { refusalOf } from '../../config/files.js';
import { parse, subroutine } from './plc-rig.js';

/** Main calls SBR1, which calls SBR2, and so on. Each block is one line of calls. */
function chain(depth: number, callsEach = 1) {
  const calls = (to: number) => `LD SM0.0${`;CALL SBR${to}`.repeat(to > depth ? 0 : callsEach)}`;
  const blocks = Array.from({ length: depth }, (_, at) => subroutine(at + 1, calls(at + 2)));
  return [calls(1), ...blocks].join(';');
}

describe('reading a program', () => {
  it('keeps blocks, titles, comments, symbols and lines', () => {
    const ladder = parse(`ORGANIZATION_BLOCK Main part:OB1
      TITLE=what it does
      // E0.0  Start  green button
      BEGIN
      Network 1 // Clamp
      // T37 times the clamp
      // q0.0 Valve
      LDW>=\tVW0 , 16#32 // not kept
      CALL   Hold_down
      Network 2
      END_ORGANIZATION_BLOCK
      SUBROUTINE_BLOCK Hold_down:SBR3;BEGIN;END_SUBROUTINE_BLOCK
      INTERRUPT_BLOCK INT_0:INT0;BEGIN;Network 1;END_INTERRUPT_BLOCK`);
    expect(ladder.symbols).toEqual({ 'I0.0': 'Start', 'Q0.0': 'Valve', SBR3: 'Hold_down' });
    expect(ladder.warnings).toEqual([]);
    expect(ladder.blocks).toMatchObject([
      { kind: 'main', name: 'Main part', networks: [{ number: 1 }, { number: 2 }] },
      { kind: 'subroutine', number: 3, name: 'Hold_down', networks: [] },
      { kind: 'interrupt', number: 0 },
    ]);
    const operands = [
      { kind: 'word', area: 'V', byte: 0 },
      { kind: 'constant', value: 50 },
    ];
    expect(ladder.blocks[0]?.networks[0]).toEqual({
      number: 1,
      title: 'Clamp',
      comment: 'T37 times the clamp',
      instructions: [
        { mnemonic: 'LDW', comparison: '>=', operands, line: 8 },
        { mnemonic: 'CALL', operands: [{ kind: 'subroutine', number: 3 }], line: 9 },
      ],
    });
  });

  it.each([
    ['LD E0.0;U A0.0;UN E0.1;LD Z1;ULD;= A0.1', 'LD I0.0;A Q0.0;AN I0.1;LD C1;ALD;= Q0.1'],
    ['LD E0.0;UW= AW0, EW2;UB<> AB0, EB1', 'LD I0.0;AW= QW0, IW2;AB<> QB0, IB1'],
    ['LD T1;LPS;LPS;ZV Z1, 1;ZR Z2, 1;ZVR Z3, 1', 'LD T1;LPS;LPS;CTU C1, 1;CTD C2, 1;CTUD C3, 1'],
    ['Netzwerk 4 // x;ld i 0.0;=q0.0', 'Network 4 // x;LD I0.0;= Q0.0'],
    ['ldw >= vw0,2#11_0010;ton t37,+50\x1a', 'LDW>= VW0, 50;TON T37, 50'],
    [
      'LDI E0.0;UI E0.1;UNI E0.2;UD= VD0, 1;UR< VD0, 1.0;UNDW 1, VW0;UENO',
      'LDI I0.0;AI I0.1;ANI I0.2;AD= VD0, 1;AR< VD0, 1.0;ANDW 1, VW0;AENO',
    ],
    [
      "LD %I0.0;MOVB 'A', VB0;MOVB ',', VB0;MOVW 65535, VW0;MOVD DW#7, VD0",
      'LD I0.0;MOVB 65, VB0;MOVB 44, VB0;MOVW -1, VW0;MOVD 7, VD0',
    ],
    ['LDR> VD0, 2;MOVR 16#3FC00000, VD0;NOP', 'LDR> VD0, +2.0E0;MOVR 1.5, VD0;NOP 0'],
  ])('%s is %s', (text, plain) => {
    expect(parse(text)).toEqual(parse(plain));
  });

  it.each([
    ['I0.0  Start', 'Start'],
    ['I0.0\tstart\tgreen button', 'start'],
    ['I0.0  Start green button', 'Start'],
    ['I0.0 Start', 'Start'],
    ['I0.0 start_1', 'start_1'],
    ['I0.0 on', undefined],
    ['I0.0  OFF', undefined],
    ['I0.0 pulsado.', undefined],
    ['I0.0  is the green button', undefined],
    ['I0.0 A retract, I0.3 A extend', undefined],
    ['I0.0  ->  Q0.0', undefined],
  ])('takes the comment %j to give the name %s', (comment, name) => {
    expect(parse(`Network 1;// ${comment};LD I0.0`).symbols['I0.0']).toBe(name);
  });

  it('accepts calls 8 deep, and any number of finished rungs in one network', () => {
    expect(parse(chain(8)).blocks).toHaveLength(9);
    expect(parse('LD I0.0;S Q0.0, 1;'.repeat(20)).blocks[0]?.networks).toHaveLength(1);
  });

  it.each([
    ['LD I0.0;= Q0.0;LD I0.1;= Q0.0', 'x.awl:4: the coil Q0.0 is also written on line 2'],
    ['LD I0.0;TON T37, 1;TON T37, 2', 'x.awl:3: T37 is also used by the TON on line 2'],
    ['LD I0.0;LPS;CTU C1, 1;CTD C1, 2', 'x.awl:4: C1 is also used by the CTU on line 3'],
  ])('warns about %s', (text, warning) => {
    expect(parse(text).warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe('refusals', () => {
  const problemsOf = (text) => refusalOf(() => parse(text)).split('\n');

  it('come all at once, in order, and one does not bring false ones after it', () => {
    const text =
      'LDX I0.0;= Q0.0;Network;LD Go;MOVW AIW0, VW9999;Network;= Q0.1;Network;LD I0.0;JMP 3;CALL SBR1';
    expect(problemsOf(text).map((problem) => problem.split(':')[1])).toEqual([
      '1',
      '4',
      '5',
      '5',
      '7',
      '10',
      '11',
    ]);
  });

  it('stop at a limit, and say so', () => {
    const problems = problemsOf('what;'.repeat(100_000));
    expect([problems.length, problems.at(-1)]).toEqual([
      301,
      'x.awl:301: reading stopped here, after 300 problems.',
    ]);
  });

  it.each([
    ['LD I0.0;MOVWW 1, VW0', 2, '"MOVWW" is not an instruction. The nearest is MOVW'],
    ['LD I0.0;ATCH INT0, 1', 2, '"ATCH" is not supported, as interrupts are left out. Do that'],
    ['LD I0.0;MOVB 100, SMB34', 2, 'interrupts'],
    ['LD I0.0;HDEF 0, 1', 2, 'high-speed counters are left out. CTU'],
    ['LDD> HC0, 5', 1, 'high-speed counters'],
    ['LD I0.0;PLS 0', 2, 'pulse outputs'],
    ['LD I0.0;MOVW 5, SMW68', 2, 'pulse outputs'],
    ['LD I0.0;MOVD &VB0, AC1', 2, 'pointers'],
    ['LD I0.0;MOVW *AC1, VW0', 2, 'pointers'],
    ['LD I0.0;SIN VD0, VD4', 2, 'trigonometry'],
    ['LDW> AIW0, 5', 1, 'analogue I/O'],
    ['LD I0.0;MOVW 5, AQW0', 2, 'analogue I/O'],
    ['LD I0.0;XMT VB0, 0', 2, 'communications'],
    ['LD I0.0;CALL MBUS_SLAVE, M0.0, VB0', 2, 'communications'],
    ['LD I0.0;TODR VB0', 2, 'calendar'],
    ['LD I0.0;ITA VW0, VB2, 0', 2, 'text'],
    ['LD I0.0;FIFO VW0, VW200', 2, 'tables'],
    ['LD I0.0;LDS 1', 2, 'Use LPS'],
    ['LD I0.0;JMP 1', 2, 'there is no LBL 1'],
    ['LBL 1;LBL 1', 2, 'LBL 1 is also on line 1'],
    ['LBL 1;Network;= Q0.0', 3, 'underflow'],
    ['LD I0.0;JMP 1;LSCR S0.0;LBL 1;SCRE', 2, 'may not enter or leave'],
    ['LSCR M0.0;SCRE', 1, 'such as S0.1'],
    ['LSCR S0.0', 1, 'no SCRE'],
    ['LSCR S0.0;LSCR S0.1;SCRE', 2, 'from line 1 is still open'],
    ['SCRE', 1, 'no LSCR'],
    ['LD I0.0;SCRT S0.1', 2, 'between an LSCR and its SCRE'],
    ['LSCR S0.0;A I0.0;= M0.0;Network;= Q0.0;SCRE', 5, 'underflow'],
    ['LSCR S0.0;FOR VW0, 1, 2;SCRE', 2, 'no NEXT'],
    ['NEXT', 1, 'no FOR'],
    [`${'LD I0.0;FOR VW0, 1, 2;'.repeat(9)}${'NEXT;'.repeat(9)}`, 18, 'loops nest too deep'],
    [`LD I0.0;${subroutine(0, 'END;= M0.0')}`, 3, 'with CRET'],
    ['LD I0.0;AENO', 2, 'needs a box'],
    ['LD I0.0;MOVD 1.5, VD0', 2, 'expected a double word'],
    ['LD I0.0;MOVR 1E39, VD0', 2, 'a real such as'],
    ['LD I0.0;+I 40000, VW0', 2, '-32768 to 32767'],
    ['LD I0.0;MOVD 1, AC4', 2, 'AC0 to AC3'],
    ['LD I0.0;FILL 0, AC0, 2', 2, 'accumulator'],
    ['LD I0.0;FILL 0, VW8190, 2', 2, 'would reach VW8192'],
    ['LD I0.0;FILL 0, VW0, VB0', 2, 'written as a number'],
    ['LD I0.0;SHRB I0.0, M31.0, -9', 2, 'would reach M32.0'],
    ['LD L64.0', 1, 'L0.0 to L63.7'],
    ['LD #Run', 1, 'no variable "Run"'],
    [`LD I0.0;CALL SBR0, I0.0;${subroutine(0, '')}`, 2, 'declares no parameters'],
    [`LD I0.0;CALL SBR0;${subroutine(0, 'VAR_INPUT;Go:BOOL;END_VAR')}`, 2, 'takes 1 more'],
    [`LD I0.0;CALL SBR0, 5;${subroutine(0, 'VAR_OUTPUT;N:INT;END_VAR')}`, 2, 'expected a word'],
    [`LD I0.0;${subroutine(0, 'VAR;Name:STRING;END_VAR')}`, 4, '"STRING" is not supported'],
    [`LD I0.0;${subroutine(0, 'VAR;A:INT;a:BOOL;END_VAR')}`, 5, 'already has a variable'],
    [`LD I0.0;${subroutine(0, `VAR_INPUT;${':BOOL;'.repeat(17)}`)}`, 20, 'at most 16'],
    [`LD I0.0;${subroutine(0, `VAR;${':REAL;'.repeat(17)}`)}`, 20, 'fit in 64 bytes'],
    [`LD I0.0;${subroutine(0, 'Network 1 // Escriba la contraseña')}`, 2, 'protected'],
    ['LDW VW0, 1', 1, 'needs one of'],
    ['LD', 1, 'LD takes a bit'],
    ['LD I0.0;NOT I0.1', 2, 'takes no operand'],
    ['LD Start', 1, '"Start" is not an address or a known name'],
    ['LD VW0', 1, 'expected a bit'],
    ['LD I0.8', 1, 'I0.0 to I15.7'],
    ['LD Q16.0', 1, 'Q0.0 to Q15.7'],
    ['LD M32.0', 1, 'M0.0 to M31.7'],
    ['LDW= VW8191, 0', 1, 'VW0 to VW8190'],
    ['LD T256', 1, '0 to 255'],
    ['LD SM5.0', 1, 'SM0.0 to SM1.7'],
    ['LD I0.0;= SM0.0', 2, 'can only be read'],
    ['LD I0.0;= T37', 2, 'expected a bit such as Q0.0'],
    ['LD I0.0;MOVB 256, VB0', 2, '0 to 255'],
    ['LD I0.0;MOVW 1, 2', 2, 'expected a word'],
    ['LD I0.0;TON T37, 32768', 2, '0 to 32767'],
    ['LD I0.0;TON T37, -1', 2, '0 to 32767'],
    ['LD I0.0;S M0.0, 0', 2, '1 to 255'],
    ['LD I0.0;S M31.7, 2', 2, 'would reach M32.0'],
    ['LD I0.0;TON T5, 1', 2, 'T32 to T63'],
    ['LD I0.0;TONR T37, 1', 2, 'T0 to T31'],
    ['LD I0.0;TON T37, 1;TOF T37, 1', 3, 'its own number'],
    ['LD I0.0;Network 2;= Q0.0', 3, 'underflow'],
    ['LD I0.0;ALD', 2, 'underflow'],
    ['LD I0.0;LPS;LPP;LPP', 4, 'underflow'],
    ['LD I0.0;LD I0.1;CTUD C0, 1', 3, 'underflow'],
    ['LD I0.0;'.repeat(10), 10, 'overflow'],
    ['LD I0.0;CALL SBR2', 2, 'there is no SBR2'],
    [`LD I0.0;${subroutine(0, 'LD I0.0;CALL SBR0')}`, 4, 'recursion: SBR0 calls SBR0'],
    [`${chain(1).replace(/;END.*/, ';CALL 2$&')};${subroutine(2, 'LD T1;CALL 1')}`, 9, 'recursion'],
    [chain(9), 33, 'the limit is 8'],
    [chain(8, 10), 44, 'more than 100000 instructions'],
    ['Network 1;INTERRUPT_BLOCK INT0;LD I0.0', 3, 'would never run'],
    [';ORGANIZATION_BLOCK MAIN:OB1;LD I0.0', 2, 'no END_ORGANIZATION_BLOCK'],
    ['ORGANIZATION_BLOCK OB1;END_SUBROUTINE_BLOCK', 2, 'expected END_ORGANIZATION_BLOCK'],
    ['END_SUBROUTINE_BLOCK', 1, 'no block to end'],
    ['ORGANIZATION_BLOCK OB1;END_ORGANIZATION_BLOCK;LD I0.0', 3, 'outside every block'],
    ['SUBROUTINE_BLOCK Clamp', 1, 'Name:SBR0'],
    [`${subroutine(0, '')};${subroutine(0, '')}`, 4, 'already a block SBR0'],
    ['', 1, 'no main program'],
  ])('case %# is refused with its line', (text, line, reason) => {
    expect(() => parse(text)).toThrow(UserError);
    expect(() => parse(text)).toThrow(`x.awl:${line}: `);
    expect(() => parse(text)).toThrow(reason);
  });
});
