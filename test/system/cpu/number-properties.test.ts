// Random machines with numbers under random upsets. The checks use only the plant and the status.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import { FlightRecorder } from '../../../src/scan/recorder/recording.js';
import { replay } from '../../../src/sim/replay/replay.js';
import { prove } from '../../../src/verify/prove.js';
import { LINE } from '../../machines/described/machines.js';
import { simulatedProxy } from '../../support/machine-proxy.js';
import { runnerOf } from '../../support/runner.js';

/** The simulated drives have come to rest this long after their output goes off. */
const BRAKING_MS = 60;
const [fast, creep, press] = LINE.cycle.slice(1).map((step) => Object.values(step)[0]);
const BLOCKS = {
  feed: [fast, creep],
  press: [press, { until: 'Pressure < 5', within: '2s' }],
  gauge: [{ move: 'Gauge', to: 'depth' }],
  park: [{ move: 'Gauge', to: 0 }],
  index: [{ move: 'Roll', by: 7 }],
  thrice: [{ repeat: 3, steps: [{ move: 'Roll', by: 7 }] }],
  choose: [{ if: 'Pressure > 300', steps: [{ move: 'Roll', by: 1000 }], else: [{ for: '20ms' }] }],
  stroke: ['A+', 'A-'],
};
const ROLLED_MM = { index: 7, thrice: 21 };

const machines = fc
  .record({
    blocks: fc.array(fc.constantFrom(...Object.keys(BLOCKS)), { minLength: 1, maxLength: 5 }),
    again: fc.boolean(),
    value: fc.constantFrom(undefined, 12),
  })
  .map(({ blocks, again, value }) => ({
    rolledMm: blocks.reduce((sum, block) => sum + (ROLLED_MM[block] ?? 0), 0),
    machine: {
      ...LINE,
      inputs: { ...LINE.inputs, Hand: 'manual', Key: 'setup' },
      cylinders: { A: { travel: '60ms' } },
      outputs: { ...LINE.outputs, Speed: { unit: 'Hz', ...(value && { value }) } },
      cycle: [...blocks.flatMap((block) => BLOCKS[block]), 'A+', 'A-'],
      again,
    },
  }));

const FAULTS = ['Pressure-range', 'Roll-alarm', 'Gauge-alarm', 'Gauge-jams', 'Fed-slips'];
const upsets = fc.array(
  fc.tuple(
    fc.oneof(
      { weight: 4, arbitrary: fc.constant('Start') },
      fc.constantFrom('Stop', 'Hand', 'Key', 'stop', 'finish', 'reset', 'reset', 'job'),
      fc.constantFrom('Roll+', 'Gauge-', 'Gauge+', ...FAULTS),
    ),
    fc.nat(700),
  ),
  { minLength: 20, maxLength: 40 },
);

function upset(sim, what, forMs) {
  if (what === 'Start' || what === 'Stop') sim.press(what, 10 + (forMs % 200));
  else if (what === 'Hand' || what === 'Key') sim.set({ [what]: forMs % 3 === 0 });
  else if (what === 'job') sim.job({ length: 50 + (forMs % 40), depth: forMs % 50 });
  else if (FAULTS.includes(what)) sim.inject(what).wait(forMs).clear(what);
  else if (/[+-]$/.test(what)) sim.jog(what);
  else sim.command(what);
  sim.wait(forMs);
}

const forAll = (runs, ...rest) =>
  fc.assert(fc.property(machines, ...rest), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: runs * Number(process.env.RUNS ?? 1),
    endOnFailure: true,
  });

test('nothing moves under a stop or a fault, or after one until a press', () => {
  let haltsInMotion = 0;
  forAll(40, upsets, ({ machine }, script) => {
    const sim = runnerOf({ machine }).wait(100);
    const { onScan, controller } = sim.runner;
    let [haltedAtMs, before, speed] = [0, sim.plant, 0];
    sim.runner.onScan = (nowMs, command) => {
      onScan(nowMs, command);
      const [{ inputs }, plant] = [controller.view, sim.plant];
      const hasMoved = plant.Roll !== before.Roll || plant.Gauge !== before.Gauge;
      if (inputs.Stop || sim.fault || command?.type === 'stop') {
        if (haltedAtMs === null && (hasMoved || speed)) haltsInMotion++;
        haltedAtMs ??= nowMs;
      } else if (inputs.Start) haltedAtMs = null;
      [before, [speed]] = [plant, controller.setpoints.values];
      if (sim.fault) expect(sim.fault).toMatch(/-(range|late|timeout|unhomed)$|^drive-fault$/);
      if (plant.Gauge < 0 || plant.Gauge > 600) expect.fail(`Gauge is at ${plant.Gauge}`);
      if (haltedAtMs === null) return;
      if (speed || (hasMoved && nowMs > haltedAtMs + BRAKING_MS)) expect.fail(`moved at ${nowMs}`);
    };
    for (const [what, forMs] of script) upset(sim, what, forMs);
  });
  expect(haltsInMotion).toBeGreaterThan(20);
});

test('after any upsets, a cycle feeds exactly what the description says', () => {
  forAll(40, upsets, ({ machine, rolledMm }, script) => {
    const sim = runnerOf({ machine }).wait(100);
    for (const [what, forMs] of script) upset(sim, what, forMs);
    sim.set({ Hand: false, Key: false }).press('Stop').wait(1000).command('reset').wait(1000);
    if (sim.status.waitingFor.includes('Start to home'))
      sim.press('Start').until({ state: 'idle' });
    const [{ parts }, { Roll }] = [sim.wait(100).status, sim.plant];
    sim.set({ Start: true }).until({ parts: parts + 1 });
    expect(sim.plant.Roll - Roll).toBeCloseTo(rolledMm, 1);
  });
});

test('each is proven', () => {
  forAll(6, ({ machine }) => {
    const { program } = configFrom({ machine });
    expect(prove(machineOf(program), program)).toMatchObject({ verdict: 'proven' });
  });
});

test('a recording that starts in mid-run replays exactly', () => {
  forAll(4, fc.constantFrom(...FAULTS.slice(0, 3)), ({ machine }, fault) => {
    const { proxy, sim, wait, press } = simulatedProxy({ machine: { ...machine, again: true } });
    const recorder = new FlightRecorder(proxy.config.program);
    proxy.on('segments', (segments) => recorder.add(segments));
    press('Start');
    for (let second = 0; second < 80; second++) wait(1000);
    sim.act({ type: 'inject', fault });
    wait(100);
    const recording = JSON.parse(JSON.stringify(recorder.recording('', null)));
    expect(recording.start.memory.production.progress.running).toBe(true);
    expect(replay(proxy.machine, recording)).toMatchObject({
      difference: null,
      faultCode: proxy.snapshot.fault.code,
    });
  });
});
