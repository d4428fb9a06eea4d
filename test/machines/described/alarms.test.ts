import { expect, test } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import {
  faultNumber,
  faultNumbersOf,
  registerImage,
} from '../../../src/runtime/integrations/register-map.js';
import { metricsOf } from '../../../src/runtime/integrations/metrics.js';
import { refusalOf } from '../../config/files.js';
import { simulatedProxy } from '../../support/machine-proxy.js';
import { runnerOf } from '../../support/runner.js';
import { withProgram } from './commands.js';
import { STAMP } from './machines.js';

const ALARMED = {
  ...STAMP,
  inputs: { Overload: 'sensor', LowOil: 'sensor', BinFull: 'sensor', Dirty: 'sensor' },
  alarms: {
    overload: {
      when: 'Overload',
      cause: 'F3 has tripped',
      remedy: { en: 'Reset it', es: 'Rearme' },
    },
    'low-oil': { when: 'LowOil', for: '2s' },
    'bin-full': { when: 'BinFull', action: 'finish' },
    filter: { when: 'Dirty and running', action: 'warn' },
  },
  again: true,
};
const running = (logic = 'both') => runnerOf({ machine: ALARMED, logic }).wait(100).press('Start');

test('an alarm latches as a fault, and cannot be reset while it holds', () => {
  const sim = running().set({ Overload: true }).wait(10);
  expect(sim.status.fault).toMatchObject({ code: 'overload', sensors: ['Overload'] });
  expect([sim.on, sim.command('reset').press('Stop').fault]).toEqual(['', 'overload']);
  expect(sim.set({ Overload: false }).wait(1000).fault).toBe('overload');
  expect([sim.press('Stop').wait(1000).fault, sim.on]).toEqual([null, '']);
});

test('a timed alarm needs its time unbroken, and a restart gives no time to reset it in', () => {
  const sim = running().set({ LowOil: true }).wait(1900).set({ LowOil: false }).wait(20);
  expect(sim.set({ LowOil: true }).wait(1990).fault).toBeNull();
  expect(sim.wait(20).status.fault.cause.en).toBe('Alarm low-oil: LowOil for 2s.');
  sim.runner.restart();
  expect(sim.wait(100).command('reset').fault).toBe('low-oil');
  expect(sim.set({ LowOil: false }).wait(20).command('reset').fault).toBeNull();
});

test.each(['statechart', 'both'])(
  'under %s, "finish" ends this part and lets none begin',
  (logic) => {
    const sim = running(logic).press('BinFull').until({ state: 'idle' });
    expect(sim.status).toMatchObject({ parts: 1, lastStop: 'alarm bin-full', alarms: [] });
    sim.set({ BinFull: true }).wait(20).set({ Start: true }).wait(100);
    expect(sim.status).toMatchObject({ state: 'idle', waitingFor: ['end of alarm bin-full'] });
    expect(sim.set({ BinFull: false }).wait(500).status).toMatchObject({
      state: 'idle',
      fault: null,
    });
    expect(sim.set({ Start: false }).wait(100).press('Start').status.state).toBe('running');
  },
);

test('an alarm may ask whether a fault is latched', () => {
  const alarms = { ...ALARMED.alarms, halted: { when: 'faulted', action: 'warn' } };
  const sim = runnerOf({ machine: { ...ALARMED, alarms } }).wait(100);
  expect(sim.status.alarms).toEqual([]);
  expect(sim.press('Overload').status.alarms).toEqual(['halted']);
  expect(sim.command('reset').wait(10).status.alarms).toEqual([]);
});

test('an old program that knows of no alarm is kept from starting, with no fault', () => {
  const machine = {
    name: 'old',
    inputs: { Full: 'sensor' },
    outputs: ['Motor'],
    alarms: { full: { when: 'Full', action: 'finish' } },
  };
  const sim = runnerOf(withProgram(machine, 'Network 1\nLD I0.0\nO Q0.0\nAN I0.1\n= Q0.0'));
  sim.set({ Full: true }).wait(100).press('Start').set({ Full: false }).wait(100);
  expect([sim.changes, sim.fault]).toEqual([[], null]);
  expect(sim.press('Start').on).toBe('Motor');
});

test('alarms reach the status, the log, the metrics and the register map', async () => {
  const { proxy, sim, press, wait, events } = simulatedProxy({ machine: ALARMED });
  const logged = [];
  proxy.on('warning', ({ en }) => logged.push(en));
  const status = (language = 'en') => proxy.status(language, proxy.snapshot);
  const scrape = metricsOf(proxy, { counters: null });
  sim.act({ type: 'set', levels: { Dirty: true } });
  wait(100);
  expect(status().warnings).toEqual([]);
  press('Start', 3000);
  wait(100);
  expect(status()).toMatchObject({ state: 'running', warnings: [{ code: 'filter' }] });
  expect(logged).toEqual([expect.stringContaining('Alarm filter: Dirty and running.')]);
  expect(await scrape()).toMatch(/cutpress_warning{code="filter".*} 1\n[^]*cutpress_parts/);

  sim.act({ type: 'set', levels: { Overload: true } });
  wait(100);
  expect(status('es')).toMatchObject({
    fault: { cause: 'F3 has tripped', remedy: 'Rearme' },
    warnings: [],
  });
  expect(events).toContainEqual(
    expect.objectContaining({
      type: 'fault',
      fault: expect.objectContaining({ code: 'overload' }),
    }),
  );
  expect(await scrape()).toMatch(/cutpress_faults_total{code="overload".*} 1/);
  const image = registerImage({ machine: proxy.machine, status: status(), lifetimeParts: null });
  expect([image.readUInt16BE(2 * 5), image.readUInt16BE(2 * 24)]).toEqual([
    faultNumber('overload'),
    0,
  ]);
});

test('alarms whose codes would share a number each get their own', () => {
  const names = Array.from({ length: 50_000 }, (_, at) => `alarm-${at}`);
  const twins = names.filter((name) => faultNumber(name) === faultNumber('A-late')).slice(0, 2);
  const alarms = Object.fromEntries(twins.map((name) => [name, 'Overload']));
  const rows = faultNumbersOf(machineOf(configFrom({ machine: { ...ALARMED, alarms } }).program));
  expect(rows).toEqual(
    expect.arrayContaining(
      ['A-late', ...twins].map((code, at) => [String(faultNumber('A-late') + at), code]),
    ),
  );
});

test.each([
  [{ 'link-lost': 'Dirty' }, '"link-lost" is the code of a built-in fault.'],
  [{ 'a-late': 'Dirty' }, '"a-late" is the code of a built-in fault.'],
  [{ x: 'Dirty', X: 'Dirty' }, '"X" is used twice.'],
  [{ 'low oil': 'Dirty' }, '"low oil" cannot be a name.'],
  [{ x: 'Dirt' }, 'x.when: "Dirt" is never declared.'],
  [
    { x: 'not ready' },
    'x.when: not ready holds under every fault, so this one could never be reset.',
  ],
  [{ x: { when: 'Dirty', action: 'stop' } }, 'x.action: "stop" is not known.'],
  [{ x: { for: '1s' } }, 'x.when: this is missing.'],
  [
    Object.fromEntries(Array.from({ length: 31 }, (_, at) => [`x${at}`, 'Dirty'])),
    'limit of 30 alarms',
  ],
])('the alarms %j are refused', (alarms, message) => {
  expect(refusalOf(() => configFrom({ machine: { ...ALARMED, alarms } }))).toContain(message);
});
