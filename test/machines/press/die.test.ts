import { describe, expect, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { RUNTIME_FAULTS } from '../../../src/model/runtime-faults.js';
import { atRest, BOTH, clutchings, MODELS, ready, stroking } from './press.js';

const DIE = { ...BOTH, fitted: ['TopCam', 'PartOut', 'Misfeed', 'SelInch'] };
const running = (options = {}) =>
  stroking('Auto', { ...DIE, ...options }).set({ AutoStart: false });

describe.each(MODELS)('on the $model, a part left in the die', ({ given, strokeMs }) => {
  test('is hit with no PartOut', () => {
    const b = running({ ...given, fitted: ['TopCam'] }).inject('stuck-part');
    expect(b.wait(3 * strokeMs).plant.damage).toBe(2);
  });

  test.each([2, 5])('stops it at that top, at a scan of %d ms', (scanMs) => {
    for (const goodStrokes of [0, 2]) {
      const b = running({ ...given, scanMs }).until({ parts: goodStrokes });
      b.inject('stuck-part').wait(3 * strokeMs);
      expect(b.status).toMatchObject({ fault: { code: 'part-not-out' }, inputs: { TopCam: true } });
      expect(b.plant).toMatchObject({ damage: 0, partsInDie: 1, strokes: goodStrokes + 1 });
    }
  });
});

describe('PartOut', () => {
  /** The first stroke, with the sensor at these levels in turn, each for so long. */
  function strokeWith(atStart, ...levels) {
    const b = ready('Auto', { ...DIE, debounceMs: 20 }).stick({ PartOut: atStart });
    b.press('AutoStart').wait(1500);
    for (const [PartOut, forMs] of levels) b.stick({ PartOut }).wait(forMs);
    return b.until({ TopCam: true }).wait(100);
  }

  test.each([
    ['one pulse of a scan', [false, [true, 2], [false, 0]], null],
    ['a pulse that bounces', [false, [true, 4], [false, 2], [true, 10], [false, 0]], null],
    ['none', [false], 'part-not-out'],
    ['a level that only goes off', [true, [false, 0]], 'part-not-out'],
    ['a level that stays on', [true], 'part-out-blocked'],
    ['a level that only comes on', [false, [true, 0]], 'part-out-blocked'],
  ])('with %s', (_, levels, fault) => {
    const b = strokeWith(...levels);
    expect([b.fault, b.status.outputs.Clutch]).toEqual([fault, fault === null]);
  });

  test('counts no pulse at the top, as when the die is cleared by hand', () => {
    const b = ready('Auto', DIE).inject('stuck-part').press('PartOut').unstick('PartOut');
    expect(b.press('AutoStart').wait(6000).plant).toMatchObject({ strokes: 1, damage: 0 });
  });

  test('lets the press work on once the die is cleared and the fault reset', () => {
    const b = atRest(running().inject('stuck-part')).clear('stuck-part').command('reset');
    expect(b.wait(100).press('AutoStart').until({ parts: 4 }).fault).toBeNull();
  });

  test('checks the last stroke of a run too', () => {
    expect(atRest(running({ job: { strokes: 1 } }).inject('stuck-part')).fault).toBe(
      'part-not-out',
    );
  });

  test('checks a stroke that Auto began and Manual ends', () => {
    const b = running().inject('stuck-part').wait(2000);
    b.set({ SelAuto: false, SelManual: true }).wait(300).press('ManualClutch', 2000);
    expect(b.fault).toBe('part-not-out');
  });

  test('asks no part of Manual', () => {
    const b = ready('Manual', { ...DIE, plant: { stripM: 0 } }).press('ManualClutch', 4000);
    expect(b.status).toMatchObject({ fault: null, lastStop: 'stroke done' });
  });

  test('is refused with no cam', () => {
    expect(() => configFrom({ machine: 'press', fitted: ['GuardOpen', 'PartOut'] })).toThrow(
      /fitted.*PartOut needs TopCam/,
    );
  });
});

describe('Misfeed', () => {
  test.each(['Manual', 'Auto'] as const)('in %s is a fault in the scan that sees it', (mode) => {
    const b = stroking(mode, DIE).wait(500).stick({ Misfeed: true }).scan();
    expect([b.fault, b.status.outputs.Clutch]).toEqual(['misfeed', false]);
    expect(b.wait(100).command('reset').fault).toBe('misfeed');
    expect(b.unstick('Misfeed').wait(100).command('reset').fault).toBeNull();
  });

  test('can be inched out, and is a fault again on leaving Inch', () => {
    const b = ready('Auto', DIE).inject('misfeed').wait(100);
    b.set({ SelAuto: false, SelInch: true }).wait(100).command('reset').wait(100);
    expect([clutchings(b.press('ManualClutch', 300)), b.fault]).toEqual([1, null]);
    expect(b.set({ SelInch: false }).scan().fault).toBe('misfeed');
  });

  test('with no sensor gives strokes that make no washer', () => {
    const b = running({ fitted: ['TopCam'] }).inject('misfeed');
    expect(b.until({ parts: 2 }).plant).toMatchObject({ strokes: 2, washers: 0 });
  });
});

describe('a fault of the die', () => {
  const missed = () => running().inject('stuck-part').until({ fault: 'part-not-out' }).wait(1000);

  test.each([60, 500, 2900])('is not acknowledged by passing through Off in %d ms', (offMs) => {
    const b = missed().set({ SelAuto: false }).wait(offMs).set({ SelManual: true }).wait(4000);
    expect(b.fault).toBe('part-not-out');
  });

  test('is acknowledged by staying in Off, or by Off with Power off', () => {
    expect(missed().set({ SelAuto: false }).wait(3100).fault).toBeNull();
    expect(missed().set({ SelAuto: false, Power: false }).wait(100).fault).toBeNull();
  });

  test.each(['selector-both', 'supervisor-lost'])('outlives a restart behind %s', (code) => {
    const b = running().inject('stuck-part');
    b.runner.until(() => b.plant.strokes === 1 && b.plant.fromTopDegrees < 22, 5000);
    if (code === 'selector-both') b.set({ SelManual: true });
    else b.runner.outsideFault = RUNTIME_FAULTS[code];
    b.stick({ TopCam: true }).wait(1000).runner.outsideFault = null;
    expect(b.wait(100).status).toMatchObject({ fault: { code }, nextFault: 'part-not-out' });
    b.set({ SelManual: false }).runner.restart();
    if (code === 'selector-both') b.wait(100).command('reset');
    expect(b.wait(100).fault).toBe('part-not-out');
    expect(b.command('reset').wait(100).fault).toBeNull();
  });
});
