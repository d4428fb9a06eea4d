import { describe, expect, test } from 'vitest';
import type { TestRunner } from '../../support/runner.js';
import { cutter, CYCLE, HOME, runningIn } from './cutter.js';

const fitted = ['GuardOpen', 'BladeMotor', 'Shredder'];

describe.each<[string, (b: TestRunner) => TestRunner]>([
  ['Stop pressed', (b) => b.set({ Stop: true }).scan().set({ Stop: false })],
  ['guard open', (b) => b.set({ GuardOpen: true }).scan().set({ GuardOpen: false })],
  ['stop command', (b) => b.command('stop')],
])('%s, for a single scan', (lastStop, stop) => {
  test.each(CYCLE)('turns everything off in that scan of %s, and it stays off', (step) => {
    const b = stop(runningIn(step, { fitted, scanMs: 4 }));
    expect(b.on).toBe('');
    expect(b.wait(4000).status).toMatchObject({ state: 'idle', lastStop });
  });
});

test('Stop wins over a Start seen in the same scan', () => {
  const b = cutter({ debounceMs: 0 }).wait(100).set({ Start: true, Stop: true }).wait(100);
  expect(b.changes).toEqual([]);
  expect(b.fault).toBeNull();
});

const hold = (b: TestRunner, ms = 100) => b.set({ Start: true }).wait(ms);
const faulted = (b: TestRunner) => b.inject('link-lost').wait(100).clear('link-lost').wait(100);

test.each<[string, (b: TestRunner) => TestRunner]>([
  ['power-up', (b) => hold(b)],
  ['the release of Stop', (b) => hold(b.set({ Stop: true }).wait(100)).set({ Stop: false })],
  [
    'the guard closing',
    (b) => hold(b.set({ GuardOpen: true }).wait(100)).set({ GuardOpen: false }),
  ],
  ['a reset', (b) => hold(faulted(b)).command('reset')],
  ['a reset that comes within its debounce', (b) => hold(faulted(b), 2).command('reset')],
  ['an acknowledgement', (b) => hold(faulted(b)).press('Stop')],
  ['a change of mode', (b) => hold(b).set({ SelManual: true }).wait(100).set({ SelManual: false })],
  ['the link returning', (b) => hold(b.inject('link-lost')).clear('link-lost').command('reset')],
  ['sheets arriving', (b) => hold(b.stick({ S1: false }).wait(100)).unstick('S1')],
])('Start held through %s starts nothing until it is pressed afresh', (_, prepare) => {
  const b = prepare(cutter({ fitted: ['GuardOpen', 'SelManual'] })).wait(1000);
  expect(b.changes).toEqual([]);
  expect(b.status.waitingFor).toEqual(['Start released']);
  expect(b.set({ Start: false }).wait(100).press('Start').on).toBe('Lamp Y1');
});

test.each([
  [{ Stop: true }, ['Stop released']],
  [{ GuardOpen: true }, ['guard closed']],
  [{ S1: false }, ['sheets (S1)']],
  [{ S2: true }, ['head free (S2 off)']],
  [{ S3: false }, ['head up (S3)']],
  [{ S5: false }, ['arm home (S5)']],
  [{ S4: true, S5: false }, ['arm not out (S4 off)', 'arm home (S5)']],
])('with %o a start is refused, waiting for %o', (levels, waitingFor) => {
  const b = cutter({ plant: null, fitted }).set(HOME).set(levels).wait(100).press('Start');
  expect(b.changes).toEqual([]);
  expect(b.status).toMatchObject({ state: 'idle', waitingFor });
});

test('a start is refused until a sheet size is entered', () => {
  const b = cutter({ job: null }).wait(100).press('Start');
  expect(b.status).toMatchObject({ state: 'idle', waitingFor: ['sheet size'] });
  expect(b.job({ sheetMm: 500 }).wait(100).press('Start').on).toBe('Lamp Y1');
});
