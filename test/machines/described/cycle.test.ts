import { describe, expect, test } from 'vitest';
import { runnerOf } from '../../support/runner.js';
import { BENDER, STAMP, WIDEST } from './machines.js';

const BOTH = { Left: true, Right: true };
const NEITHER = { Left: false, Right: false };

// Under "both", a difference between the statechart and its ladder is a fault.
const ready = (machine, more = {}) => runnerOf({ machine, logic: 'both', ...more }).wait(100);
const withA = (keys) => ({
  ...STAMP,
  cylinders: { ...STAMP.cylinders, A: { travel: '500ms', ...keys } },
});
const switching = ({ changes }) => changes.map(({ signal, value }) => signal + (value ? '+' : '-'));

describe('a cycle', () => {
  test('takes its steps in order, each when its moves have arrived, and one for a press', () => {
    const b = ready(STAMP).set({ Start: true }).wait(5000);
    expect(switching(b)).toEqual(['YA+', 'YB+', 'YA-', 'YB-']);
    const [a, second, back] = b.changes.map(({ ms }) => ms);
    expect(second - a).toBeCloseTo(505, -1);
    expect(back - second).toBeCloseTo(305, -1);
    expect(b.status).toMatchObject({ parts: 1, lastStop: 'cycle done', state: 'idle' });
  });

  test('takes one step in a scan, and holds an output only if told to', () => {
    const cycle = 'Motor+ Blow (Lamp+ Motor-) Blow';
    const b = ready({ name: 'm', outputs: ['Motor', 'Blow', 'Lamp'], cycle });
    b.set({ Start: true }).until({ state: 'running' });
    const seen = [b.on, b.scan().on, b.scan().on, b.scan().on, b.scan().on];
    expect(seen).toEqual(['Motor', 'Blow Motor', 'Lamp', 'Blow Lamp', '']);
  });

  test.each([
    ['35ms', 36],
    ['40s', 40_000],
    ['6min', 360_002],
  ])('never ends a "for" of %s early', (time, tookMs) => {
    const b = ready({ name: 'm', outputs: ['Y'], cycle: [{ do: 'Y', for: time }] });
    b.press('Start').until({ parts: 1 }, 400_000);
    expect(b.edges('Y', false)[0] - b.edges('Y', true)[0]).toBe(tookMs);
  });

  test('repeats as often as the job says, with its times', () => {
    const b = ready(BENDER).job({ hits: 3, dwell: 200 }).set(BOTH).until({ parts: 1 });
    expect(b.edges('Y3', true)).toHaveLength(3);
    expect(b.edges('Y3', false)[2] - b.edges('Y3', true)[2]).toBeCloseTo(1005, -1);
    expect(b.on).toBe('');
  });

  test('counts the rounds of a repeat inside a repeat anew each time', () => {
    const cycle = [{ repeat: 2, steps: [{ repeat: 3, steps: 'A+ A-' }, 'B+ B-'] }];
    const b = ready({ ...STAMP, cycle })
      .press('Start')
      .until({ parts: 1 });
    expect(
      switching(b)
        .filter((one) => one.endsWith('+'))
        .join(''),
    ).toBe('YA+YA+YA+YB+'.repeat(2));
  });

  test('with "again" goes on until the batch is made, or it is told to finish', () => {
    const b = ready({ ...STAMP, again: true }, { job: { batch: 3 } })
      .press('Start')
      .wait(9000);
    expect(b.status).toMatchObject({ parts: 3, lastStop: 'batch done' });
    b.press('Start').command('finish').wait(9000);
    expect(b.status).toMatchObject({ parts: 4, lastStop: 'finish command', fault: null });
  });

  test('waits for a job that has a field with no default, and for its conditions', () => {
    const b = ready({ ...BENDER, job: { ...BENDER.job, hits: { max: 5 } } }).set({ Part: false });
    expect(b.wait(20).status.waitingFor).toEqual(['job', 'start conditions']);
    b.set(BOTH).wait(100).job({ hits: 1 }).unstick('Part').wait(500);
    expect(b.changes).toEqual([]);
    expect(b.set(NEITHER).wait(100).set(BOTH).wait(20).on).toBe('Y1');
  });

  test('works its thirtieth input and output as it does its first', () => {
    const b = ready(WIDEST, { fitted: ['FaultLamp', 'Heartbeat'] });
    b.press('Start').until({ parts: 1 });
    expect([b.edges('Y1', true), b.edges('Y30', true)].flat()).toHaveLength(2);
    b.wait(100).press('Start').until({ Y30: true, Heartbeat: true }).set({ Stop: true }).scan();
    expect(b.status).toMatchObject({ outputs: { Y30: false }, lastStop: 'Stop pressed' });
    b.set({ Stop: false }).stick({ X28: false }).wait(100).press('Start');
    expect(b.until({ FaultLamp: true }).fault).toBe('step28-timeout');
  });
});

describe('two hands', () => {
  test.each([
    [480, 'Y1'],
    [520, ''],
  ])('%i ms apart switch on "%s"', (gapMs, on) => {
    expect(ready(BENDER).set({ Left: true }).wait(gapMs).set(BOTH).wait(20).on).toBe(on);
  });

  test('must both come off between cycles', () => {
    const b = ready(BENDER).set(BOTH).until({ parts: 1 }).set({ Left: false }).wait(200);
    expect(b.set(BOTH).wait(200).on).toBe('');
  });

  test('must stay on until the step has ended for the last time', () => {
    const early = ready(BENDER).set(BOTH).until({ step: 'lift' }).set({ Left: false }).scan();
    expect(early.status).toMatchObject({ state: 'idle', lastStop: 'hands off', fault: null });
    const late = ready(BENDER).set(BOTH).until({ step: 'lift' }).until({ step: 'hold' });
    expect(late.set(NEITHER).until({ state: 'idle' }).status.parts).toBe(1);
  });
});

test('in Manual each step waits for a fresh press, and turning back to Auto moves nothing', () => {
  const b = ready({ ...STAMP, inputs: { Manual: 'manual' } })
    .set({ Manual: true })
    .wait(100);
  expect(b.set({ Start: true }).wait(5000).status).toMatchObject({ step: 'step1', fault: null });
  expect(b.set({ Start: false }).wait(100).press('Start').wait(5000).on).toBe('YA YB');
  expect(b.set({ Manual: false }).wait(2000).status.waitingFor).toEqual(['Start to step']);
  expect(b.press('Start').wait(1000).status).toMatchObject({ parts: 1, fault: null });
});

describe('after a stop', () => {
  const stopped = (valve) =>
    ready(withA({ valve })).press('Start').set({ Stop: true }).wait(1000).set({ Stop: false });

  test('each valve does what its kind does', () => {
    expect(stopped('monostable').plant.A).toBe(0);
    expect(stopped('bistable').plant.A).toBe(1);
    expect(stopped('centre-closed').plant.A).toBeCloseTo(0.4, 1);
  });

  test('one press brings the machine home, and only the next starts a cycle', () => {
    const b = stopped('centre-closed').wait(100).set({ Start: true }).wait(3000);
    expect(switching(b).slice(2)).toEqual(['YA0+', 'YA0-']);
    expect(b.status).toMatchObject({ lastStop: 'homed', parts: 0 });
    b.set({ Start: false }).wait(100).press('Start').until({ parts: 1 });
  });

  test.each([
    [undefined, 'YB0+ YA0+'],
    ['A- B-', 'YA0+ YB0+'],
  ])('with home: %s the order is %s', (home, order) => {
    const bistable = { valve: 'bistable', travel: '300ms' };
    const b = ready({ ...STAMP, cylinders: { A: bistable, B: bistable }, home }).press('Start');
    b.until({ step: 'step2' }).wait(100).command('stop').wait(500).press('Start').wait(1000);
    expect(switching(b).slice(4, 6).join(' ')).toBe(order);
    expect(Math.abs(b.edges('YA0', true)[0] - b.edges('YB0', true)[0])).toBeGreaterThan(290);
  });

  test('a cylinder with no home sensor is given its travel time, or is homed first', () => {
    const sprung = ready(withA({ home: 'none' }))
      .press('Start')
      .command('stop');
    expect(sprung.wait(480).status.waitingFor).toEqual(['Start to home']);
    expect(sprung.wait(40).status.waitingFor).toEqual(['Start']);
    const held = ready(withA({ home: 'none', valve: 'bistable' })).wait(5000);
    expect(held.press('Start').status.step).toBe('homing');
  });
});

describe('a fault names the step, the cylinder and the sensor', () => {
  const faultOf = (b) => b.until({ state: 'faulted' }, 5000).status.fault;
  const inStep2 = () => ready(STAMP).press('Start').until({ step: 'step2' }).wait(10);

  test.each([
    ['B-late', (b) => b.inject('no-air'), /step2, cylinder B was not out within 1.1s: b1 never/],
    ['B-early', (b) => b.stick({ b0: false, b1: true }), /step2, cylinder B .* b1 came on/],
    ['A-both', (b) => b.stick({ a0: true }), /step2, cylinder A .* a0 and a1 are both on/],
    ['A-left', (b) => b.stick({ a1: false }), /step2, cylinder A did not stay out: a1 went off/],
  ])('%s', (code, spoil, cause) => {
    const b = spoil(inStep2());
    expect(faultOf(b)).toMatchObject({ code, cause: { en: expect.stringMatching(cause) } });
    expect(b.on).toBe('');
  });

  test('and what the step waited for', () => {
    const { code, cause } = faultOf(ready(BENDER).stick({ Pressure: false }).set(BOTH));
    expect(code).toBe('bend-timeout');
    expect(cause.en).toBe('Step bend did not end within 2s: it was waiting for Pressure.');
  });

  test('but a bounce or low air is none', () => {
    const b = inStep2().stick({ a1: false }).wait(20).unstick('a1').inject('low-air');
    expect(b.until({ state: 'idle' }).status).toMatchObject({ parts: 1, fault: null });
  });

  test('and outlives a restart, until Stop is pressed and released', () => {
    const b = inStep2().inject('no-air').until({ state: 'faulted' }).clear('no-air');
    b.runner.restart();
    expect(b.wait(1000).press('Start').fault).toBe('B-late');
    expect(b.press('Stop').fault).toBeNull();
  });
});
