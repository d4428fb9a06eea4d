import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import { LIMITS } from '../../../src/verify/search/graph.js';
import { prove } from '../../../src/verify/prove.js';
import { program } from '../../logic/ladder/random.js';
import { retrofit } from '../../logic/ladder/retrofit.js';
import { runnerOf } from '../../support/runner.js';

const RUNS = Number(process.env.RUNS ?? 150);
const at = (address, more = {}) => ({ address, ...more });
const SENSORS = ['A', 'B', 'C'];
/** The one rule makes a proof say that the program never lights Bad. */
const MACHINE = {
  inputs: {
    ...Object.fromEntries(
      SENSORS.map((name, number) => [name, at(`I0.${number}`, { kind: 'sensor' })]),
    ),
    Start: at('I1.0', { kind: 'button' }),
    Stop: at('I1.1', { kind: 'stop' }),
  },
  outputs: { Motor: at('Q1.0'), Bad: at('Q1.1', { indicator: true }) },
  rules: [{ never: 'Bad' }],
};
const RUN = 'LD I1.0;A M20.7;O M20.0;AN I1.1;= M20.0;= Q1.0;LDN I1.0;AN I1.1;= M20.7';

const BITS = ['M0.0', 'M0.1', 'Q0.0', 'L0.0', 'S0.0', 'S0.1', 'T5', 'T37', 'T38', 'T39', 'C0'];
const WORDS = ['VW0', 'VW2', 'VW50', 'MW0', 'C0.value', 'T37.value', 'T5.value'];
const SMALL = { ...LIMITS, states: 1000, transitions: 30_000, comparisons: 200_000 };

const retains = fc.subarray(['VB0-VB1', 'VB3', 'MB0', 'C0']);
const walks = fc.array(fc.tuple(fc.nat(7), fc.constantFrom(2, 2, 4, 150, 400), fc.nat(19)), {
  minLength: 3,
  maxLength: 30,
  size: 'max',
});

/** Contacts that are closed in the state that the walk ends in. Null if it ends in a fault. */
function seenAfter(config, walk) {
  const sim = runnerOf(config, { plant: null });
  const { plc } = sim.runner.controller.logic;
  const readers = [...BITS, ...WORDS].map((address) => [address, plc.reader(address)]);
  for (const [levels, waitMs, luck] of walk) {
    if (luck === 18) sim.command('stop');
    if (luck === 19) sim.runner.restart();
    const sensors = SENSORS.map((name, number) => [name, Boolean((levels >> number) & 1)]);
    sim.set({ ...Object.fromEntries(sensors), Start: luck < 5 }).wait(waitMs);
    if (sim.fault) return null;
  }
  return readers.flatMap(([address, read]) => {
    if (read() === 0) return [];
    return BITS.includes(address)
      ? `A ${address}`
      : `AW= ${address.replace('.value', '')}, ${read()}`;
  });
}

test('the proof never says of a random program that it cannot do what the simulator saw it do', () => {
  const verdicts = { proven: 0, failed: 0, 'not proven': 0, unseen: 0 };
  const property = fc.property(program, retains, walks, fc.nat(), (text, retain, walk, pick) => {
    const asking = (contacts) =>
      retrofit(
        `${RUN};Network;LD SM0.0;${contacts.join(';')};= Q1.1;${text}`,
        { retain, debounce: '0ms' },
        MACHINE,
      );
    const verdictOn = (contacts) => {
      const { program } = configFrom(asking(contacts));
      return prove(machineOf(program), program, { limits: SMALL }).verdict;
    };
    const seen = seenAfter(asking(['A SM0.2']), walk) ?? [];
    const some = seen.filter((_, at) => at === pick % seen.length || (pick >> (4 + at)) & 1);
    if (some.length === 0) return true;
    const verdict = verdictOn(some);
    verdicts[verdict]++;
    // With a contact that is never closed, the same program is often proven. Counting those shows
    // that the prover does not pass this test by giving up.
    if (verdictOn([...some, 'A SM0.2']) === 'proven') verdicts.unseen++;
    return verdict !== 'proven';
  });
  fc.assert(property, { seed: 16, numRuns: RUNS, endOnFailure: true });
  expect(Math.min(verdicts.failed, verdicts.unseen)).toBeGreaterThan(RUNS / 4);
  if (process.env.RUNS) console.log(verdicts);
}, 3_000_000);
