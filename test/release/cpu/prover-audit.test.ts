// The prover's audit over many seeds, and with holes put into the prover, which it must find.
import { expect, onTestFinished, test } from 'vitest';
import { cutter } from '../../../src/machines/cutter/index.js';
import { press } from '../../../src/machines/press/index.js';
import { resetTimer } from '../../../src/model/timer.js';
import { Checker } from '../../../src/verify/model/checker.js';
import { ProofClock } from '../../../src/verify/model/clock.js';
import { Oracle } from '../../../src/verify/model/oracle.js';
import { Environment } from '../../../src/verify/model/environment.js';
import { ProofData } from '../../../src/verify/plc/data.js';
import { ProofTimer } from '../../../src/verify/plc/timer.js';
import { Comparer } from '../../../src/verify/plc/comparer.js';
import { Zone } from '../../../src/verify/search/zone.js';
import { scratch } from '../../support/cutpress.js';
import { CUTTERS } from '../../system/cpu/prover.js';
import { audit } from '../../verify/audit.js';

/** Replaces a method, for this test, with one that is handed the original. */
function patch(owner, method, replacement) {
  const original = owner[method];
  owner[method] = function (...args) {
    return replacement.call(this, original.bind(this), ...args);
  };
  onTestFinished(() => void (owner[method] = original));
}

const ends = (group) => [group[0], group.at(-1)];

test.each([
  [
    'only sample jobs',
    'job',
    CUTTERS,
    () => patch(cutter.proof, 'jobs', (jobs, settings) => jobs(settings).map(ends)),
  ],
  [
    'no job with neither time nor strokes',
    'job',
    [['press', 1]],
    () => patch(press.proof, 'jobs', (jobs) => jobs().slice(0, 2)),
  ],
  [
    'no valve stays live',
    'live',
    CUTTERS,
    () =>
      patch(Environment.prototype, 'isLive', function (_, at) {
        return (this.before.outputs & (1 << at)) !== 0;
      }),
  ],
  [
    'a copy follows the job',
    'copy',
    CUTTERS,
    () => patch(ProofData.prototype, 'forgetJob', () => undefined),
  ],
  [
    'a preset from the job is that of one job',
    'preset',
    CUTTERS,
    () => patch(ProofClock.prototype, 'byJob', (byJob, ms) => byJob(ms[1] ?? ms)),
  ],
  [
    'a counter never gets there',
    'counter',
    CUTTERS,
    () => patch(Comparer.prototype, 'guess', () => false),
  ],
  [
    'the clock bits stand still',
    'timer',
    CUTTERS,
    () => patch(Oracle.prototype, 'ask', (ask, question) => !/^SM/.test(question) && ask(question)),
  ],
  [
    'a timer that is written stands still',
    'written',
    [['mixer', 1]],
    () =>
      patch(ProofTimer.prototype, 'write', function (write, ...args) {
        write(...args);
        resetTimer(this.toThreshold);
      }),
  ],
  [
    'whatever breaks a never rule is a sensor',
    'edge',
    [['pecker', 1]],
    () => patch(Checker.prototype, 'isBySensor', (_, before, after, { broken }) => !!broken?.blame),
  ],
  [
    'no scan is late',
    'timer',
    CUTTERS,
    () => patch(Zone.prototype, 'after', (after, edge) => after(edge, 2)),
  ],
])(
  'the audit finds a prover with a hole: %s',
  { timeout: 600_000 },
  async (name, kind, shares, makeHole) => {
    const folder = scratch();
    makeHole();
    let lie = null;
    for (let seed = 1; seed <= 400 && !lie; seed++) {
      ({ lie } = audit(seed, folder, { kinds: [kind], shares }));
      await new Promise((resolve) => setImmediate(resolve));
    }
    console.log(name, lie);
    expect(lie).toMatch(/proven, but/);
  },
);

test('and finds none in the real one', { timeout: 600_000 }, async () => {
  const folder = scratch();
  for (let seed = 1; seed <= 100; seed++) {
    expect(audit(seed, folder).lie).toBeNull();
    await new Promise((resolve) => setImmediate(resolve));
  }
});
