import { describe, expect, test } from 'vitest';
import { EventDetector } from '../../../src/runtime/control/event-detector.js';
import { atRest, BOTH, clutchings, MODELS, ready, stroking } from '../../machines/press/press.js';

const inch = (fitted = [], options = {}) => ({
  ...BOTH,
  job: null,
  fitted: ['SelInch', ...fitted],
  ...options,
});
const tap = (b, forMs = 300) => b.press('ManualClutch', forMs).wait(300);
const select = (b, position) =>
  b.set({ SelManual: false, SelAuto: false, SelInch: false, [position]: true }).wait(100);

/** How long the clutch's terminal was on, each time, to the millisecond. */
function pulsesAtTerminal(b) {
  const { simulator, controller } = b.runner;
  const clutch = controller.machine.outputs.bit('Clutch');
  const { plant } = simulator;
  const advance = plant.advance.bind(plant);
  const pulsesMs = [];
  let wasOn = false;
  plant.advance = (dtMs, ...rest) => {
    const isOn = (simulator.terminals & clutch) !== 0;
    if (isOn) pulsesMs.push(dtMs + (wasOn ? pulsesMs.pop() : 0));
    wasOn = isOn;
    advance(dtMs, ...rest);
  };
  return pulsesMs;
}

describe('a pulse', () => {
  test.each([
    [100, 2, 0],
    [20, 1, 0],
    [25, 2, 0],
    [100, 7, 0],
    [100, 2, 40],
    [2000, 10, 0],
  ])(
    'of %d ms, at a scan of %d ms and a lag of %d, comes once a press',
    (inchPulse, scanMs, lagMs) => {
      const b = ready('Inch', inch([], { scanMs, timersMs: { inchPulse } }));
      b.runner.simulator.lagMs = lagMs;
      const pulsesMs = pulsesAtTerminal(b);
      for (let presses = 0; presses < 3; presses++) tap(b, 3 * inchPulse + 500);
      expect(pulsesMs).toHaveLength(3);
      for (const pulseMs of pulsesMs) {
        expect(pulseMs).toBeGreaterThanOrEqual(inchPulse);
        expect(pulseMs).toBeLessThan(inchPulse + scanMs);
      }
      expect(b.status).toMatchObject({ mode: 'inch', lastStop: 'pulse done', fault: null });
    },
  );

  test('is 100 ms unless set, with the dead time on either side', () => {
    const b = tap(ready('Inch', inch()));
    const times = b.changes.filter(({ signal }) => !signal.startsWith('Lamp')).map(({ ms }) => ms);
    expect(times.map((ms) => ms - times[0])).toEqual([0, 52, 152, 204]);
  });

  test.each([
    ['ManualClutch', false, 'button released'],
    ['ManualBrake', true, 'red button'],
    ['SelInch', false, 'selector moved'],
  ])('ends in the scan that sees %s %s', (signal, level, lastStop) => {
    const b = stroking('Inch', inch()).wait(20);
    b.set({ [signal]: level }).scan();
    expect(b.status).toMatchObject({ outputs: { Clutch: false }, lastStop, fault: null });
  });

  test('ends at the top', () => {
    const b = ready('Inch', inch(['TopCam'], { timersMs: { inchPulse: 2000 } }));
    tap(tap(b, 2500), 2500);
    expect(b.status).toMatchObject({ lastStop: 'top reached', inputs: { TopCam: true } });
    expect(b.plant.fromTopDegrees).toBeLessThan(1);
  });

  test('needs both hands together, and both off before the next', () => {
    const b = tap(ready('Inch', inch(['SecondHand'])), 1000);
    expect(clutchings(b)).toBe(0);
    b.set({ SecondHand: true });
    tap(tap(b));
    expect(clutchings(b)).toBe(1);
  });

  test('needs no strip, and ignores AutoStart', () => {
    const b = ready('Inch', inch(['StripPresent'], { plant: { stripM: 0 } })).press('AutoStart');
    expect(b.status.waitingFor).toEqual(['ManualClutch']);
    expect(clutchings(tap(b))).toBe(1);
  });
});

describe('the selector', () => {
  test.each([
    ['Manual', 'SelInch'],
    ['Inch', 'SelManual'],
  ] as const)('turned from %s to %s under a held button starts nothing', (from, to) => {
    const b = select(stroking(from, inch()), to).wait(2000);
    expect([clutchings(b), b.on.includes('Brake'), b.fault]).toEqual([1, true, null]);
  });

  test.each(['SelManual', 'SelAuto'])('in Inch with %s is a fault at once', (other) => {
    const b = stroking('Inch', inch()).set({ [other]: true });
    expect([b.scan().fault, b.status.outputs.Clutch]).toEqual(['selector-both', false]);
  });

  test('acknowledges a fault in Off, and not in Inch', () => {
    const b = ready('Inch', inch()).set({ SelAuto: true }).wait(100);
    expect(select(select(b, 'SelAuto'), 'SelInch').fault).toBe('selector-both');
    expect(b.set({ SelInch: false }).wait(100).fault).toBeNull();
  });
});

describe.each(MODELS)('the $model', ({ model, given, limitLoad }) => {
  function inchRound(b, inchPulse) {
    const { strokes } = b.plant;
    for (let presses = 0; presses < 200 && !b.fault; presses++) {
      tap(b, inchPulse + 100);
      if (b.plant.strokes > strokes && b.status.inputs.TopCam) break;
    }
    return b;
  }

  test.each([
    [20, 'no strip'],
    [100, 'no strip'],
    [100, 'washers'],
    [50, 'the limit load'],
    [150, 'the limit load'],
  ])('is inched through the bottom to the top, by %d ms with %s', (inchPulse, stock) => {
    const plant = { ...given.plant, ...(stock === 'no strip' && { stripM: 0 }) };
    const job = stock === 'the limit load' ? limitLoad : null;
    const options = { ...given, plant, job, logic: 'statechart', timersMs: { inchPulse } };
    const b = ready('Inch', inch(['TopCam', 'ClutchEngaged', 'PartOut'], options));
    for (const strokes of [1, 2, 3]) {
      expect(inchRound(b, inchPulse).plant).toMatchObject({ strokes, damage: 0 });
      expect(b.status).toMatchObject({ inputs: { TopCam: true }, parts: 0, fault: null });
    }
  });

  test('has the steps that the manual gives', () => {
    const step = (inchPulse) => {
      const options = { ...given, plant: { model, stripM: 0 }, timersMs: { inchPulse } };
      return Math.round(tap(ready('Inch', inch(['TopCam'], options))).plant.crankDegrees);
    };
    expect([step(20), step(100)]).toEqual({ washer: [3, 19], eccentric: [111, 217] }[model]);
  });

  test.each([
    ['stuck-cam', 'no-cam-edge'],
    ['dead-contactor', 'clutch-dead'],
  ])('still finds %s in Inch, with no two hits on a press', (fault, code) => {
    for (const inchPulse of [100, 200, 2000]) {
      const options = { ...given, timersMs: { inchPulse } };
      const b = tap(ready('Inch', inch(['TopCam', 'ClutchEngaged'], options))).inject(fault);
      for (let presses = 0; presses < 60 && !b.fault; presses++) {
        const { strokes } = b.plant;
        expect(tap(b, inchPulse + 100).plant.strokes - strokes).toBeLessThan(2);
      }
      expect(b.fault).toBe(code);
    }
  });
});

describe('Inch makes no part', () => {
  test('with no cam either', () => {
    const b = ready('Inch', inch([], { timersMs: { inchPulse: 2000 } }));
    expect(tap(tap(b, 2500), 2500).plant.strokes).toBe(1);
    expect(b.status.parts).toBe(0);
  });

  test('and leaves a made batch as it is', () => {
    const b = stroking('Auto', inch(['TopCam'], { job: { strokes: 5, batch: 1 } }));
    tap(select(atRest(b), 'SelInch'));
    expect(b.status).toMatchObject({ batch: { size: 1, made: 1 }, lastStop: 'pulse done' });
  });

  test('and spoils none when it is stopped', () => {
    const b = ready('Inch', inch());
    const events = [];
    const detector = new EventDetector(b.runner.controller, ({ type }) => events.push(type));
    b.runner.onScan = (nowMs) => detector.observe(nowMs);
    b.set({ ManualClutch: true }).until({ Clutch: true }).wait(20).press('EStop');
    expect(events).toEqual(['started', 'stopped']);
  });
});
