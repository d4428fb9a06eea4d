import { describe, expect, test } from 'vitest';
import { cutter, CYCLE, runningIn, started, untilStopped } from './cutter.js';

describe('in Manual', () => {
  const manual = () =>
    cutter({ fitted: ['SelManual'], scanMs: 10 })
      .set({ SelManual: true })
      .wait(100)
      .press('Start');

  test('each step waits for a press, and waiting is no travel fault', () => {
    const b = manual();
    for (const step of CYCLE) {
      expect(b.wait(8000).status).toMatchObject({ step, waitingFor: ['Start to step'] });
      b.press('Start');
    }
    expect([b.status.step, b.plant.discs]).toEqual(['descend', 1]);
  });

  test('a press before the step is done counts for nothing, even if held', () => {
    expect(manual().press('Start', 5000).status.step).toBe('descend');
  });

  test('a sensor that is never reached is still a travel fault', () => {
    expect(manual().stick({ S2: false }).wait(7000).fault).toBe('s2-timeout');
  });

  test('turning back to Auto moves nothing until Start is pressed', () => {
    const b = manual().wait(4000).set({ SelManual: false }).wait(4000);
    expect(b.status).toMatchObject({ mode: 'auto', step: 'descend' });
    expect(b.press('Start').wait(15_000).status.parts).toBe(1);
  });
});

describe('the shredder', () => {
  const ended = () =>
    untilStopped(
      started({ fitted: ['Shredder', 'BladeMotor', 'GuardOpen'], plant: { sheets: 1 } }),
    );

  test('runs on for 10 s after a normal end, while the blades follow Lamp', () => {
    const b = ended().wait(11_000);
    for (const on of [true, false]) expect(b.edges('BladeMotor', on)).toEqual(b.edges('Lamp', on));
    expect(b.edges('Shredder', true)).toEqual(b.edges('Lamp', true));
    expect(b.edges('Shredder', false)).toEqual([b.edges('Lamp', false)[0] + 10_000]);
  });

  test.each(['Stop', 'GuardOpen'])('stops running on at %s, for good', (input) => {
    const b = ended().set({ [input]: true });
    expect(b.scan().on).toBe('');
    expect(b.set({ [input]: false }).wait(1000).on).toBe('');
  });

  test('stops running on at a fault', () => {
    expect(ended().stick({ S4: true }).until({ state: 'faulted' }).on).toBe('');
  });
});

test('Heartbeat toggles every 100 ms, in a fault too', () => {
  const b = cutter({ fitted: ['Heartbeat'] })
    .stick({ S4: true })
    .wait(450);
  expect(b.changes.map(({ ms }) => ms)).toEqual([100, 200, 300, 400]);
});

describe('centring', () => {
  const fitted = ['Centring'];

  test('without a drive the position to set is shown', () => {
    const targets = [300, 500, 840].map((sheetMm) => cutter({ job: { sheetMm } }).status.targetMm);
    expect(targets).toEqual([0, 100, 270]);
  });

  test('one press moves the carriages, and only a second one cuts', () => {
    const b = cutter({ fitted }).wait(1000);
    expect([b.on, b.status.waitingFor]).toEqual(['', ['Start to centre']]);
    expect(b.press('Start', 3000).status).toMatchObject({ state: 'idle', lastStop: 'centred' });
    expect(b.plant.centringMm).toBe(270);
    const moveMs = b.edges('Centring', false)[0] - b.edges('Centring', true)[0];
    expect(Math.abs(moveMs - (270 / 0.35 + 300))).toBeLessThan(50);
    expect(b.press('Start').on).toBe('Lamp Y1');
  });

  test('a new size moves nothing until Start is pressed', () => {
    const b = started({ fitted }).wait(2000).job({ sheetMm: 500 }).wait(2000);
    expect(b.plant.centringMm).toBe(270);
    expect(b.press('Start').wait(2000).plant.centringMm).toBe(100);
  });

  test('Stop ends the move in that scan', () => {
    expect(runningIn('centring', { fitted }).set({ Stop: true }).scan().on).toBe('');
  });

  test('carriages that never arrive, or leave in a cycle, are faults', () => {
    expect(started({ fitted }).stick({ Centred: false }).wait(31_000).fault).toBe(
      'centring-timeout',
    );
    const b = started({ fitted }).wait(2000).press('Start');
    expect(b.stick({ Centred: false }).scan().fault).toBe('centring-lost');
  });
});
