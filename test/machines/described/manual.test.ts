// Manual delays only what starts. Each machine runs under both logics, so a difference is a fault.
import { expect, test } from 'vitest';
import { runnerOf } from '../../support/runner.js';
import { checked, verified } from './commands.js';

const machineWith = (cycle, more = {}) => ({
  name: 'lift',
  inputs: { Manual: 'manual', Top: 'sensor' },
  cylinders: { P: { travel: '300ms' } },
  outputs: ['Hoist', 'Fan'],
  cycle,
  ...more,
});
const stepping = (machine) => runnerOf({ machine, logic: 'both' }).set({ Manual: true }).wait(100);

test('a hoist stops at its limit switch with the hands off, and its step stays finished', () => {
  const machine = machineWith([{ raise: { do: 'Hoist', until: 'Top', within: '5s' } }, 'P+ P-'], {
    start: { holdThrough: 'raise' },
  });
  const sim = stepping(machine).set({ Start: true }).wait(1000);
  expect(sim.on).toBe('Hoist');
  expect(sim.set({ Top: true }).wait(10).on).toBe('');
  sim.set({ Start: false, Top: false }).wait(6000);
  expect(sim.status).toMatchObject({ fault: null, step: 'raise', waitingFor: ['Start to step'] });
  expect(sim.status.grafcet.step).toBe(1);
  expect(sim.press('Start').on).toBe('YP');
  expect(checked({ machine })).toMatch(/Warning: in Manual .* Hoist after raise\. .*grips/);
  expect(verified({ machine })).toContain('the outputs of a finished step go off');
});

test('a weld lasts its time, however long the next press takes', () => {
  const sim = stepping(machineWith([{ do: 'Hoist', for: '160ms' }, 'P+ P-'])).press('Start');
  sim.wait(5000);
  expect(sim.edges('Hoist', false)[0] - sim.edges('Hoist', true)[0]).toBe(160);
});

const TIMED = { for: '100ms' };
test.each([
  ['a plain output goes off', [['P+', 'Fan'], 'P-'], 'YP'],
  [
    'unless the next step names it too',
    [
      ['P+', 'Fan'],
      ['P-', 'Fan'],
    ],
    'Fan YP',
  ],
  ['but not after a time', [{ do: ['P+', 'Fan'], ...TIMED }, ['P-', 'Fan']], 'YP'],
  ['a held output stays', [{ do: ['P+', 'Fan+'], ...TIMED }, 'P-', 'Fan-'], 'Fan YP'],
  [
    'even if it is about to end',
    [
      ['P+', 'Fan+'],
      ['P-', 'Fan-'],
    ],
    'Fan YP',
  ],
  ['but not after a time', [{ do: ['P+', 'Fan+'], ...TIMED }, ['P-', 'Fan-']], 'YP'],
  ['nor at the end of the cycle', [{ do: 'Fan+', ...TIMED }], ''],
  [
    'a held output stays for another iteration',
    [{ repeat: 2, steps: [{ do: 'Fan+', ...TIMED }] }, 'Fan-'],
    'Fan',
  ],
  [
    'an output that a never rule needs stays',
    [{ do: ['P+', 'Fan', 'Hoist'], ...TIMED }, 'P-'],
    'Fan YP',
    [{ never: 'YP and not Fan' }],
  ],
  [
    'and so does one that this needs in turn',
    [{ do: ['P+', 'Fan', 'Hoist'], ...TIMED }, 'P-'],
    'Fan Hoist YP',
    [{ never: 'Fan and not Hoist' }, { never: 'YP and not Fan' }],
  ],
  [
    'an output that the next move needs stays',
    [{ do: 'Fan', ...TIMED }, ['P+', 'Fan'], 'P-'],
    'Fan',
    [{ start: 'P+', onlyIf: 'Fan' }],
  ],
  [
    'an output that may not go off yet stays',
    [{ do: ['P+', 'Fan+'], ...TIMED }, ['P-', 'Fan-', 'Hoist']],
    'Fan YP',
    [{ start: 'Fan-', onlyIf: 'Hoist' }],
  ],
  [
    'an output that could not start again stays',
    [{ do: ['P+', 'Fan'], ...TIMED }, ['P-', 'Fan']],
    'Fan YP',
    [{ start: 'Fan', onlyIf: 'p0' }],
  ],
])('while a finished step waits, %s', (_, cycle, on, rules = []) => {
  const machine = machineWith(cycle, { rules });
  const sim = stepping(machine).press('Start').wait(1000);
  expect([sim.on, sim.fault]).toEqual([on, null]);
  while (sim.status.state === 'running') sim.press('Start').wait(400);
  expect(sim.status).toMatchObject({ fault: null, parts: 1 });
  expect(verified({ machine })).toMatch(/^Proven/);
});

test.each([{ start: 'P+', onlyIf: 'Top' }, { never: 'YP and not Top' }])(
  'a press does nothing while %j forbids the next step',
  (rule) => {
    const machine = machineWith([{ raise: { until: 'Top' } }, 'P+ P-'], { rules: [rule] });
    const sim = stepping(machine).press('Start').press('Top').press('Start');
    expect(sim.status).toMatchObject({ fault: null, step: 'raise', waitingFor: ['the rules'] });
    expect(sim.set({ Top: true }).wait(100).on).toBe('');
    expect(sim.press('Start').on).toBe('YP');
    expect(verified({ machine })).toMatch(/^Proven/);
  },
);
