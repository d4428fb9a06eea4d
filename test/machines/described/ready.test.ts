import { describe, expect, test } from 'vitest';
import { loadHardware } from '../../../src/config/hardware.js';
import { configFrom } from '../../../src/config/load.js';
import { file, refusalOf } from '../../config/files.js';
import { runnerOf } from '../../support/runner.js';
import { checked, exportOf, verified, withProgram } from './commands.js';
import { POWERED, UNREADY } from './machines.js';

describe.each(['statechart', 'ladder', 'both'])('under logic: %s', (logic) => {
  const atRest = (machine) => runnerOf({ machine, logic }).wait(100);

  test('nothing starts before the ready button, and the pump then stays on through cycles', () => {
    const sim = atRest(POWERED).press('Start').wait(500);
    expect([sim.on, sim.status.ready, sim.status.waitingFor]).toEqual(['Yellow', false, ['ready']]);
    expect(sim.press('PumpOn').on).toBe('Belt Pump');
    expect(sim.press('Start').command('finish').on).toBe('Belt Green Pump YA');
    sim.until({ state: 'idle' }).wait(1000);
    expect(sim.status).toMatchObject({ parts: 1, ready: true, fault: null });
    expect(sim.edges('Pump', false)).toEqual([]);
    expect(sim.set({ Jam: true }).wait(10).on).toBe('Pump');
    expect(sim.set({ Jam: false }).wait(10).on).toBe('Belt Pump');
  });

  test.each([
    ['a stop', (sim) => sim.press('Stop')],
    ['a stop command', (sim) => sim.command('stop')],
    ['a fault', (sim) => sim.inject('link-lost').wait(10).clear('link-lost').command('reset')],
    ['a restart', (sim) => sim.runner.restart()],
  ])('%s ends ready, and a button held through it is no press', (_, upset) => {
    const sim = atRest(POWERED).set({ PumpOn: true }).wait(100);
    expect(sim.status.ready).toBe(true);
    upset(sim);
    expect([sim.wait(500).on, sim.status.ready, sim.fault]).toEqual(['Yellow', false, null]);
    expect(sim.set({ PumpOn: false }).wait(100).press('PumpOn').on).toBe('Belt Pump');
  });

  test('a ready button that comes on just as a stop goes off is no fresh press', () => {
    const sim = runnerOf({ machine: POWERED, logic, debounce: '0ms' }).wait(100);
    sim.set({ Stop: true }).wait(100).set({ Stop: false, PumpOn: true }).wait(500);
    expect(sim.status.ready).toBe(false);
  });

  test('a start button held while the machine becomes ready starts nothing', () => {
    const sim = atRest(POWERED).set({ Start: true }).wait(100).press('PumpOn');
    expect(sim.status).toMatchObject({ state: 'idle', waitingFor: ['Start released'] });
  });

  test('with no ready button, the pump starts with the first cycle, and stops on letting go', () => {
    const sim = atRest({ ...UNREADY, start: { holdThrough: 'step1' } });
    sim.set({ Start: true }).wait(100);
    expect(sim.edges('Pump', true)).toEqual(sim.edges('YA', true));
    sim.set({ Start: false }).scan();
    expect([sim.on, sim.status.ready, sim.fault]).toEqual(['Yellow', false, null]);
  });

  test('an indicator follows its condition under a stop and a fault', () => {
    const sim = atRest(POWERED).set({ Stop: true }).wait(10);
    expect(sim.on).toBe('Yellow');
    expect(sim.stick({ a1: true }).wait(100).on).toBe('Red');
  });
});

test('an output may follow another, in whatever order they are written', () => {
  const outputs = { Fan: { while: 'Heater' }, Heater: { while: 'not Jam' } };
  const sim = runnerOf({ machine: { ...UNREADY, outputs }, logic: 'both' })
    .wait(100)
    .press('Start');
  expect([sim.on, sim.edges('Fan', true)]).toEqual(['Fan Heater YA', sim.edges('Heater', true)]);
});

test('a signal named like a word keeps its name, and a lamp may be named for its word', () => {
  const machine = {
    ...UNREADY,
    inputs: { running: 'sensor' },
    outputs: {
      Ready: { indicator: true, while: 'ready' },
      L: { indicator: true, while: 'running' },
    },
  };
  const sim = runnerOf({ machine }).wait(100).press('Start');
  expect(sim.on).toBe('Ready YA');
  expect(sim.set({ running: true }).wait(10).on).toBe('L Ready YA');
});

describe('a wrong program', () => {
  const eager = exportOf(POWERED).replace(/(Pump, while ready\n)LD .*/, '$1LDN I0.1');

  test('that starts the pump before the press is stopped by the gate, and fails its proof', () => {
    const sim = runnerOf(withProgram(POWERED, eager)).wait(100);
    expect([sim.edges('Pump', true), sim.fault]).toEqual([[], 'interlock']);
    expect(sim.status.fault.cause.en).toContain('only while the machine is ready');
    expect(verified(withProgram(POWERED, eager), { rulesOnly: true })).toContain(
      'A rule is broken: a "while" output moves only',
    );
  });
});

describe('over an old program', () => {
  const MIXER = {
    name: 'old',
    inputs: { Start: 'button', Stop: 'stop', On: 'button' },
    outputs: { Motor: {}, Pump: { while: 'ready' }, Red: { indicator: true, while: 'faulted' } },
    ready: 'On',
    count: 'Motor',
  };
  const SEAL_IN = 'Network 1\nLD I0.0\nO Q0.0\nAN I0.1\n= Q0.0\n';

  test('the runtime drives the outputs, and an early start is no fault', () => {
    const sim = runnerOf(withProgram(MIXER, SEAL_IN)).wait(100).press('Start');
    expect([sim.changes, sim.fault]).toEqual([[], null]);
    expect(sim.press('On').press('Start').on).toBe('Motor Pump');
    expect(sim.inject('link-lost').wait(10).on).toBe('Red');
  });

  test('the pump runs on through Finish, though the program must be started over', () => {
    const blinker = [
      'Network 1\nLD I0.0\nO M0.0\nAN I0.1\n= M0.0',
      'Network 2\nLD M0.0\nAN T37\nTON T37, 5',
      'Network 3\nLD M0.0\nAW< T37, 3\n= Q0.0',
    ];
    const sim = runnerOf(withProgram(MIXER, blinker.join('\n')));
    sim.wait(100).press('On').press('Start').command('finish').wait(2000);
    expect([sim.on, sim.fault, sim.edges('Pump', false)]).toEqual(['Pump', null, []]);
  });

  test('a program that drives the pump itself is warned of, and stopped before the press', () => {
    const config = withProgram(MIXER, `${SEAL_IN}Network 2\nLDN I0.1\n= Q0.1\n`);
    expect(checked(config)).toContain('Warning: the program writes Pump, but');
    const sim = runnerOf(config).wait(100);
    expect([sim.edges('Pump', true), sim.fault]).toEqual([[], 'interlock']);
  });
});

test('check says which outputs start by themselves', () => {
  const text = checked({ machine: POWERED });
  expect(text).toContain(
    'Belt is on while not Jam, and once the machine is ready it starts by itself',
  );
  expect(text).not.toContain('Warning');
});

test('the safe state can be written with the implied Start beside a ready button', () => {
  const names = [
    'Start',
    'Stop',
    'PumpOn',
    'Jam',
    'a0',
    'a1',
    'YA',
    ...Object.keys(POWERED.outputs),
  ];
  const signals = Object.fromEntries(
    names.map((name, at) => [name, { device: 'pi', pin: at + 4 }]),
  );
  const config = { machine: POWERED, devices: { pi: { driver: 'gpio' } }, signals };
  expect(loadHardware(file(JSON.stringify(config))).wiring.terminals).toHaveLength(names.length);
});

test.each([
  [{ ready: 'Jam' }, 'machine.ready: Jam is no button. Name a button of its own'],
  [{ ready: 'Start' }, 'machine.ready: Start is the start button.'],
  [{ ready: 'PumpOn' }, 'machine.ready: "PumpOn" is never declared.'],
  [{ ...POWERED, start: 'PumpOn' }, 'machine.start.buttons: PumpOn makes the machine ready, so'],
  [{ cycle: 'A+ Pump A-' }, 'machine.cycle: Pump follows its "while", so no step may name it.'],
  [{ again: 'Pump' }, 'machine.again: Pump follows a "while", which is worked out after this.'],
  [{ again: 'ready' }, 'machine.again: "ready" is a word for "while" and alarms only.'],
  [
    { outputs: { P: { while: 'Q' }, Q: { while: 'P or Jam' } } },
    'P.while: this reads Q, and so goes round',
  ],
  [
    { outputs: { YA: { address: 'Q0.0', while: 'Jam' } } },
    "this is cylinder A's coil. Give it only",
  ],
])('%j is refused', (keys, message) => {
  expect(refusalOf(() => configFrom({ machine: { ...UNREADY, ...keys } }))).toContain(message);
});
