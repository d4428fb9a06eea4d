import { describe, expect, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { refusalOf } from '../../config/files.js';
import { runnerOf } from '../../support/runner.js';
import { checked, exportOf, verified, withProgram } from './commands.js';

const SORTER = {
  name: 'sorter',
  inputs: { Metal: 'sensor', Big: 'sensor', Manual: 'manual' },
  cylinders: { A: { travel: '200ms' }, G: { travel: '200ms' } },
  outputs: ['Belt', 'Blow'],
};
const atRest = (cycle, keys = {}) =>
  runnerOf({ machine: { ...SORTER, cycle, ...keys }, logic: 'both' }).wait(100);
const switchedOn = ({ changes }) =>
  changes.flatMap(({ signal, value }) => (value ? signal : [])).join(' ');
const NESTED = [
  'A+',
  { if: 'Metal', steps: [{ if: 'Big', steps: 'G+ G-', else: '(Blow 50ms)' }], else: '(Belt 50ms)' },
  { if: 'Big', steps: '(Blow 50ms)' },
  'A-',
];

test.each([
  [{ Metal: true, Big: true }, 'YA YG Blow'],
  [{ Metal: true, Big: false }, 'YA Blow'],
  [{ Metal: false, Big: true }, 'YA Belt Blow'],
  [{ Metal: false, Big: false }, 'YA Belt'],
])('with %j, the cycle switches on %s', (levels, outputs) => {
  const sim = atRest(NESTED).set(levels).press('Start').until({ parts: 1 });
  expect([switchedOn(sim), sim.fault]).toEqual([outputs, null]);
});

test('a choice is made in the scan in which the step before ends, and only then', () => {
  const sim = atRest(NESTED).set({ Big: true }).press('Start', 20).set({ Metal: true });
  sim.until({ a1: true });
  expect(sim.on).toBe('YA YG');
  sim.set({ Metal: false }).until({ parts: 1 });
  expect(switchedOn(sim)).toBe('YA YG Blow');
});

test('in Manual a finished step keeps its choice, and the chart shows it', () => {
  const sim = atRest(NESTED).set({ Manual: true, Metal: true, Big: true }).wait(100);
  sim.press('Start').wait(500).set({ Metal: false }).wait(100);
  expect(sim.status.grafcet).toMatchObject({ step: 1, transition: 0 });
  expect([sim.press('Start').on, sim.fault]).toEqual(['YA YG', null]);
});

test('a choice may begin a cycle, and each cycle that follows makes its own', () => {
  const sim = atRest([{ if: 'Metal', steps: 'G+ G-', else: 'A+ A-' }], { again: true });
  sim.press('Start').set({ Metal: true }).until({ parts: 1 });
  expect(switchedOn(sim)).toBe('YA YG');
});

test('a cycle whose every step is skipped still ends, and counts', () => {
  const sim = atRest([{ repeat: 3, steps: [{ if: 'Metal', steps: 'G+ G-' }] }]).press('Start');
  expect(sim.status).toMatchObject({ parts: 1, state: 'idle', fault: null });
  sim.set({ Metal: true }).press('Start').until({ parts: 2 });
  expect(switchedOn(sim)).toBe('YG YG YG');
});

describe('a hold through one branch', () => {
  const cycle = [{ if: 'Metal', steps: [{ push: 'G+' }, 'G-'], else: 'A+ A-' }, '(Blow 1s)'];
  const keys = { start: { holdThrough: 'push' } };

  test('lasts through the other branch too, and no longer', () => {
    expect(atRest(cycle, keys).press('Start').status.lastStop).toBe('hands off');
    const sim = atRest(cycle, keys).set({ Start: true }).until({ Blow: true });
    expect(sim.set({ Start: false }).until({ state: 'idle' }).status.parts).toBe(1);
  });

  test('ends on the sensors, even if a program goes past the choice sooner', () => {
    const machine = {
      ...SORTER,
      ...keys,
      cycle: ['A+', { if: 'Metal', steps: [{ push: 'G+' }, 'G-'] }, '(Blow 1s)', 'A-'],
    };
    const hurried = exportOf(machine).replace(
      /(Network \d+ \/\/ InPlace.*\n)[^]*?(= )/,
      '$1LD SM0.0\n$2',
    );
    const sim = runnerOf(withProgram(machine, hurried)).wait(100).set({ Start: true });
    sim.until({ Blow: true }).set({ Start: false }).wait(4);
    expect([sim.on, sim.status.lastStop]).toEqual(['', 'hands off']);
  });
});

test('a program that chooses otherwise fails the proof of equality', () => {
  const machine = { ...SORTER, cycle: NESTED };
  const source = exportOf(machine).replace(/(If1: if Metal\n[^]*?A) {6}(I0.2)/, '$1N $2');
  const { ladder } = withProgram(machine, source);
  expect(verified({ machine }, { ladder })).toContain('The outputs differ');
});

test('check prints the branches, and warns of one that cannot run', () => {
  expect(checked({ machine: { ...SORTER, cycle: NESTED } })).toContain(
    [
      '  if Metal:',
      '    if Big:',
      '      2. G+',
      '      3. G-',
      '    else:',
      '      4. Blow, for 50ms',
      '  else:',
    ].join('\n'),
  );
  const cycle = ['A+', { if: 'a0', steps: 'G+ G-' }, 'A-'];
  expect(checked({ machine: { ...SORTER, cycle } })).toContain(
    'Warning: no cycle can come to step step2, step3',
  );
});

const nest = (depth) => (depth ? [{ if: 'Metal', steps: nest(depth - 1) }] : 'A+ A-');
const HELD = [...'PQRSTU'];

test.each([
  [
    { cycle: [{ if: 'Metal', steps: 'G+' }, 'G-'] },
    'cycle[1].if: G is out after "steps", but home if they are skipped.',
  ],
  [
    { cycle: ['A+', { if: 'Metal', steps: '1s', else: 'A-' }, 'A-'] },
    'A is out after "steps", but home after "else".',
  ],
  [
    { cycle: [{ repeat: 2, steps: [{ if: 'Metal', steps: 'G+ G-' }, 'G+'] }, 'G-'] },
    'G is home after "steps", but out',
  ],
  [{ cycle: [{ if: 'Metal' }] }, 'an "if" needs its branch.'],
  [
    { cycle: [{ if: 'Metal', steps: '1s' }, { else: ['G+ G-'] }] },
    'an "else" belongs to its "if".',
  ],
  [{ cycle: [{ if: 'Metal', then: '1s' }] }, 'the first branch of an "if" is called steps.'],
  [{ cycle: [{ if: 'Metal', else: '1s' }] }, 'cycle[1].steps: this is missing.'],
  [{ cycle: nest(7) }, 'choices go 6 deep at most.'],
  [{ cycle: Array(31).fill({ if: 'Metal', steps: '1s' }) }, 'limit of 30 choices'],
  [
    { outputs: HELD, cycle: HELD.map((name) => ({ if: 'Metal', steps: `${name}+` })) },
    'by here 6 held outputs',
  ],
  [
    { cycle: [{ if: 'Metal', steps: 'G+ G-' }], rules: [{ start: 'G+', onlyIf: 'a1' }] },
    'step step1 has G+ without a1',
  ],
])('%j is refused', (keys, message) => {
  expect(refusalOf(() => configFrom({ machine: { ...SORTER, ...keys } }))).toContain(message);
});

test('the deepest choices and conditions fit the stack of an S7-200', () => {
  const condition = 'Metal and (Big or (Metal and (a0 or (Big and (g0 or (Metal and Big))))))';
  const deep = (depth) =>
    depth
      ? [{ if: condition, steps: '1s', else: deep(depth - 1) }]
      : [{ for: '1s', until: condition }];
  const outputs = { Belt: { while: condition.replace('Big)', 'idle)') } };
  const cycle = [{ repeat: 2, steps: [...nest(6), ...deep(6)] }, ...nest(6)];
  expect(atRest(cycle, { outputs, again: condition }).press('Start').fault).toBeNull();
});
