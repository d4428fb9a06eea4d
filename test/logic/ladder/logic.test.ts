import { expect, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { simulate } from '../../support/runner.js';

const job = { sheetMm: 840 };
const running = (logic, program) => {
  const ladder = { file: 'mine.awl', source: program.replaceAll('; ', '\n'), isShipped: false };
  return simulate('cutter', { job, logic, ladder }).wait(100).set({ Start: true }).wait(20);
};
const LAMP_AND = (coils) => `Network 1; LD I0.0; O Q0.5; AN I0.1; AN M31.0; = Q0.5; ${coils}`;

test("logic: ladder runs a user's own program, and logic: both faults where it differs", () => {
  expect(running('ladder', LAMP_AND('= Q0.4')).on).toBe('Lamp Y4');
  const both = running('both', LAMP_AND('= Q0.4'));
  expect([both.fault, both.on]).toEqual(['logic-mismatch', '']);
  expect(both.status.fault.cause.en).toMatch(/Y1, Y4/);
});

test("the gate and the monitors stay in force over a user's program", () => {
  const colliding = running('ladder', LAMP_AND('= Q0.0; = Q0.3'));
  expect([colliding.fault, colliding.changes]).toEqual(['interlock', []]);
  const blind = running('ladder', LAMP_AND('= Q0.0')).stick({ S2: false }).wait(6100);
  expect([blind.fault, blind.on]).toEqual(['s2-timeout', '']);
});

test("the configuration's timers set the presets of the shipped ladder", () => {
  const timers = { T37: '700ms', T33: '1230ms' };
  const { program } = configFrom({ machine: 'cutter', logic: 'both', job, timers });
  const cutter = simulate('cutter', program).wait(100).press('Start').until({ parts: 1 });
  expect(cutter.edges('Y5', true)[0] - cutter.edges('Y2', true)[0]).toBe(700);
});

test('a time that the ladder cannot count, or a missing program, is refused', () => {
  const refused = (keys) =>
    expect(() => configFrom({ machine: 'cutter', logic: 'ladder', ...keys }));
  refused({ timers: { T37: '350ms' } }).toThrow(/T37.*steps of 100ms/);
  refused({ ladder: 'absent.awl' }).toThrow(/ladder: .*absent\.awl.*no such file/);
});
