import { expect, onTestFinished, vi } from 'vitest';
import type { Machine } from '../../src/model/machine.js';
import { programOf } from '../../src/model/program.js';
import { OutputSet, SignalSet } from '../../src/model/signals.js';
import { text } from '../../src/model/text.js';
import { createFieldIo } from '../../src/io/field-io.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { FakeModbusDevice } from '../support/modbus-device.js';

const about = text('for tests', 'para pruebas');

/** A machine with a clutch/brake interlock, as far as I/O sees one. */
export const machine = {
  ...cutter,
  inputs: new SignalSet({ Start: { about }, Stop: { about } }),
  outputs: new OutputSet({
    Drive: { about },
    Valve: { about },
    Lamp: { about, indicator: true },
    Brake: { about, safeOn: true },
    Heartbeat: { about, optional: true, indicator: true },
  }),
  axes: [],
  clutchBrake: { drive: 'Drive', brake: 'Brake', deadTime: 'T33' },
} as Machine;
export const [START, STOP] = [1, 2];
export const [DRIVE, VALVE, LAMP, BRAKE, HEARTBEAT] = [1, 2, 4, 8, 16];

export const programWith = (deadTimeMs = 0) =>
  programOf(machine, { timersMs: { T33: deadTimeMs } });
export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 1 });

/** Polls and reads, as the scan does, until a sample passes. */
export function scanUntil(io, passes) {
  return eventually(() => {
    io.poll();
    const sample = io.read(performance.now());
    if (!passes(sample)) throw new Error(`still ${JSON.stringify(sample)}`);
    return sample;
  });
}

export const faulted = async (io) => (await scanUntil(io, ({ fault }) => fault)).fault;

/** Scans until the device has had `count` more requests, and fails on any fault. */
export async function scanFor(io, unit, count) {
  const from = unit.requests.length;
  const sample = await scanUntil(io, ({ fault }) => fault || unit.requests.length >= from + count);
  expect(sample.fault).toBeNull();
  return sample;
}

export async function startRack(traits = {}) {
  const rack = await Object.assign(new FakeModbusDevice(), traits).start();
  onTestFinished(() => rack.stop());
  return rack;
}

const ADDRESSES = { Start: 0, Stop: 1, Drive: 0, Valve: 1, Lamp: 2, Brake: 3 };

/**
 * Every signal is on `racks.rack`, unless `on` names another. An address is a number, or the fields
 * of a terminal. Other options go to each device.
 */
export function ioFor(
  racks: Record<string, { config: object; stop(): unknown }>,
  {
    addresses = {},
    inverted = [] as string[],
    on = {},
    timeoutMs = 5000,
    deadTimeMs = 0,
    watchdogMs = Infinity,
    ...settings
  } = {},
) {
  const devices = Object.fromEntries(
    Object.entries(racks).map(([name, { config }]) => [
      name,
      { timeoutMs, onConnect: [], ...config, ...settings },
    ]),
  );
  const terminals = Object.entries({ ...ADDRESSES, ...addresses }).map(([signal, address]) => ({
    signal,
    address,
    device: on[signal] ?? 'rack',
    kind: machine.inputs.bit(signal) ? ('input' as const) : ('coil' as const),
    invert: inverted.includes(signal),
    ...(typeof address === 'object' && address),
  }));
  const io = createFieldIo(machine, programWith(deadTimeMs), { devices, terminals }, watchdogMs);
  onTestFinished(async () => {
    // With nothing listening, closing does not wait out a timeout.
    await Promise.all(Object.values(racks).map((rack) => rack.stop()));
    await io.close();
  });
  return io;
}

export async function openRack(options = {}, traits = {}) {
  const rack = await startRack(traits);
  const io = ioFor({ rack }, options);
  await io.open();
  rack.requests.length = 0;
  return { rack, io };
}

/** Each write as `address:levels`, such as `0:100`. */
export function writesTo(rack) {
  return rack.writes.map(({ address, values }) => `${address}:${values.map(Number).join('')}`);
}
