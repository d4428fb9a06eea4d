import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { check } from '../../../src/cli/check/command.js';
import { verify } from '../../../src/cli/verify.js';
import { configFrom } from '../../../src/config/load.js';
import { loadScenario } from '../../../src/sim/scenario/load.js';
import { runScenario } from '../../../src/sim/scenario/run.js';
import { file, printedBy } from '../../config/files.js';
import { runnerOf } from '../../support/runner.js';
import { BENDER, STAMP } from './machines.js';

const { machine: MIXER } = parse(readFileSync('config/machines/mixer.yaml', 'utf8'));
const PROGRAM = readFileSync('config/machines/mixer.awl', 'utf8');

function edited(source, from, to) {
  expect(source).toMatch(from);
  return source.replace(from, to);
}

/** What `verify` says is wrong. Its counter-example must fail on the simulator too. */
function findingOf(config, options = {}) {
  const { status, text } = printedBy(() => verify(file(JSON.stringify(config)), options));
  expect([status, text]).toEqual([1, expect.stringMatching(/^# Failed/)]);
  expect(runScenario(loadScenario(file(text, 'found.yaml'))).failure).not.toBeNull();
  return text;
}

describe('with no cycle', () => {
  const mixer = (source, machine = MIXER) => ({ machine, ladder: file(source, 'mine.awl') });
  const PLAIN = edited(PROGRAM, 'A      M0.7\n', '');
  /** It moves ten seconds after a press, whatever has happened since. */
  const LATE =
    'Network 1\nLD I0.0\nO M0.0\n= M0.0\nTON T37, 100\nNetwork 2\nLD T37\nA I0.1\n= Q0.0';

  test('a held Start moves nothing at power-up or after a stop, and the proof says why', () => {
    const held = runnerOf(mixer(PLAIN)).set({ Start: true }).wait(500);
    expect([held.changes, held.fault]).toEqual([[], 'interlock']);
    const b = runnerOf(mixer(PLAIN)).wait(100).set({ Start: true }).until({ Stir: true });
    expect(b.set({ Stop: true }).wait(200).set({ Stop: false }).wait(200).on).toBe('');
    expect(findingOf(mixer(PLAIN))).toContain('nothing moves until a button is freshly pressed');
  });

  test('a press lasts however long the program waits, but not over a stop', () => {
    const waiting = () => runnerOf(mixer(LATE)).wait(100).press('Start').wait(5000);
    expect(waiting().status.waitingFor).toEqual(['the program']);
    expect(waiting().wait(5000).on).toBe('Pump');
    expect(waiting().press('Stop').wait(5000).changes).toEqual([]);
    expect(waiting().command('stop').wait(20_000).changes).toEqual([]);
    expect(findingOf(mixer(LATE))).toContain('freshly pressed');
  });

  test('a rule and a stop are enforced over the program', () => {
    const clash = edited(PROGRAM, 'AN     M0.1\n', '');
    const b = runnerOf(mixer(clash)).wait(100).press('Start').until({ state: 'faulted' });
    expect([b.status.fault.cause.en, b.edges('Drain', true)]).toEqual([
      expect.stringContaining('never Pump and Drain'),
      [],
    ]);
    expect(findingOf(mixer(clash))).toContain('never Pump and Drain');

    const deaf = edited(PROGRAM, 'O      M0.0\nA      I0.1\n', 'O      M0.0\n');
    const running = runnerOf(mixer(deaf)).wait(100).press('Start').until({ Stir: true });
    expect(running.set({ Stop: true }).scan().on).toBe('');
    expect(findingOf(mixer(deaf))).toContain('nothing moves during a stop');
  });

  test('a cylinder is watched, at the addresses that the program has it', () => {
    const machine = {
      ...MIXER,
      inputs: { ...MIXER.inputs, v1: { address: 'E1.7', closed: true } },
      cylinders: { V: { coil: 'Drain', travel: '200ms' } },
    };
    const b = runnerOf(mixer(PROGRAM, machine)).wait(100).press('Start').until({ parts: 2 });
    expect(b.runner.controller.machine.inputs.specs).toMatchObject({
      v0: { address: 'I0.3' },
      v1: { address: 'I1.7', closed: true },
    });
    expect(b.inject('no-air').until({ state: 'faulted' }).fault).toBe('V-late');
  });
});

describe('an exported ladder that is taken further', () => {
  const exported = (machine) => configFrom({ machine, logic: 'ladder' }).program.ladder.source;
  const spoilt = (machine, from, to) => ({
    ladder: file(edited(exported(machine), from, to), 'a.awl'),
  });

  test.each([
    ['does not wait for a sensor', STAMP, /(Q0\.1\n)A +I0\.5\n/, '$1', /differ/],
    ['starts on a held button', STAMP, /(CyclePress.*\nLD.*\n)A .*\n/, '$1', /fresh press/],
    ['has another time', BENDER, '+300', '+200', /differ/],
    ['has another count', BENDER, /(AW< +VW200, )VW8102/, '$1+1', /differ/],
    [
      'ignores the hands',
      BENDER,
      /(MustHold: .*\n(?:.+\n)+?)AW< .*\n/,
      '$1AN SM0.0\n',
      /letting go|differ/,
    ],
  ])('fails its proof if it %s', (_, machine, from, to, finding) => {
    expect(findingOf({ machine }, spoilt(machine, from, to))).toMatch(finding);
  });

  test('is not proven if it counts rounds in its own way', () => {
    const options = spoilt(BENDER, /INCW.*\n/, '$&$&');
    const { status, text } = printedBy(() =>
      verify(file(JSON.stringify({ machine: BENDER })), options),
    );
    expect([status, text]).toEqual([1, expect.stringMatching(/^Not proven: it may count/)]);
  });

  test('is stopped by the gate if it goes round again with no press', () => {
    const machine = { ...STAMP, cycle: ['A+ A-', { for: '1s' }, { for: '1s' }] };
    const ladder = spoilt(machine, /S +M0\.2, 1/, 'S M0.0, 1');
    const b = runnerOf({ machine, logic: 'ladder', ...ladder });
    expect(b.wait(100).press('Start').wait(5000).fault).toBe('interlock');
    expect(b.edges('YA', true)).toHaveLength(1);
    expect(findingOf({ machine }, { ...ladder, rulesOnly: true })).toContain('fresh press');
  });

  test('keeps the rules with another dwell, or with an output of its own', () => {
    const machine = { ...BENDER, outputs: { ...BENDER.outputs, Oil: {} } };
    const oil = 'Network 99\nLD M0.4\nAN I1.0\nA I0.7\n= Q0.4\nEND_ORG';
    const source = edited(edited(exported(machine), 'VW8100, VW100', '+70, VW100'), 'END_ORG', oil);
    const options = { ladder: file(source, 'a.awl'), rulesOnly: true };
    expect(printedBy(() => verify(file(JSON.stringify({ machine })), options)).text).toMatch(
      /^Proven/,
    );
  });

  test('is stopped by the gate if it starts a cycle away from home', () => {
    const ladder = spoilt(STAMP, /(AtHome: .*\nLD.*\n)(?:AN? .*\n)+/, '$1');
    const b = runnerOf({ machine: STAMP, logic: 'ladder', ...ladder }).stick({ b0: false });
    expect(b.wait(100).press('Start').status.fault.cause.en).toContain(
      'only brings cylinders home',
    );
    expect(b.changes).toEqual([]);
  });
});

test('check proves the rules of a cycle, and warns of one that no step waits for', () => {
  const rules = [{ start: 'B+', onlyIf: 'Part' }];
  const config = { machine: { ...STAMP, inputs: { Part: 'sensor' }, rules } };
  expect(printedBy(() => check(file(JSON.stringify(config)))).text).toMatch(
    /Warning: the cycle fails its proof.*Make the step before it wait for Part/s,
  );
  expect(findingOf(config)).toContain('B+ starts only if Part');
  const b = runnerOf(config).wait(100).press('Start').until({ state: 'faulted' });
  expect(b.edges('YB', true)).toEqual([]);
});
