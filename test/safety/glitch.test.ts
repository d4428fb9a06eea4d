import { describe, expect, test } from 'vitest';
import { cutter, started } from '../machines/cutter/cutter.js';
import { atRest, clutchings, ECCENTRIC, press, ready } from '../machines/press/press.js';
import type { TestRunner } from '../support/runner.js';

describe.each([
  [0, 2],
  [0, 48],
  [5, 20],
  [100, 2],
  [100, 48],
])('with a debounce of %i ms, a glitch of %i ms', (debounceMs, glitchMs) => {
  const glitch = (b: TestRunner, name: string) => {
    const level = b.runner.status().panel.includes(name);
    return b
      .set({ [name]: !level })
      .wait(glitchMs)
      .set({ [name]: level });
  };
  const faulted = (b: TestRunner) => b.inject('link-lost').wait(10).clear('link-lost').wait(300);
  const running = (options) =>
    cutter({ debounceMs, ...options })
      .wait(200)
      .press('Start', 200);

  test('acknowledges nothing, and a real move does', () => {
    for (const [b, name] of [
      [faulted(started({ debounceMs })), 'Stop'],
      [faulted(press({ debounceMs }).set({ Power: true, SelAuto: true })), 'SelAuto'],
    ] as const) {
      expect(glitch(b, name).wait(300).fault).toBe('link-lost');
      const level = name === 'Stop';
      expect(
        b
          .set({ [name]: level })
          .wait(60)
          .set({ [name]: !level })
          .wait(60).fault,
      ).toBeNull();
    }
  });

  test("changes neither machine's mode", () => {
    const b = running({ fitted: ['SelManual'] });
    expect(glitch(b, 'SelManual').until({ parts: 1 }).fault).toBeNull();
    glitch(b.set({ SelManual: true }).wait(200), 'SelManual');
    expect(() => b.until({ SelManual: false }, 300)).toThrow();

    const off = press({ debounceMs }).set({ Power: true }).wait(200);
    expect(glitch(off, 'SelAuto').wait(300).changes).toEqual([]);
  });

  test('under a held Start takes no step', () => {
    const b = running({ fitted: ['SelManual'] })
      .set({ SelManual: true })
      .wait(200);
    glitch(b.set({ Start: true }).wait(4000), 'Start').wait(1000);
    expect(b.status).toMatchObject({ step: 'descend', fault: null });
  });

  test.each(['releasing', 'stroking', 'idle'])(
    'in %s never lets a held button engage the clutch again',
    (step) => {
      const b = ready('Manual', { debounceMs }).wait(200).set({ ManualClutch: true });
      b.until({ step: 'releasing' });
      if (step === 'idle') b.wait(100).command('stop');
      const before = clutchings(b.until({ step }).wait(20));
      expect([clutchings(glitch(b, 'ManualClutch').wait(4000)), b.fault]).toEqual([before, null]);
      b.set({ ManualClutch: false }).wait(200).press('ManualClutch', 300);
      expect(clutchings(b)).toBe(before + 1);
    },
  );

  test('under a held AutoStart begins no second run', () => {
    const b = ready('Auto', { ...ECCENTRIC, debounceMs, job: { strokes: 1 } }).wait(200);
    atRest(b.set({ AutoStart: true }).until({ Clutch: true }));
    expect(clutchings(glitch(b, 'AutoStart').wait(500))).toBe(1);
  });
});
