import { describe, expect, test } from 'vitest';
import {
  clutchings,
  deadTimesMs,
  GREEN,
  MODES,
  press,
  ready,
  RUN_UP_MS,
  stroking,
} from './press.js';

const GUARD = { fitted: ['GuardOpen'] };

describe.each(MODES)('in %s', (mode) => {
  const [green, selector] = [GREEN[mode], `Sel${mode}`];
  const other = mode === 'Auto' ? 'Manual' : 'Auto';
  const STOPS = [
    ['EStop', true, 'emergency stop'],
    ['GuardOpen', true, 'guard open'],
    ['Power', false, 'power off'],
    ['ManualBrake', true, 'red button'],
    ['AutoStop', true, 'red button'],
    [selector, false, 'selector moved'],
  ] as const;

  /** The held button has started nothing more, and a fresh press does. */
  function expectFreshPressNeeded(b: ReturnType<typeof press>, before: number) {
    b.wait(RUN_UP_MS + 500);
    expect([clutchings(b), b.status.waitingFor]).toEqual([before, ['green released']]);
    b.set({ [green]: false }).wait(60);
    expect(clutchings(b.press(green))).toBe(before + 1);
  }

  test('a green button held at power-up starts nothing', () => {
    expectFreshPressNeeded(press().set({ Power: true, [selector]: true, [green]: true }), 0);
  });

  test('a green button pressed during the run-up starts nothing', () => {
    const b = press().set({ Power: true, [selector]: true });
    expectFreshPressNeeded(b.wait(RUN_UP_MS - 20).set({ [green]: true }), 0);
  });

  test.each([0, 5])(
    'nor does one held through a selector change, debounced %i ms',
    (debounceMs) => {
      const b = stroking(other, { debounceMs })
        .set({ [green]: true })
        .wait(100);
      b.set({ [`Sel${other}`]: false, [selector]: true }).scan();
      expect(b.status).toMatchObject({ step: 'coasting', lastStop: 'selector moved' });
      expectFreshPressNeeded(b, 1);
    },
  );

  test.each(STOPS)('one scan of %s at %s drops the clutch for good', (name, level, lastStop) => {
    const b = stroking(mode, GUARD)
      .wait(200)
      .set({ [name]: level })
      .scan();
    expect(b.status).toMatchObject({ outputs: { Clutch: false }, lastStop, fault: null });
    expectFreshPressNeeded(b.set({ [name]: !level }), 1);
    expect(Math.min(...deadTimesMs(b.changes))).toBeGreaterThanOrEqual(50);
  });

  test.each(STOPS)('%s at %s wins over a start, and its end starts nothing', (name, level) => {
    const b = ready(mode, GUARD)
      .set({ [name]: level, [green]: true })
      .wait(200);
    expectFreshPressNeeded(b.set({ [name]: !level }), 0);
  });

  test('a stop while the brake lets go brings it back with no stroke', () => {
    const b = ready(mode)
      .set({ [green]: true })
      .until({ step: 'releasing' })
      .wait(40);
    expect(b.set({ EStop: true }).scan().on).toBe(`Brake Lamp${mode}`);
    expectFreshPressNeeded(b.set({ EStop: false }), 0);
  });

  test('the stop command drops the clutch at once', () => {
    const b = stroking(mode).command('stop');
    expect(b.status).toMatchObject({ step: 'coasting', lastStop: 'stop command' });
    expectFreshPressNeeded(b, 1);
  });

  test('a lost link brakes, and neither its return nor the reset starts a stroke', () => {
    const b = stroking(mode).wait(200).inject('link-lost').wait(1000);
    expect(b.status).toMatchObject({ state: 'faulted', lastStop: 'fault' });
    expect(b.on).not.toContain('Clutch');
    expect(b.clear('link-lost').wait(500).status).toMatchObject({ state: 'faulted', step: 'idle' });
    expectFreshPressNeeded(b.command('reset'), 1);
    expect(Math.min(...deadTimesMs(b.changes))).toBeGreaterThanOrEqual(50);
  });

  test("the other mode's green button does nothing", () => {
    expect(clutchings(ready(mode).press(GREEN[other]))).toBe(0);
    expect(stroking(mode).press(GREEN[other]).on).toBe(`Clutch Lamp${mode}`);
  });

  test('the lamp needs Power', () => {
    const b = press()
      .set({ [selector]: true })
      .wait(60);
    expect(b.on).toBe('Brake');
    expect(b.set({ Power: true }).wait(20).on).toBe(`Brake Lamp${mode}`);
    expect(b.status.mode).toBe(mode.toLowerCase());
  });

  test.each([50, 120])('both dead times last the %i ms they are set to', (deadTime) => {
    const b = stroking(mode, { timersMs: { deadTime } }).press('AutoStop');
    expect(deadTimesMs(b.changes)).toEqual([deadTime + 2, deadTime + 2]);
  });
});

test('with the selector Off no lamp is lit and no button starts', () => {
  const b = press().set({ Power: true }).wait(4000).press('ManualClutch').press('AutoStart');
  expect(b.changes).toEqual([]);
  expect(b.on).toBe('Brake');
});

test('a dip in Power begins the run-up again', () => {
  const b = ready('Auto').set({ Power: false }).scan().set({ Power: true });
  expect(clutchings(b.wait(RUN_UP_MS - 150).press('AutoStart'))).toBe(0);
  expect(clutchings(b.press('AutoStart'))).toBe(1);
});

test('waitingFor leads the operator to a start', () => {
  const b = press(GUARD);
  const after = (levels: Record<string, boolean>, ms = 60) =>
    b.set(levels).wait(ms).status.waitingFor;
  expect(after({ EStop: true, GuardOpen: true, AutoStop: true })).toEqual([
    'EStop released',
    'guard closed',
    'Power',
    'selector',
    'red released',
  ]);
  expect(after({ EStop: false, GuardOpen: false, AutoStop: false })).toEqual(['Power', 'selector']);
  expect(after({ Power: true, SelManual: true })).toEqual(['run-up']);
  expect(after({}, RUN_UP_MS)).toEqual(['ManualClutch']);
  expect(after({ SelManual: false, SelAuto: true })).toEqual(['AutoStart']);
  expect(after({ AutoStart: true })).toEqual([]);
});
