import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check } from '../../../src/cli/check/command.js';
import { ladderCheck } from '../../../src/cli/ladder.js';
import { verify } from '../../../src/cli/verify.js';
import { configFrom } from '../../../src/config/load.js';
import { loadScenario } from '../../../src/sim/scenario/load.js';
import { runScenario } from '../../../src/sim/scenario/run.js';
import { file, printedBy, refusalOf } from '../../config/files.js';
import { runnerOf } from '../../support/runner.js';
import { subroutine } from './plc-rig.js';
import { retrofit, RUN } from './retrofit.js';

const warningsOf = (command) =>
  printedBy(command)
    .text.split('\n')
    .filter((line) => /^Warning: mine\.awl:/.test(line));
const configFile = (...given) => file(JSON.stringify(retrofit(...given)));
const verdictOf = (...given) => printedBy(() => verify(configFile(...given), {})).text;
const started = (...given) =>
  runnerOf(retrofit(...given))
    .wait(100)
    .press('Start');
const valueIn = (sim, address) => sim.runner.controller.logic.plc.reader(address)();

describe('warnings', () => {
  test.each([
    [
      'LD I0.0;TON T37, VW300',
      ['2: nothing writes the preset VW300, so it is 0 and T37 fires at once'],
    ],
    ['LD I0.0;LD I0.1;CTU C1, MW4', ['3: nothing writes the preset MW4']],
    ['LD I0.0;TON T37, VW300;VB301 5', []],
    ['LD I0.0;TON T37, VW300;FILL 5, VW298, 2', []],
    [
      'LD I0.0;MOVW VW2, VW0;MOVW VW4, VW2;MOVW VW0, VW2;TON T37, VW0',
      ['5: nothing writes VW4, which is copied'],
    ],
    [
      `LD I0.0;CALL 0, VW4;${subroutine(0, 'VAR_INPUT;P:INT;END_VAR;TON T37, #P')}`,
      ['7: nothing writes VW4'],
    ],
    ['LD I0.0;MOVB SMB28, VB0', ['2: SMB28 is a trim pot']],
    ['LD I0.0;= M31.0;R M30.7, 4', ['2: this program writes M31.0, which the runtime']],
    ['LDN M31.0;= Q0.0;VB8020 1', ['3: this program writes VB8020']],
  ])('%s has %j, with or without a machine', (program, wanted) => {
    const config = retrofit(program);
    for (const command of [
      () => ladderCheck(config.ladder),
      () => check(file(JSON.stringify(config))),
    ]) {
      expect(warningsOf(command)).toEqual(
        wanted.map((one) => expect.stringContaining(`mine.awl:${one}`)),
      );
    }
  });

  test('only a machine can say which addresses have no signal, and which are its job', () => {
    const program = 'LD I9.3;A I9.3;= Q7.0;R Q0.0, 8;MOVB IB0, QB1;TON T37, VW8100;= I2.0;A I2.0';
    expect(warningsOf(() => ladderCheck(retrofit(program).ladder))).toEqual([]);
    expect(warningsOf(() => check(configFile(program)))).toEqual(
      [
        'no signal at I9.3, so it reads 0',
        'no signal at Q7.0, so it switches nothing',
        'at QB1',
        'preset VW8100',
      ].map((words) => expect.stringContaining(words)),
    );
  });
});

describe("a program that writes the runtime's addresses", () => {
  const OWN = RUN.replaceAll('M0.0', 'M31.0').replaceAll('M0.7', 'V8020.0');

  test('keeps them from scan to scan, is still stopped, and is proven', () => {
    const b = started(OWN).wait(1000);
    expect([b.on, b.fault]).toEqual(['Motor', null]);
    expect([b.command('stop').on, b.wait(1000).on, b.fault]).toEqual(['', '', null]);
    expect(b.press('Start').inject('link-lost').wait(100).on).toBe('');
    expect(verdictOf(OWN)).toMatch(/^Proven/);
  });

  test("has the whole of a job's word, in the proof too", () => {
    const machine = { job: { hits: { default: 3, min: 1, max: 9 } } };
    const program = `${RUN};LDW= VW8100, 0;= Q0.1`;
    expect(started(program, {}, machine).on).toBe('Motor');
    expect(verdictOf(program, {}, machine)).toMatch(/^Proven/);
    expect(runnerOf(retrofit(`${program};VB8100 0`, {}, machine)).wait(100).fault).toBe(
      'interlock',
    );
    expect(verdictOf(`${program};VB8100 0`, {}, machine)).toMatch(/^# Failed/);
  });
});

describe.each([
  ['ladder-loop', 'LBL 1;LD I0.2;JMP 1', 13],
  ['ladder-stop', 'LD I0.2;STOP', 12],
])('the fault %s', (code, ending, line) => {
  test('makes the outputs safe in that scan, and lasts while its cause does', () => {
    const b = started(`${RUN};${ending}`).set({ Part: true }).until({ Part: true });
    expect([b.on, b.fault]).toEqual(['', code]);
    expect(b.status.fault.cause.es).toContain(`mine.awl:${line}`);
    expect(b.command('reset').fault).toBe(code);
    expect(b.set({ Part: false }).wait(20).command('reset').wait(100).on).toBe('');
    expect([b.press('Start').on, b.fault]).toEqual(['Motor', null]);
  });

  test('keeps a program from being proven', () => {
    expect(verdictOf(`${RUN};${ending}`)).toMatch(
      new RegExp(`^Not proven: it may end in the fault ${code}`),
    );
  });
});

test.each(['ladder', 'both'])(
  'under logic: %s, a press whose program hangs in a stroke is braked',
  (logic) => {
    const source = readFileSync('ladder/press.awl', 'utf8').replace(
      /^END_ORG/m,
      'Network\nLBL 0\nLD Q0.0\nTON T200, 5\nA T200\nJMP 0\n$&',
    );
    const b = runnerOf({ machine: 'press', logic, ladder: file(source, 'mine.awl') });
    b.set({ Power: true, SelManual: true })
      .wait(3500)
      .set({ ManualClutch: true })
      .until({ Clutch: true });
    expect(b.until({ state: 'faulted' }).fault).toBe('ladder-loop');
    expect(b.wait(1000).status.outputs).toMatchObject({ Clutch: false, Brake: true });
    expect(b.edges('Brake', true).at(-1) - b.edges('Clutch', false)[0]).toBeGreaterThanOrEqual(50);
    expect(b.command('reset').wait(1000).edges('Clutch', true)).toHaveLength(1);
  },
);

describe('retain', () => {
  const COUNTING = `${RUN};LD I0.2;EU;INCD VD10;INCW VW20;S M5.0, 2;LD I0.2;LDN SM0.0;CTU C3, 99;VW20 40;VW22 7`;
  const KEPT = ['VD10', 'VW20', 'MB5', 'C3.value'];
  const counted = (retain, program = COUNTING) =>
    started(program, { retain }).press('Part').press('Part');
  const valuesIn = (sim) => KEPT.map((address) => valueIn(sim, address));

  test.each([
    [
      ['VB0-VB99', 'MB0-MB13', 'C0-C9'],
      [2, 42, 3, 2],
    ],
    [
      ['vd10', 'M5.1 .. M5.7'],
      [2, 40, 2, 0],
    ],
    ['VW20-22', [0, 42, 0, 0]],
    [
      ['VB14 to VB20', 'C4–C255'],
      [0, 40, 0, 0],
    ],
    [[], [0, 40, 0, 0]],
  ])('%j leaves %j after a restart, and after being started over', (retain, wanted) => {
    const [restarted, stopped] = [counted(retain), counted(retain)];
    expect(valuesIn(restarted)).toEqual([2, 42, 3, 2]);
    restarted.runner.restart();
    expect([valuesIn(restarted.wait(100)), restarted.on]).toEqual([wanted, '']);
    expect(valuesIn(stopped.command('stop').wait(100))).toEqual(wanted);
  });

  test('gives way to a data block that has been edited, and only there', () => {
    const memory = counted(['VB0-VB99']).runner.controller.logic.retention.take();
    const after = (program) => {
      const b = runnerOf(retrofit(program, { retain: ['VB0-VB99'] }));
      b.runner.controller.powerUp({ job: null, fault: null, made: 0, memory });
      return ['VD10', 'VW20', 'VW22'].map((address) => valueIn(b.wait(10), address));
    };
    expect(after(COUNTING.replace('VW22 7', 'VW22 8'))).toEqual([2, 42, 8]);
    expect(after(COUNTING.replace('VW20 40', 'VW20 256'))).toEqual([2, 256, 7]);
  });

  test('never lets a retained run move the machine, and the proof shows the restart', () => {
    const b = started(RUN, { retain: ['MB0'] });
    b.runner.restart();
    const restartedAt = b.nowMs;
    expect([b.wait(1000).on, b.fault]).toEqual(['', 'interlock']);
    expect(b.edges('Motor', true).filter((ms) => ms >= restartedAt)).toEqual([]);
    expect(b.press('Stop').command('reset').press('Start').on).toBe('Motor');

    const careful = RUN.replace('A I0.1;= M0.0', 'A I0.1;AN M31.0;AN M31.1;= M0.0').replace(
      'A I0.1;= M0.7',
      'A I0.1;AN M31.0;AN M31.1;AN V8020.0;= M0.7',
    );
    expect(verdictOf(careful)).toMatch(/^Proven/);
    const text = verdictOf(careful, { retain: ['M0.0'] });
    expect(text).toMatch(/Do not retain a step bit.*restart: true/s);
    expect(runScenario(loadScenario(file(text, 'found.yaml'))).failure).not.toBeNull();
  });

  test('is followed by the proof where a count decides', () => {
    // A start counts up to 2 and the first scan acts on that, so only a retained count can be 2 there.
    const program = `${RUN};LD M0.0;EU;AW< VW0, 2;INCW VW0;LD SM0.1;AW= VW0, 2;= Q0.1`;
    expect(verdictOf(program)).toMatch(/^Proven/);
    for (const retain of ['VW0', 'VB1'])
      expect(verdictOf(program, { retain })).toMatch(/^# Failed/);
    expect(verdictOf(program, { retain: 'VB0' })).toMatch(/^Proven/);
  });

  test.each([
    [['Q0.0-Q0.7'], 'retain[1]: outputs are never retained'],
    [['VB0', 'T5'], 'retain[2]: only V, M and counters'],
    [['S0.0-S1.7'], 'only V, M and counters'],
    [['VB9-VB0'], 'must run upwards'],
    [['VB0-MB3'], 'within one area'],
    [['VB0-VB8192'], 'VB0 to VB8191'],
    [['all'], 'not a range'],
    [5, 'a list of ranges'],
  ])('%j is refused', (retain, why) => {
    expect(refusalOf(() => configFrom(retrofit(RUN, { retain })))).toContain(why);
  });

  test('is refused where no ladder of your own runs', () => {
    expect(refusalOf(() => configFrom({ machine: 'cutter', retain: ['VB0'] }))).toContain(
      'only your own ladder',
    );
  });
});

describe('the proof', () => {
  /** Each switches the valve with no press if, and only if, it ends with its top on. */
  test.each([
    ['arithmetic', 'LD SM0.0;MOVW 7, AC0;*I 6, AC0;AW= AC0, <N>', '42', '43'],
    ['reals', 'LD SM0.0;DTR VD0, AC1;/R 4.0, AC1;AR> AC1, <N>', '2.4', '2.5', 'VD0 10'],
    ['a flag', 'LD I0.2;MOVW <N>, VW0;+I 1, VW0;A SM1.1', '32767', '32766'],
    ['ENO', 'LD I0.2;ITB <N>, VB0;AENO', '255', '256'],
    ['the data block', 'LDW= VW0, <N>', '5', '0', 'VW0 5'],
    [
      'a loop',
      'LD SM0.0;MOVW 0, VW2;FOR VW0, 1, 4;LD SM0.0;+I VW0, VW2;NEXT;LDW= VW2, <N>',
      '10',
      '11',
    ],
    ['a jump', 'LD <N>;JMP 1;LD I0.2;S M1.0, 1;LBL 1;LD M1.0', 'I0.0', 'SM0.0'],
    ['a segment', 'LD I0.2;S <N>, 1;LSCR S0.1;S M1.0, 1;SCRE;LD M1.0', 'S0.1', 'S0.2'],
    ['a shift register', 'LD I0.2;EU;SHRB SM0.0, M1.0, 3;LD <N>', 'M1.2', 'M1.3'],
    ['the scan clock', 'LD SM0.6;A <N>', 'SM0.1', 'SM0.2'],
    [
      'a parameter',
      'LD SM0.0;CALL SBR0, <N>, M1.0;LD M1.0',
      '3',
      '2',
      subroutine(0, 'VAR_INPUT;N:INT;END_VAR;VAR_OUTPUT;Big:BOOL;END_VAR;LDW> #N, 2;= #Big'),
    ],
    [
      'a timer that is put back',
      'LD SM0.0;TON T37, 5;LD <N>;MOVW 0, T37;LD T37;A I0.2;EU',
      'I0.0',
      undefined,
    ],
    [
      'a timer that stands still',
      'LD <N>;CALL SBR0;LD T37',
      'I0.2',
      'SM0.1',
      subroutine(0, 'TON T37, 5'),
    ],
  ])('follows %s', (_, rung, harmful, harmless, rest = '') => {
    const verdictWith = (choice) =>
      verdictOf(`${RUN};Network;${rung.replace('<N>', choice)};= Q0.1;${rest}`);
    const found = verdictWith(harmful);
    expect(found).toMatch(/^# Failed/);
    expect(runScenario(loadScenario(file(found, 'found.yaml'))).failure).not.toBeNull();
    if (harmless) expect(verdictWith(harmless)).toMatch(/^Proven/);
  });

  test.each([
    ['LD I0.2;TON T37, 50;MOVW T37, VW0;*I 0, VW0;AW= VW0, 1', 'it calculates with VW0'],
    ['LD I0.2;TON T37, 50;MOVW 3, T37;A T37;AN T37', 'it writes a time other than 0 to T37'],
  ])('does not guess at %s', (rung, why) => {
    expect(verdictOf(`${RUN};${rung};= Q0.1`)).toContain(`Not proven: ${why}`);
  });

  test('leaves out sums that move nothing, but not the time that they take', () => {
    const loop = (rounds) =>
      `${RUN};LD I0.2;FOR VW0, 1, ${rounds};LD SM0.0;+R 0.1, VD4;FILL 0, VW10, 200;NEXT`;
    expect(verdictOf(loop(400))).toMatch(/^Proven/);
    expect(verdictOf(loop(600))).toContain('ladder-loop');
    expect(started(loop(400)).press('Part').fault).toBeNull();
    expect(started(loop(600)).press('Part').fault).toBe('ladder-loop');
  });
});
