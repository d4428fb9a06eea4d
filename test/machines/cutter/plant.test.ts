import { describe, expect, test } from 'vitest';
import { checkJob } from '../../../src/machines/cutter/job.js';
import { cutter, runningIn, started, untilStopped } from './cutter.js';

describe('the job check', () => {
  const design = { sheetMm: 840, thicknessMm: 3, tensileMpa: 124, densityGcm3: 2.71 };

  test('accepts the design case, which leaves 1.231 kg of scrap, and nothing harder', () => {
    const { refusals, figures } = checkJob(design);
    expect(refusals).toEqual([]);
    expect(figures.find(({ key }) => key === 'scrapKg')?.value).toBe(1.231);
    expect(checkJob({ ...design, tensileMpa: 125 }).refusals).toHaveLength(1);
  });

  test('refuses 2 mm steel, which needs 1776.45 N', () => {
    const { refusals } = checkJob({ ...design, thicknessMm: 2, tensileMpa: 340 });
    expect(refusals[0].en).toContain('1776.45 N');
  });
});

describe('the plant', () => {
  test('shows its stack in the first scan', () => {
    expect(cutter().scan().status.waitingFor).toEqual(['Start']);
  });

  test('takes 2.98 s to lower the head all the way, and less onto a stack', () => {
    const travelMs = (sheets: number) => {
      const b = cutter({ plant: { sheets } }).stick({ Y1: true });
      b.runner.until(() => b.plant.headMm >= 1000 - 3 * sheets, 5000);
      return b.nowMs;
    };
    expect(travelMs(0) / 1000).toBeCloseTo(2.98, 2);
    expect(travelMs(50) / 1000).toBeCloseTo(2.98 - 150 / 350, 2);
  });

  test.each([
    [1250, { discs: 0, uncut: 1 }],
    [1400, { discs: 1, uncut: 0 }],
  ])('needs 1.32 s to cut 840 mm: %i ms gives %o', (T41, tally) => {
    expect(untilStopped(started({ timersMs: { T41 }, plant: { sheets: 1 } })).plant).toMatchObject(
      tally,
    );
  });

  test('drops the sheet at a Stop in lift, and goes home', () => {
    const b = runningIn('lift').wait(1000).set({ Stop: true }).wait(4000);
    expect(b.plant).toMatchObject({ dropped: 1, headMm: 0, cupsMm: 0, vacuum: 0 });
  });

  test.each([
    ['Y1', false, 's2-timeout'],
    ['Y1', true, 's3-timeout'],
    ['Y3', false, 's4-timeout'],
  ])('with valve %s stuck at %s ends in %s', (valve, level, code) => {
    expect(untilStopped(started().stick({ [valve]: level })).fault).toBe(code);
  });

  test('moves nothing without air', () => {
    const b = untilStopped(cutter().inject('no-air').wait(100).press('Start'));
    expect([b.fault, b.plant.headMm]).toEqual(['s2-timeout', 0]);
  });

  test('lifts nothing with a vacuum leak, which no sensor shows', () => {
    const b = started().inject('vacuum-leak').until({ parts: 2 });
    expect([b.fault, b.plant.discs, b.plant.sheets]).toEqual([null, 0, 50]);
  });

  test('faults when S4 chatters in the cut', () => {
    expect(runningIn('cut').act({ type: 'chatter', signal: 'S4' }).wait(100).fault).toBe('s4-lost');
  });

  test('keeps a button stuck when it is pressed and let go', () => {
    const b = cutter().stick({ Start: false }).act({ type: 'press', signal: 'Start' }).wait(500);
    expect(b.press('Start').on).toBe('');
  });
});

describe('the simulated operator', () => {
  const attended = () =>
    cutter({ fitted: ['Centring'], plant: { sheets: 1 } }).act({ type: 'operator', on: true });

  test('centres, uses up the stack, refills it and starts again', () => {
    const b = attended().until({ parts: 2 });
    expect([b.status.lastStop, b.plant.sheets]).toEqual(['stack empty', 49]);
  });

  test('leaves alone a machine that a person stopped', () => {
    const b = attended().until({ step: 'grip' }).press('Stop').wait(10_000);
    expect(b.edges('Lamp', true)).toHaveLength(1);
  });
});
