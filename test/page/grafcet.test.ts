import { expect, test } from 'vitest';
import { spelt } from '../../src/model/condition.js';
import { statusOf } from '../../src/scan/status.js';
import { layOut } from '../../src/page/grafcet/layout.js';
import { isMet, partsOf } from '../../src/page/grafcet/conditions.js';
import { simulatedProxy } from '../support/machine-proxy.js';

const machine = {
  name: 'nested',
  inputs: { Strip: { simulated: true } },
  cylinders: {
    A: { travel: '100ms', valve: 'bistable' },
    B: { travel: '100ms', out: 'none' },
  },
  job: { hits: { default: 3 } },
  cycle: ['A+', { repeat: 2, steps: [{ for: '50ms' }, { repeat: 'hits', steps: 'B+ B-' }] }, 'A-'],
  again: 'Strip',
};
const running = () => {
  const { sim, press } = simulatedProxy({ machine, job: { batch: 2 } });
  return { sim, press, chart: sim.controller.machine.grafcet.chart };
};

test('the transitions of a step exclude each other, and name what ends it', () => {
  const { steps } = running().chart;
  const written = steps.map(({ transitions }) =>
    transitions.map(
      ({ to, when }) =>
        `${partsOf(when)
          .map((part) => spelt(part, true))
          .join(', ')} > ${to}`,
    ),
  );
  expect(written).toEqual([
    ['#press, not Stop, not #home > 6', '#press, not Stop, #home > 1'],
    ['a1 > 2'],
    ['#for2 > 3'],
    ['not b0, #travel3 > 4'],
    ['b0, #more2 > 3', 'b0, #last2, #more1 > 2', 'b0, #last2, #last1 > 5'],
    ['a0, Strip, not #finish > 1', 'a0, (not Strip or #finish) > 0'],
    ['b0 > 7'],
    ['a0 > 0'],
  ]);
});

test('the machine takes the transition that the chart awaits, and waits while a part is missing', () => {
  const { sim, chart } = running();
  const statuses = [];
  sim.onScan = () => statuses.push(statusOf(sim.controller));
  sim.act({ type: 'press', signal: 'Start' });
  sim.wait(5000);
  expect(statuses.at(-1)).toMatchObject({ parts: 2, state: 'idle' });

  const awaited = ({ grafcet }) => chart.steps[grafcet.step].transitions[grafcet.transition];
  const iterations = [];
  for (const [at, now] of statuses.slice(1).entries()) {
    const before = statuses[at];
    if (now.grafcet.step === before.grafcet.step) expect(isMet(awaited(now).when, now)).toBe(false);
    else {
      expect(now.grafcet.step).toBe(awaited(before).to);
      if (now.grafcet.step === 3)
        iterations.push(now.grafcet.rounds.map(({ round, of }) => `${round}/${of}`).join(' '));
    }
  }
  expect(iterations.slice(0, 4)).toEqual(['1/2 1/3', '1/2 2/3', '1/2 3/3', '2/2 1/3']);
});

test('the branches of a choice part on one line and join on another, and a bypass has its own column', () => {
  const cycle = [
    'A+',
    { if: 'Strip', steps: 'B+ B-', else: '1s' },
    'A-',
    { if: 'Strip', steps: '1s' },
  ];
  const { steps } = simulatedProxy({ machine: { ...machine, cycle, again: false } }).proxy.machine
    .grafcet.chart;
  const { lines, slots, segments, links } = layOut(steps);
  expect(
    steps
      .slice(1, 7)
      .map(({ row, column }) => `${row},${column}`)
      .join(' '),
  ).toBe('1,0 2,0 3,0 2,1 4,0 5,0');
  expect(
    slots.slice(1, 7).map((ways) => ways.map(({ way, column }) => way + column).join(' ')),
  ).toEqual(['down0 down1', 'down0', 'down0', 'down1', 'down0 down1', 'down0']);
  expect(segments).toContainEqual({ lines: [lines[5], lines[5]], columns: [0, 1] });
  expect(links.filter(({ lane }) => lane === 0)).toHaveLength(2);
});

test('each loop goes round those inside it, and the way to homing round them all', () => {
  const { lines, links } = layOut(running().chart.steps);
  const stepAt = (line) => lines.findLastIndex((first) => first < line);
  const drawn = links.map(({ from, to, lane }) => `${stepAt(from)}>${stepAt(to)} in ${lane}`);
  expect(drawn.sort()).toEqual([
    '0>6 in 4',
    '4>2 in 2',
    '4>3 in 1',
    '5>0 in 0',
    '5>1 in 3',
    '7>0 in 0',
  ]);
});
