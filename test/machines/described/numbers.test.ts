import { describe, expect, test } from 'vitest';
import { runnerOf } from '../../support/runner.js';
import { LINE } from './machines.js';

const atRest = (machine = LINE) => runnerOf({ machine }).wait(100);
const started = (machine = LINE) => atRest(machine).press('Start');
const valuesOf = (sim) => sim.status.values;

/** A lamp shows a comparison of a number that is set on the bench. */
function gauge(condition, keys = {}) {
  const Level = { kind: 'number', unit: 'bar', ...keys };
  const outputs = { Ram: {}, Lit: { indicator: true, while: condition } };
  const job = { limit: { default: '100 bar' } };
  const cycle = [{ do: 'Ram', for: '1s' }];
  const sim = atRest({ name: 'gauge', inputs: { Level }, outputs, job, cycle });
  const litAt = (value) => sim.hold({ Level: value }).wait(20).status.outputs.Lit;
  return { sim, litAt };
}

test('a cycle feeds to the length, presses to the pressure, and moves both axes', () => {
  const sim = started().until({ step: 'creep' });
  expect(valuesOf(sim)).toMatchObject({ Gauge: 20, Speed: 5, Fed: expect.closeTo(61, -0.3) });
  expect(valuesOf(sim.until({ step: 'index' })).Pressure).toBeCloseTo(82, -0.7);
  sim.until({ parts: 1 }).wait(500);
  expect(valuesOf(sim)).toMatchObject({ Roll: 40, Speed: 0, Pressure: 0 });
  expect(sim.status).toMatchObject({ fault: null, state: 'idle' });
});

describe('a comparison', () => {
  test.each([
    ['Level > 100', [false, false, true]],
    ['Level >= limit', [false, true, true]],
    ['Level < limit + 0 bar', [true, false, false]],
    ['Level ≤ 100 bar', [true, true, false]],
    ['not Level>=limit-0.5', [true, false, false]],
  ])('%s, at 99, 100 and 101', (condition, wanted) => {
    expect([99, 100, 101].map(gauge(condition).litAt)).toEqual(wanted);
  });

  test('stays true until its number is back by the hysteresis', () => {
    const rising = gauge('Level >= 100', { hysteresis: 2 }).litAt;
    expect([99, 100, 98.1, 98, 99].map(rising)).toEqual([false, true, true, false, false]);
    const falling = gauge('Level < 100', { hysteresis: 2 }).litAt;
    expect([105, 99, 101.9, 102, 100].map(falling)).toEqual([false, true, true, false, false]);
  });

  test('is debounced as an input is', () => {
    const { sim } = gauge('Level >= 100');
    sim.hold({ Level: 200 }).scan().hold({ Level: 0 }).wait(50);
    expect(sim.edges('Lit', true)).toEqual([]);
  });

  test('is worked out again for a new job, past the hysteresis', () => {
    const { sim, litAt } = gauge('Level >= limit', { hysteresis: 20 });
    expect(litAt(105)).toBe(true);
    expect(sim.job({ limit: 110 }).scan().status.outputs.Lit).toBe(false);
  });
});

describe('a counter', () => {
  test('does not end a feed with the length of the last piece', () => {
    const Fed = { ...LINE.inputs.Fed, hysteresis: 500 };
    const cycle = [{ zero: 'Fed', do: 'Feed', until: 'Fed >= 50' }];
    const sim = started({ name: 'a', inputs: { Fed }, outputs: ['Feed'], cycle, again: true });
    sim.until({ parts: 1 });
    const fromMs = sim.nowMs;
    expect((sim.until({ parts: 5 }).nowMs - fromMs) / 4).toBeCloseTo(255, -1);
  });

  test('that stands still is named by the late step, but one that is slow is not', () => {
    const stuck = started().until({ step: 'creep' }).inject('Fed-slips');
    const { cause } = stuck.until({ fault: 'creep-timeout' }).status.fault;
    expect(cause.en).toContain('Fed stands still: the material or the wheel is not moving');

    const Fed = { ...LINE.inputs.Fed, simulated: { rates: { Feed: 1 } } };
    const slow = started({ ...LINE, inputs: { ...LINE.inputs, Fed } });
    expect(slow.until({ fault: 'fast-timeout' }).status.fault.cause.en).not.toContain('still:');
  });
});

test('a broken loop is a fault even at rest, has no value, and cannot be reset while it lasts', () => {
  const sim = atRest().inject('Pressure-range').wait(10).command('reset').wait(10);
  expect([sim.fault, valuesOf(sim).Pressure]).toEqual(['Pressure-range', null]);
  expect(sim.clear('Pressure-range').wait(10).command('reset').wait(10).fault).toBeNull();
});

describe('a numeric output', () => {
  const OILED = { ...LINE, outputs: { ...LINE.outputs, Speed: { unit: 'Hz', value: 12 } } };

  test('is 0 before a press, then its value, then what a step set until the cycle ends', () => {
    const sim = atRest(OILED);
    const seen = [valuesOf(sim).Speed];
    sim.set({ Start: true });
    for (const step of ['gauge', 'fast', 'creep', 'index', 'idle']) {
      seen.push(valuesOf(sim.until({ step }).scan()).Speed);
    }
    expect(seen).toEqual([0, 12, 50, 5, 5, 12]);
  });

  test.each([
    ['Stop', (sim) => sim.set({ Stop: true }).scan()],
    ['a stop command', (sim) => sim.command('stop')],
    ['a fault', (sim) => sim.inject('Pressure-range').scan()],
  ])('is 0 in the scan of %s, and stays so', (_, halt) => {
    const sim = halt(started(OILED).until({ step: 'fast' }).wait(20));
    expect(valuesOf(sim).Speed).toBe(0);
    sim.set({ Stop: false }).clear('Pressure-range').wait(50).command('reset');
    expect(valuesOf(sim.wait(500)).Speed).toBe(0);
  });

  test('is set by its own name alone', () => {
    const sim = started({ ...LINE, outputs: { Flow: { unit: 'V', value: 3 }, ...LINE.outputs } });
    expect(valuesOf(sim.until({ step: 'fast' }))).toMatchObject({ Flow: 3, Speed: 50 });
  });

  test('does not run ahead of a step that waits for its press in Manual', () => {
    const inputs = { ...LINE.inputs, Hand: 'manual' };
    const sim = atRest({ ...LINE, inputs }).set({ Hand: true });
    sim.wait(100).press('Start').wait(1000).press('Start').wait(1000);
    expect([sim.on, valuesOf(sim).Speed]).toEqual(['', 0]);
    expect(valuesOf(sim.set({ Start: true }).until({ Feed: true })).Speed).toBe(5);
  });
});

describe('an axis', () => {
  test('that is stopped goes on only by a whole new move', () => {
    const sim = started().until({ step: 'index' }).wait(100).press('Stop').wait(1000);
    const { Roll } = sim.plant;
    expect(Roll).toBeGreaterThan(5);
    expect(Roll).toBeLessThan(35);
    expect(sim.press('Start').until({ parts: 1 }).plant.Roll).toBeCloseTo(Roll + 40, 2);
  });

  test('makes a move for each of two steps, and for each round of a repeat', () => {
    const move = (by) => ({ move: 'Roll', by });
    const cycle = [move(10), move(10), { repeat: 3, steps: [move('-1 mm')] }];
    const sim = started({ name: 'a', axes: { Roll: LINE.axes.Roll }, cycle });
    expect(sim.until({ parts: 1 }).plant.Roll).toBe(17);
  });

  test('is not sent past its limits by moves that add up', () => {
    const cycle = [{ move: 'Gauge', by: 250 }];
    const sim = started({ name: 'a', axes: { Gauge: LINE.axes.Gauge }, cycle, again: true });
    expect(sim.until({ fault: 'Gauge-limit' }).status.fault.cause.en).toContain('(750 mm)');
    expect(sim.wait(500).plant.Gauge).toBe(500);
  });

  test('with limits is homed by a press of its own after an alarm', () => {
    const sim = started().until({ parts: 1 }).inject('Gauge-alarm').wait(10).clear('Gauge-alarm');
    sim.wait(10).command('reset').wait(100).press('Start').until({ state: 'idle' });
    expect([sim.status.lastStop, sim.plant.Gauge]).toEqual(['homed', 0]);
  });

  test('that is jammed is late', () => {
    const sim = atRest().inject('Gauge-jams').press('Start');
    expect(sim.until({ fault: 'Gauge-late' }, 3000).on).toBe('');
  });

  test('cannot be jogged until it is homed, nor past its limits', () => {
    const sim = atRest({ ...LINE, inputs: { ...LINE.inputs, Key: 'setup' } });
    const jog = (move) =>
      sim.jog(move).wait(100).set({ Start: true }).wait(5000).set({ Start: false }).wait(200);
    sim.set({ Key: true }).wait(100);
    expect([jog('Gauge+').plant.Gauge, jog('Gauge-').plant.Gauge]).toEqual([600, 0]);
    sim.inject('Gauge-alarm').wait(10).clear('Gauge-alarm').wait(10).command('reset').wait(100);
    expect([jog('Gauge+').plant.Gauge, sim.fault]).toEqual([0, null]);
  });
});
