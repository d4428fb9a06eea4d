// Programs as an electrician writes them, which know nothing of M31.0 and M31.1.
import { describe, expect, test } from 'vitest';
import { shippedLadder } from '../../../src/config/ladder.js';
import { cutter as cutterMachine } from '../../../src/machines/cutter/index.js';
import { press as pressMachine } from '../../../src/machines/press/index.js';
import { cutter, CYCLE, runningIn, started, untilStopped } from '../../machines/cutter/cutter.js';
import {
  atRest,
  clutchings,
  deadTimesMs,
  ECCENTRIC,
  ready,
  stroking,
} from '../../machines/press/press.js';
import { shipped } from '../../verify/programs.js';

const own = (source: string, logic = 'ladder') => ({
  logic,
  ladder: { file: 'mine.awl', source: source.replaceAll('; ', '\n'), isShipped: false },
});

describe('a cutter program', () => {
  const source = shippedLadder(cutterMachine).source.replace(/(?<=^[A-Z]+ +)M31\.[01]/gm, 'M20.0');
  const options = { ...own(source), scanMs: 10, fitted: ['Shredder'] };

  test.each(CYCLE)('is stopped from a screen in %s, with no fault, and starts afresh', (step) => {
    const b = runningIn(step, options).command('stop');
    expect(b.on).toBe('');
    expect(b.wait(4000).status).toMatchObject({ state: 'idle', lastStop: 'stop command' });
    expect(b.press('Start').status.step).toBe('descend');
  });

  test.each(['ladder', 'both'])('is at rest once a fault is cleared, under logic: %s', (logic) => {
    const b = runningIn('cut', { ...options, logic })
      .stick({ S4: false })
      .wait(100)
      .unstick('S4');
    expect(b.wait(2000).press('Start').fault).toBe('s4-lost');
    expect([b.press('Stop').wait(1000).fault, b.on]).toEqual([null, '']);
    expect(b.press('Start').status.step).toBe('descend');
  });

  test('ends between parts at its batch, and at finish', () => {
    const b = untilStopped(started({ ...options, job: { sheetMm: 840, batch: 2 } }));
    expect(b.status).toMatchObject({ parts: 2, lastStop: 'batch done', fault: null });
    untilStopped(b.wait(100).press('Start').command('finish')).wait(1000);
    expect(b.status).toMatchObject({ parts: 3, lastStop: 'finish command', fault: null });
    expect(b.plant).toMatchObject({ discs: 3, dropped: 0, headMm: 0 });
  });
});

test('the starter ladder cuts a stack, and stops at its batch', () => {
  const options = {
    ...own(shipped('cutter-starter')),
    scanMs: 10,
    job: { sheetMm: 840, batch: 2 },
  };
  const b = untilStopped(started(options));
  expect(b.status).toMatchObject({ parts: 2, lastStop: 'batch done', fault: null });
  expect(b.plant).toMatchObject({ discs: 2, uncut: 0, dropped: 0, damage: 0 });
});

test('a program that obeys the halt keeps its memory over it', () => {
  const counting =
    'Network 1; LD I0.0; EU; O Q0.5; AN I0.1; AN M31.0; = Q0.5; Network 2; LD Q0.5; EU; INCB VB0';
  const b = started(own(counting)).command('stop').wait(100).press('Start');
  expect(b.runner.controller.logic.plc.reader('VB0')()).toBe(2);
});

test('an interlock fault stays while the program still asks for the motion', () => {
  const b = started(own('Network 1; LD I0.2; = Q0.5'));
  expect([b.command('reset').fault, b.changes]).toEqual(['interlock', []]);
  expect(b.stick({ S1: false }).wait(100).command('reset').fault).toBeNull();
});

describe.each([[['TopCam']], [[]]])('a press program, with %j fitted,', (fitted) => {
  const source = [
    'Network 1; LD I0.6; EU; O M0.0; A I0.0; A I0.3; AN I0.1; AN I0.5; AN I0.7; = M0.0',
    'Network 2; LD M0.0; TON T33, +6',
    'Network 3; LDN M0.0; TON T34, +6',
    'Network 4; LD T33; = Q0.0',
    'Network 5; LD T34; = Q0.1',
  ].join('; ');
  const options = { ...own(source), ...ECCENTRIC, fitted, job: { strokes: 4, batch: 6 } };

  test('keeps its brake on through power-up, and makes its strokes and its batch', () => {
    const b = ready('Auto', options);
    expect([b.changes, b.fault]).toEqual([[], null]);
    expect(atRest(b.press('AutoStart')).status).toMatchObject({
      parts: 4,
      lastStop: 'strokes done',
    });
    expect(atRest(b.press('AutoStart')).status).toMatchObject({ parts: 6, lastStop: 'batch done' });
    expect([b.fault, b.plant.washers, b.plant.damage]).toEqual([null, 6, 0]);
    expect(Math.min(...deadTimesMs(b.changes))).toBeGreaterThanOrEqual(50);
  });

  test.each(['releasing', 'stroking'])('is stopped from a screen in %s, with no fault', (step) => {
    const b = ready('Auto', options).set({ AutoStart: true }).until({ step }).command('stop');
    const before = clutchings(b);
    expect([clutchings(b.wait(2000)), b.fault, b.on]).toEqual([before, null, 'Brake']);
  });

  test('is at rest once a fault is cleared', () => {
    const b = stroking('Auto', options).set({ AutoStart: false }).wait(100);
    b.runner.stall(400);
    expect([b.wait(500).command('reset').wait(2000).fault, clutchings(b)]).toEqual([null, 1]);
    expect(clutchings(b.press('AutoStart'))).toBe(2);
  });
});

test('a press program with no brake never gets it off, and is told so', () => {
  const b = ready('Auto', own('Network 1; LD I0.0; = Q0.2'));
  expect([b.edges('Brake', false), b.fault]).toEqual([[], 'brake-not-applied']);
});

describe('a program that would start by itself is stopped by the gate', () => {
  test.each([
    ['when the guard closes', 'LD I1.0; ED; S Q0.6, 1', (b) => b.press('GuardOpen')],
    ['when a job is entered', 'LDW= VW8100, +5000; = Q0.5', (b) => b.job({ sheetMm: 500 })],
    ['when the selector turns', 'LD I0.7; = Q0.7', (b) => b.set({ SelManual: true })],
    [
      'when Stop is released under a jammed Start',
      'LD I0.0; AN I0.1; = Q0.5',
      (b) => b.set({ Stop: true, Start: true }).wait(100).set({ Stop: false }),
    ],
  ])('%s', (_, rung, act) => {
    const fitted = ['SelManual', 'GuardOpen', 'BladeMotor', 'Shredder'];
    const b = act(cutter({ ...own(`Network 1; ${rung}`), fitted }).wait(100)).wait(200);
    expect([b.fault, b.changes]).toEqual(['interlock', []]);
  });

  test('at the top, when a held button would repeat the stroke', () => {
    const source = shippedLadder(pressMachine).source.replace(/LDN +M1\.0\nO +M1\.1/, 'LD M1.1');
    const b = stroking('Manual', { ...own(source), ...ECCENTRIC, fitted: ['TopCam'] }).wait(2000);
    expect([b.status.fault.cause.en, b.plant.washers]).toEqual([
      expect.stringMatching(/one stroke/),
      1,
    ]);
  });
});
