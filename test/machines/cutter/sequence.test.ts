import { describe, expect, test } from 'vitest';
import { cutter, CYCLE, HOME, runningIn, started, untilStopped } from './cutter.js';

describe.each([1, 2, 7, 20])('with no plant and a scan of %i ms', (scanMs) => {
  test.each([
    [300, 2000],
    [435, 2000],
    [435.1, 2500],
    [570, 2500],
    [570.1, 3000],
    [705, 3000],
    [705.1, 3500],
    [840, 3500],
  ])('a %d mm sheet is cut for %i ms, and no timer is early or a scan late', (sheetMm, cutMs) => {
    const b = cutter({ plant: null, scanMs, job: { sheetMm } }).set(HOME).wait(100).press('Start');
    const lasts = (step: string, next: string, presetMs: number) => {
      const fromMs = b.until({ step }).nowMs;
      const tookMs = b.until({ step: next }).nowMs - fromMs;
      expect(tookMs, step).toBeGreaterThanOrEqual(presetMs);
      expect(tookMs, step).toBeLessThan(presetMs + scanMs);
    };
    b.set({ S3: false, S2: true });
    lasts('touch', 'grip', 300);
    lasts('grip', 'lift', 2000);
    b.set({ S2: false, S3: true }).until({ step: 'clamp' }).set({ S5: false, S4: true });
    lasts('cut', 'lower', cutMs);
    b.set({ S4: false, S5: true });
    lasts('eject', 'descend', 1000);
  });
});

test('each step has its outputs, and the disc counts when the arm is home', () => {
  const b = started();
  expect(CYCLE.map((step) => [step, b.until({ step }).on, b.status.parts])).toEqual([
    ['descend', 'Lamp Y1', 0],
    ['touch', 'Lamp Y1 Y2', 0],
    ['grip', 'Lamp Y1 Y2 Y5', 0],
    ['lift', 'Lamp Y2 Y5', 0],
    ['clamp', 'Lamp Y2 Y3 Y5', 0],
    ['cut', 'Lamp Y3 Y4', 0],
    ['lower', 'Lamp Y4', 0],
    ['eject', 'Lamp', 1],
  ]);
});

test('the size ranges follow the settings', () => {
  const b = runningIn('cut', { job: { sheetMm: 400 }, settings: { range1Mm: 350 } });
  expect(b.status.timers).toMatchObject({ T38: { running: false }, T39: { running: true } });
});

test('ten 840 mm sheets give ten discs at about 4 a minute, then "stack empty"', () => {
  const b = untilStopped(started({ plant: { sheets: 10 } }));
  expect(b.status).toMatchObject({ state: 'idle', parts: 10, lastStop: 'stack empty' });
  expect(b.plant).toMatchObject({ discs: 10, sheets: 0, uncut: 0, dropped: 0, damage: 0 });
  expect(10 / (b.nowMs / 60_000)).toBeCloseTo(4, 0);
});

test('lifting the last sheet clears S1, and that cycle finishes', () => {
  const b = started({ plant: { sheets: 1 } }).until({ S1: false });
  expect(b.status.step).toBe('lift');
  expect(untilStopped(b).plant.discs).toBe(1);
});

test('finish ends the run after this disc, and is not remembered', () => {
  const b = untilStopped(runningIn('grip').command('finish'));
  expect(b.status).toMatchObject({ parts: 1, lastStop: 'finish command', finishing: false });
  b.command('finish').wait(100).press('Start').until({ parts: 2 }).wait(2000);
  expect(b.status.state).toBe('running');
});

test('a batch carries on over a stop, ends when made, and Start begins the next', () => {
  const b = started({ job: { sheetMm: 840, batch: 2 } }).until({ parts: 1 });
  untilStopped(b.press('Stop').press('Start'));
  expect(b.status).toMatchObject({ parts: 2, lastStop: 'batch done', batch: { made: 2 } });
  expect(untilStopped(b.wait(100).press('Start')).status.parts).toBe(4);
});

test('a job change is refused while running and taken when idle', () => {
  const b = started().job({ sheetMm: 300 });
  expect(b.status.job).toEqual({ sheetMm: 840 });
  expect(b.command('stop').job({ sheetMm: 300 }).status.job).toEqual({ sheetMm: 300 });
});
