// Programs that were not written for this release: an old machine's own, and earlier exports.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { shippedLadder } from '../../../src/config/ladder.js';
import { configFrom } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import { RUNTIME_FAULTS } from '../../../src/model/runtime-faults.js';
import { file, refusalOf } from '../../config/files.js';
import { runnerOf } from '../../support/runner.js';
import { checked, verified } from '../../machines/described/commands.js';

const ladderOf = (...networks) =>
  file(
    networks.map((one, at) => `Network ${at + 1}\n${one.replaceAll('; ', '\n')}\n`).join(''),
    'mine.awl',
  );

const AUGER = {
  name: 'auger',
  inputs: { Start: 'button', Stop: 'stop', Low: 'sensor', LampTest: 'button', Guard: 'stop' },
  outputs: { Auger: {}, Lamp: { indicator: true } },
  count: 'Auger',
};
const READY = 'LDN I0.0; AN I0.1; = M0.7';
const sealIn = (more = '') => `LD I0.0; A M0.7; O M0.0; AN I0.1; ${more}= M0.0`;
const [FEED, LAMP] = ['LD M0.0; A I0.2; = Q0.0', 'LD I0.3; = Q0.1'];

describe('a program that waits with its outputs off', () => {
  const stops = {
    'a stop command': (sim) => sim.command('stop'),
    'a fault': (sim) =>
      sim.inject('link-lost').wait(50).clear('link-lost').wait(50).command('reset'),
  };
  test.each(
    Object.keys(stops).flatMap((stop) => [
      [stop, 'never reads the halt bit', [sealIn(), READY, FEED, LAMP]],
      [stop, 'reads it only for a lamp', [sealIn(), READY, FEED, 'LD M31.0; O I0.3; = Q0.1']],
      [
        stop,
        'has it only in series with a coil',
        [sealIn(), READY, 'LD M0.0; A I0.2; AN M31.0; = Q0.0', LAMP],
      ],
      [stop, 'uses it as its own', [sealIn('AN M31.0; '), READY, FEED, 'LD I0.1; = M31.0']],
    ]),
  )('is started over after %s if it %s', (stop, _, networks) => {
    const sim = runnerOf({ machine: AUGER, ladder: ladderOf(...networks) })
      .wait(100)
      .press('Start');
    stops[stop](sim).wait(100).press('LampTest').set({ Low: true }).wait(1000);
    expect([sim.edges('Auger', true), sim.fault]).toEqual([[], null]);
    expect(sim.press('Start').on).toBe('Auger');
  });

  test('is started over after a guard that it does not read, and a press made under a fault', () => {
    const sim = runnerOf({ machine: AUGER, ladder: ladderOf(sealIn(), READY, FEED) }).wait(100);
    sim.press('Start').press('Guard').press('LampTest').press('Low');
    sim.runner.outsideFault = RUNTIME_FAULTS['supervisor-lost'];
    sim.wait(100).press('Start');
    sim.runner.outsideFault = null;
    sim.wait(10).command('reset').wait(100).press('LampTest').press('Low');
    expect([sim.edges('Auger', true), sim.fault]).toEqual([[], null]);
  });

  test('keeps its memory if it heeds the stop', () => {
    const counter = ['LD Q0.0; LD SM0.1; CTU C0, +2', 'LD C0; = Q0.1'];
    const ladder = ladderOf(sealIn('AN M31.0; '), READY, FEED, ...counter);
    const sim = runnerOf({ machine: AUGER, ladder }).set({ Low: true }).wait(100);
    sim.press('Start').command('stop').wait(100).press('Stop').press('Start');
    expect(sim.on).toBe('Auger Lamp');
  });
});

test.each([
  ['LD M0.0; A M31.2; = Q0.0', ['M31.2']],
  ['LD V8000.1; O V8020.0; = M1.0', ['V8000.1', 'V8020.0']],
  ['LD M0.0; A M31.1; = Q0.0', ['M31.1']],
  ['LDB= MB31, 4; = M1.0', ['MB31']],
  ['LD M0.0; AN M31.0; AN M31.1; = Q0.0', []],
  ['LD M31.0; R M0.0, 1', []],
])('check warns that "%s" reads %j, which an old panel may have written', (network, addresses) => {
  const text = checked({ machine: AUGER, ladder: ladderOf(network) });
  expect(text.match(/(?<=Warning: .*this program reads )[\w.]+/g) ?? []).toEqual(addresses);
});

test('no rule counts as kept on a sensor in doubt, though the program is spared the bounce', () => {
  const machine = {
    name: 'punch',
    inputs: { Start: 'button', Stop: 'stop', Go: 'sensor' },
    cylinders: { A: { travel: '100ms' }, B: { travel: '100ms' } },
    count: 'YB',
    rules: [{ start: 'B+', onlyIf: 'a1' }],
  };
  const ladder = ladderOf(sealIn(), READY, 'LD M0.0; = Q0.0; A I0.4; A I0.2; = Q0.1');
  const clamped = () => runnerOf({ machine, ladder }).wait(100).press('Start').wait(200);
  expect(clamped().set({ Go: true }).wait(10).on).toBe('YA YB');
  const sim = clamped().stick({ a1: false }).wait(8).set({ Go: true }).wait(10);
  expect([sim.edges('YB', true), sim.fault]).toEqual([[], 'interlock']);
});

test.each(['T32', 'T33', 'T37'])('the proof sees %s count on from a write of 0', (timer) => {
  const machine = {
    ...AUGER,
    outputs: ['Fwd', 'Rev'],
    count: 'Fwd',
    rules: [{ never: 'Fwd and Rev' }],
  };
  const ladder = ladderOf(
    'LD I0.0; A M0.7; O Q0.0; AN I0.1; AN I0.4; = Q0.0',
    'LDN I0.0; AN I0.1; AN I0.4; = M0.7',
    `LD Q0.0; TON ${timer}, 1000`,
    `LD Q0.0; AW>= ${timer}, 1; = Q0.1`,
    `LD SM0.0; MOVW 0, ${timer}`,
  );
  expect(verified({ machine, ladder })).toMatch(/never Fwd and Rev/);
  expect(verified({ machine, ladder })).not.toMatch(/^Proven/);
});

describe('an export that was changed', () => {
  function changed(machine, from, to) {
    const { source } = shippedLadder(machineOf(configFrom({ machine }).program));
    expect(source).toMatch(from);
    return { machine, logic: 'ladder', ladder: file(source.replace(from, to), 'mine.awl') };
  }
  const CYCLE = ['A+', { for: '2s' }, { for: '1500ms' }, 'A-', { for: '3s' }];
  const cooling = (valve, more = {}) => ({
    name: 'm',
    cylinders: { A: { valve, travel: '500ms' } },
    cycle: CYCLE,
    ...more,
  });

  test.each(
    [
      cooling('monostable'),
      cooling('bistable'),
      cooling('monostable', { inputs: { Manual: 'manual' } }),
    ].flatMap((machine) => [
      [machine, /\+3000/, '+1000'],
      [machine, /\+3000/, '+3400'],
      [machine, /\+(2000|1500)/g, '+300'],
    ]),
  )('runs and is proven with other times: %j, %s to %s', (machine, from, to) => {
    const config = changed(machine, from, to);
    const sim = runnerOf({ ...config, scan: '10ms' }).wait(100);
    for (let count = 0; count < 45; count++) sim.press('Start').wait(300);
    expect(sim.fault).toBeNull();
    expect(sim.status.parts).toBeGreaterThan(1);
    expect(
      sim.edges(machine.cylinders.A.valve === 'bistable' ? 'YA1' : 'YA', true).length -
        sim.status.parts,
    ).toBeLessThan(2);
    expect(verified(config, { rulesOnly: true })).toMatch(/^Proven/);
  });

  test("is held to the ram's sensor, though it goes on before that", () => {
    const machine = {
      name: 'press',
      cylinders: { A: { travel: '300ms' }, R: { travel: '2s' } },
      outputs: ['Blow'],
      start: { holdThrough: 'down' },
      cycle: ['A+', { down: 'R+' }, { do: 'Blow', for: '3s' }, 'R- A-'],
    };
    const config = changed(machine, /(LD +Q0\.1\nA +)I0\.5/, '$1I0.3');
    const sim = runnerOf(config).wait(100).set({ Start: true }).until({ Blow: true });
    sim.set({ Start: false }).wait(4);
    expect([sim.on, sim.fault, sim.status.lastStop]).toEqual(['', null, 'hands off']);
    expect(verified(config, { rulesOnly: true })).toMatch(
      /^Not proven: it may leave the holdThrough step/,
    );
  });
});

describe("the last release's export", () => {
  const ladder = join(import.meta.dirname, 'first-export.awl');
  const cylinder = { valve: 'bistable', travel: '300ms' };
  const machine = {
    name: 'turntable',
    inputs: { Manual: 'manual' },
    cylinders: { A: cylinder, B: cylinder, T: cylinder },
    cycle: 'A+ B+ B- A- T+ A+ A- T-',
  };

  test('runs, and is proven equal, where the cycle means what it did', () => {
    const config = { machine: { ...machine, home: 'A- T- B-' }, logic: 'both', ladder };
    expect(readFileSync(ladder, 'utf8')).not.toContain('Export version');
    expect(runnerOf(config).wait(100).press('Start').wait(4000).status).toMatchObject({
      fault: null,
      parts: 1,
    });
    expect(verified(config)).toMatch(/^Proven/);
  });

  test.each([
    [machine, 'homes in the order A- T- B-, where the cycle needs B- A- T-'],
    [{ ...machine, outputs: ['Weld'], cycle: [{ do: 'Weld', for: '1s' }] }, 'in Manual'],
  ])('is refused before anything moves, where it does not', (described, why) => {
    const refusal = refusalOf(() => configFrom({ machine: described, logic: 'ladder', ladder }));
    expect(refusal).toMatch(new RegExp(`earlier release, and ${why}.* Export it again`));
    expect(configFrom({ machine: described, ladder }).program.logic).toBe('statechart');
  });
});
