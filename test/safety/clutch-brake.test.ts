import { describe, expect, test } from 'vitest';
import { Controller } from '../../src/scan/controller.js';
import { DEAD_TIME_RULE } from '../../src/safety/clutch-brake.js';
import { STOP_RULE } from '../../src/safety/gate.js';
import { programOf } from '../../src/model/program.js';
import { createPulseController, type PulseLogic } from '../../src/scan/commissioning-pulse.js';
import { press } from '../../src/machines/press/index.js';

const { inputs, outputs } = press;
const program = programOf(press, { fitted: ['SecondHand', 'GuardOpen'] });
const AUTO = 'Power SelAuto';

/** Scans every 10 ms. Each call shows a character a scan: Clutch, Brake, `!` for both or a dot. */
function scanner(controller: Controller) {
  let nowMs = 0;
  return (scans: number, on = AUTO, live = '') => {
    const sample = {
      inputs: inputs.bits(on.split(' ')),
      stale: 0,
      live: outputs.bits([live]),
      fault: null,
    };
    return Array.from({ length: scans }, () => {
      const { Clutch, Brake } = outputs.levels(controller.scan((nowMs += 10), sample));
      return '.CB!'[Number(Clutch) + 2 * Number(Brake)];
    }).join('');
  };
}

describe('the gate, with no run interlock and a wrong press logic,', () => {
  /** The logic demands `script`, written as `scanner` shows it, and then stays on its last. */
  function wrong(script: string) {
    const names = { C: ['Clutch'], B: ['Brake'], '!': ['Clutch', 'Brake'], '.': [] };
    let scans = 0;
    const scan = () => outputs.bits(names[script[scans++] ?? script.at(-1)]);
    const controller = new Controller({ ...press, runInterlock: null }, program, {
      timers: new Map(),
      scan,
    });
    return { run: scanner(controller), fault: () => controller.memory.latch.fault };
  }

  test('passes a change from brake to clutch and back that keeps both dead times', () => {
    const script = 'B......CC......B';
    const { run, fault } = wrong(script);
    expect([run(script.length), fault()]).toEqual([script, null]);
  });

  test.each([
    ['BC', 'BBBB', DEAD_TIME_RULE.rule.en],
    ['B.....C', 'B.....BB', DEAD_TIME_RULE.rule.en],
    ['......CB', '......C......BB', DEAD_TIME_RULE.rule.en],
    ['......C.....B', '......C......BB', DEAD_TIME_RULE.rule.en],
    ['......C!', '......C......BB', 'never on together'],
  ])('turns %s into %s: %s', (script, allowed, rule) => {
    const { run, fault } = wrong(script);
    expect(run(allowed.length)).toBe(allowed);
    expect(fault()?.cause.en).toContain(rule);
  });

  test('counts the dead time from when the device confirms the drop', () => {
    const { run } = wrong('......CB');
    expect(run(7) + run(9, AUTO, 'Clutch') + run(6)).toBe(`......C${'.'.repeat(14)}B`);
  });

  test('refuses the clutch while the device still shows the brake on', () => {
    expect(wrong('.........C').run(10, AUTO, 'Brake')).toBe('.........B');
  });

  test.each([
    ['Power SelManual', 'hand buttons'],
    ['Power SelManual ManualClutch', 'hand buttons'],
    ['Power SelManual SecondHand', 'hand buttons'],
    ['SelAuto', STOP_RULE.rule.en],
    ['Power', STOP_RULE.rule.en],
    ...['EStop', 'GuardOpen', 'ManualBrake', 'AutoStop'].map((s) => [
      `${AUTO} ${s}`,
      STOP_RULE.rule.en,
    ]),
  ])('refuses the clutch with %s: %s', (on, rule) => {
    const { run, fault } = wrong('......C');
    expect(run(8, on)).toBe('......BB');
    expect(fault()?.cause.en).toContain(rule);
  });

  test('brakes a press that is left with neither coupling', () => {
    const { run, fault } = wrong('B.');
    expect(run(110)).toMatch(/^B\.{106}B+$/);
    expect(fault()?.code).toBe('brake-not-applied');
  });
});

describe('a Clutch pulse', () => {
  function pulsed() {
    const controller = createPulseController(press, program);
    const run = scanner(controller);
    run(1);
    (controller.logic as PulseLogic).pulse('Clutch', 40);
    return { run, fault: () => controller.memory.latch.fault };
  }

  test('keeps both dead times and its full length', () => {
    const { run, fault } = pulsed();
    expect([run(18), fault()]).toEqual(['......CCCC......BB', null]);
  });

  test('waits for a slow device both ways', () => {
    const { run } = pulsed();
    expect(run(9, AUTO, 'Brake') + run(7)).toBe(`${'.'.repeat(14)}CC`);
    expect(run(9, AUTO, 'Clutch') + run(6)).toBe(`CC${'.'.repeat(12)}B`);
  });

  test('ends for good at a stop, and still keeps the dead time', () => {
    const { run, fault } = pulsed();
    expect([run(7) + run(1, `${AUTO} EStop`) + run(9), fault()]).toEqual([
      '......C......BBBB',
      null,
    ]);
  });

  test('does not begin without Power', () => {
    expect(pulsed().run(9, 'SelAuto')).toBe('BBBBBBBBB');
  });
});
