import { describe, expect, test } from 'vitest';
import { atRest, BOTH, clutchings, press, ready, RUN_UP_MS } from './press.js';

const ARM = {
  ...BOTH,
  fitted: ['AutoArm', 'TopCam', 'SelInch', 'GuardOpen', 'StripPresent'],
  job: { strokes: 1 },
};
const armed = (options = {}) => ready('Auto', { ...ARM, ...options }).press('AutoArm');

/** Whether a press of AutoStart gives a stroke. No refusal is a fault. */
function starts(b) {
  const before = clutchings(b);
  expect(b.press('AutoStart').fault).toBeNull();
  return clutchings(b) > before;
}

test('AutoStart works once AutoArm has been pressed, and the status says when', () => {
  const b = ready('Auto', ARM);
  expect(b.status).toMatchObject({ armed: false, waitingFor: ['AutoArm'] });
  expect(starts(b)).toBe(false);
  expect(b.press('AutoArm').status).toMatchObject({ armed: true, waitingFor: ['AutoStart'] });
  expect(clutchings(b)).toBe(0);
  expect(starts(b)).toBe(true);
  expect(b.status.armed).toBe(false);
});

test('without AutoArm the status has no word of it', () => {
  expect(ready('Auto').status).not.toHaveProperty('armed');
});

describe('the window', () => {
  test.each([
    [{}, 4996, true],
    [{}, 5000, false],
    [{ armTime: 1000 }, 996, true],
    [{ armTime: 1000 }, 1000, false],
  ])('with %j, a start %d ms after the press is taken: %s', (timersMs, afterMs, isTaken) => {
    const b = armed({ timersMs }).wait(afterMs - 200);
    expect(starts(b)).toBe(isTaken);
  });

  test('runs out in the status too', () => {
    expect(armed().wait(5000).status).toMatchObject({ armed: false, waitingFor: ['AutoArm'] });
  });

  test('begins again with each fresh press', () => {
    expect(starts(armed().wait(4000).press('AutoArm').wait(4000))).toBe(true);
  });
});

describe('a held AutoArm', () => {
  test('from before the run-up arms nothing', () => {
    const b = press(ARM).set({ Power: true, SelAuto: true }).wait(1000).set({ AutoArm: true });
    expect(b.wait(RUN_UP_MS).status.waitingFor).toEqual(['AutoArm released']);
    expect(starts(b)).toBe(false);
  });

  test('does not keep the window open, though it flickers', () => {
    const b = ready('Auto', ARM).set({ AutoArm: true }).wait(4000);
    b.set({ AutoArm: false }).wait(30).set({ AutoArm: true });
    expect(starts(b.wait(1500))).toBe(false);
  });

  test('serves for no second run', () => {
    const b = ready('Auto', ARM).set({ AutoArm: true }).wait(100);
    expect([starts(b), starts(atRest(b))]).toEqual([true, false]);
  });
});

test.each([
  ['first', (b) => b.set({ AutoStart: true }).wait(100).set({ AutoArm: true })],
  ['together with AutoArm', (b) => b.set({ AutoStart: true, AutoArm: true })],
])('AutoStart pressed %s starts nothing', (_, act) => {
  const b = act(ready('Auto', ARM)).wait(1000);
  expect([clutchings(b), b.fault, b.status.waitingFor]).toEqual([0, null, ['green released']]);
});

test.each([
  ['a red button', (b) => b.press('AutoStop')],
  ['the guard', (b) => b.press('GuardOpen')],
  ['a stop command', (b) => b.command('stop').wait(100)],
  [
    'a fault',
    (b) =>
      b
        .inject('link-lost')
        .wait(20)
        .clear('link-lost')
        .wait(20)
        .command('reset')
        .wait(RUN_UP_MS + 100),
  ],
  ['the selector', (b) => b.set({ SelAuto: false }).wait(100).set({ SelAuto: true }).wait(100)],
  ['the strip', (b) => b.stick({ StripPresent: false }).wait(20).unstick('StripPresent').wait(20)],
  ['a start', (b) => atRest(b.press('AutoStart'))],
])('%s disarms', (_, act) => {
  const b = act(armed());
  expect([b.status.armed, starts(b), starts(b.press('AutoArm'))]).toEqual([false, false, true]);
});

describe('after a stop in mid-stroke', () => {
  const stopped = (options = {}) =>
    armed(options).press('AutoStart').wait(1000).press('AutoStop').wait(300);

  test('it cannot be armed until the slide has been inched to the top', () => {
    const b = stopped({ timersMs: { inchPulse: 2000 } }).press('AutoArm');
    expect(b.status).toMatchObject({ armed: false, waitingFor: ['top'] });
    expect(starts(b)).toBe(false);
    b.set({ SelAuto: false, SelInch: true }).wait(100).press('ManualClutch', 2500);
    b.set({ SelAuto: true, SelInch: false }).wait(100);
    expect(starts(b.press('AutoArm'))).toBe(true);
  });

  test('it can with no cam, which cannot tell', () => {
    expect(starts(stopped({ fitted: ['AutoArm'] }).press('AutoArm'))).toBe(true);
  });
});

test('the simulated operator arms before each run', () => {
  const b = press(ARM).act({ type: 'operator', on: true });
  expect(b.until({ parts: 3 }, 30_000).fault).toBeNull();
});
