import { expect, onTestFinished } from 'vitest';
import { machineIn } from '../../src/config/load.js';
import { plainSource } from '../../src/config/files/problems.js';
import { configFile, eventually, startCutpress } from './cutpress.js';
import { FakeModbusDevice } from './modbus-device.js';

/** A machine's signals on a fake rack, in the order it lists them, with a file that says so. */
export async function wiredRack(config, { fitted = [], inverted = [], timeout = '2s' } = {}) {
  const machine = machineIn(plainSource(config));
  const namesIn = ({ names, specs }) =>
    names.filter((name) => !specs[name].optional || fitted.includes(name));
  const [inputs, coils] = [namesIn(machine.inputs), namesIn(machine.outputs)];
  const rack = await new FakeModbusDevice().start();
  onTestFinished(() => rack.stop());

  const terminal = (kind) => (name, address) => [
    name,
    { device: 'rack', [kind]: address, invert: inverted.includes(name) },
  ];
  const file = configFile({
    // Long enough for a loaded test machine; the benchmark measures the default.
    watchdog: '1500ms',
    ...config,
    devices: { rack: { driver: 'modbus-tcp', host: '127.0.0.1', port: rack.port, timeout } },
    signals: Object.fromEntries([...inputs.map(terminal('input')), ...coils.map(terminal('coil'))]),
  });
  const set = (levels) => {
    for (const [name, on] of Object.entries(levels)) {
      rack.inputs[inputs.indexOf(name)] = on !== inverted.includes(name);
    }
  };
  set(Object.fromEntries(inputs.map((name) => [name, false])));
  /** The outputs that are on, as the device sees them. */
  const on = () =>
    coils.filter((name, at) => Boolean(rack.coils[at]) !== inverted.includes(name)).join(' ');
  return { rack, file, set, on, until: (outputs) => eventually(() => expect(on()).toBe(outputs)) };
}

export async function wiredCutter(config = {}, options = {}) {
  const job = { sheetMm: 840 };
  const timers = { headTravel: '60s' };
  const wired = await wiredRack({ machine: 'cutter', job, timers, ...config }, options);
  wired.set({ S1: true, S3: true, S5: true });
  return wired;
}

/** Resolves once `scans` more scans have run. */
export async function scansPass(cutpress, scans = 30) {
  const count = async () => (await cutpress.status()).scan.count;
  const from = await count();
  await eventually(async () => expect(await count()).toBeGreaterThan(from + scans));
}

/** A cutter with Y1 on, and Start still held. */
export async function descending(config = {}, startOptions = {}) {
  const wired = await wiredCutter(config);
  const cutpress = await startCutpress(['run', wired.file, '--port', '0'], startOptions);
  await eventually(async () => expect((await cutpress.status()).waitingFor).toEqual(['Start']));
  wired.set({ Start: true });
  await wired.until('Y1 Lamp');
  return { ...wired, cutpress };
}
