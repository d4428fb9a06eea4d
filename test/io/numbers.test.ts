import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { configFrom } from '../../src/config/load.js';
import { createFieldIo } from '../../src/io/field-io.js';
import { machineOf } from '../../src/machines/index.js';
import { FakeFhppDrive } from '../support/fhpp-drive.js';
import { FakeLeadshine } from '../support/leadshine-drive.js';
import { FakeBus, SLOW } from '../support/modbus-serial-bus.js';
import { eventually, faulted, scanFor, scanUntil, startRack } from './rig.js';
import { scanning } from './scanning.js';

vi.mock('serialport', async () => ({
  SerialPort: (await import('../support/modbus-serial-bus.js')).FakeSerialPort,
}));

const LOOP = { inputRegister: 0, raw: [4000, 20_000], scale: [0, 250] };
const on = (device, signals) =>
  Object.fromEntries(Object.entries(signals).map(([name, keys]) => [name, { device, ...keys }]));
const BITS = { Start: { input: 0 }, Stop: { input: 1 }, Feed: { coil: 0 } };
const FEED = 1;

function configOf(rack, { Level = LOOP, Fed = { holding: 16, perUnit: 10 }, ...device } = {}) {
  const Speed = { holding: 0x2001, raw: [4000, 20_000], scale: [0, 50] };
  rack.inputRegisters.set(0, 4000).set(1, 0);
  rack.registers.set(16, 0).set(17, 0);
  return {
    machine: {
      name: 'line',
      inputs: { Level: { kind: 'number', unit: 'bar' }, Fed: { kind: 'counter', unit: 'mm' } },
      outputs: { Feed: {}, Speed: { unit: 'Hz' } },
      cycle: [{ set: { Speed: 25 }, do: 'Feed', until: 'Fed > 100 or Level > 100' }],
    },
    devices: { rack: { ...rack.config, timeout: '5s', ...device } },
    signals: on('rack', { ...BITS, Level, Fed, Speed }),
  };
}

async function opened(config, onInputChange?, watchdogMs = Infinity) {
  const { program, wiring } = configFrom(config);
  const io = createFieldIo(machineOf(program), program, wiring, watchdogMs);
  onTestFinished(async () => void (await io.close()));
  await io.open(onInputChange);
  return io;
}

async function openLine(options = {}, onInputChange?) {
  const rack = await startRack();
  const io = await opened(configOf(rack, options), onInputChange);
  const numbers = async () => (await scanFor(io, rack, 8)).numbers;
  return { rack, io, numbers };
}

describe('a number', () => {
  test('is a value up to 2.5 % outside its range, and beyond that is none', async () => {
    const { rack, numbers } = await openLine();
    const read = [];
    for (const raw of [12_000, 3600, 3599, 20_400, 20_401, 0, 4000]) {
      rack.inputRegisters.set(0, raw);
      read.push((await numbers())[0]);
    }
    expect(read).toEqual([125, -6.25, null, 256.25, null, null, 0]);
  });

  test.each([0x7fc0, 0x7f80])('that is the float %i is none', async (high) => {
    const { rack, numbers } = await openLine({ Level: { ...LOOP, type: 'float32' } });
    rack.inputRegisters.set(0, high);
    expect((await numbers())[0]).toBeNull();
  });

  test('that cannot be read is a fault, and its last value is not kept', async () => {
    const { rack, io } = await openLine({ timeout: '100ms' });
    rack.quirk = ({ code }) => (code === 4 ? null : undefined);
    expect((await faulted(io)).code).toMatch(/^link/);
    expect(io.read(0).numbers).toEqual([null, null]);
  });

  test('whose module hangs in motion is a fault at the watchdog, not at its long timeout', async () => {
    const [rack, module] = [await startRack(), await startRack()];
    const config = configOf(rack);
    module.inputRegisters.set(0, 4000);
    config.devices.module = { ...module.config, timeout: '5s' };
    config.signals.Level.device = 'module';
    const io = await opened(config, undefined, 300);
    module.silent = true;
    const { fault } = await scanUntil(io, ({ fault }) => fault ?? io.write(FEED));
    expect(fault.cause.en).toMatch(/"module" went unread for longer than "watchdog"/);
    await module.stop();
  });

  test('that flickers starts no scan', async () => {
    const onInputChange = vi.fn();
    const { rack, numbers } = await openLine({}, onInputChange);
    await numbers();
    onInputChange.mockClear();
    rack.quirk = () => void rack.inputRegisters.set(0, 5000 + rack.requests.length);
    expect(await numbers()).not.toEqual(await numbers());
    expect(onInputChange).not.toHaveBeenCalled();
  });
});

test('a counter loses nothing as it wraps either way, and is never written', async () => {
  const { rack, numbers } = await openLine();
  const read = [];
  for (const raw of [30_000, 60_000, 464, 65_530, 40_000, 10_000, 65_526]) {
    rack.registers.set(16, raw);
    read.push((await numbers())[1]);
  }
  expect(read).toEqual([3000, 6000, 6600, 6553, 4000, 1000, -1]);
  expect(rack.requests.filter(({ words, address }) => words && address === 16)).toEqual([]);
});

describe('a numeric output', () => {
  const speedIs = (io, rack, raw) => scanUntil(io, () => rack.registers.get(0x2001) === raw);

  test('is 0 through its scale at first, after a lost link, and at the end', async () => {
    const { rack, io } = await openLine();
    expect(rack.registers.get(0x2001)).toBe(4000);
    io.write(FEED, { values: [25], targets: [] });
    await speedIs(io, rack, 12_000);
    rack.reset();
    await faulted(io);
    await speedIs(io, rack, 4000);
    await scanUntil(io, ({ fault }) => !fault);
    io.write(FEED, { values: [50], targets: [] });
    await speedIs(io, rack, 20_000);
    expect([await io.close(), rack.registers.get(0x2001)]).toEqual([[], 4000]);
  });

  test('that the device has lost is a fault', async () => {
    const { rack, io } = await openLine();
    io.write(FEED, { values: [25], targets: [] });
    await speedIs(io, rack, 12_000);
    rack.registers.set(0x2001, 0);
    expect(await faulted(io)).toMatchObject({ code: 'outputs-lost' });
  });
});

describe('at 9600 baud', () => {
  const kindOf = ({ code, address }) =>
    code === 2 ? 'bits' : code === 4 || address === 16 ? 'number' : 'other';
  const slowLine = () => {
    const bus = Object.assign(new FakeBus(), { pace: SLOW });
    const rack = bus.unit(1);
    return { bus, rack, config: configOf(rack, { baud: 9600 }) };
  };

  test('two reads of the inputs have at most one read of numbers and one other request between them', async () => {
    const { rack, config } = slowLine();
    const io = await opened(config);
    rack.requests.length = 0;
    await scanUntil(io, () => {
      const isOn = rack.requests.length % 8 < 4;
      io.write(FEED, { values: [isOn ? 25 : 5], targets: [] });
      return rack.requests.length > 40;
    });
    const between = rack.requests.map(kindOf).join(' ').split('bits');
    expect(between.filter((gap) => /(number.*number|other.*other)/.test(gap))).toEqual([]);
    expect(rack.requests.filter(({ code }) => code === 4).length).toBeGreaterThan(3);
    expect(rack.requests.filter(({ address }) => address === 16).length).toBeGreaterThan(3);
  });

  test('numbers that take many turns are no fault', async () => {
    const { rack, config } = slowLine();
    for (const at of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]) {
      rack.inputRegisters.set(100 * at, 4000);
      config.machine.inputs[`N${at}`] = 'number';
      config.signals[`N${at}`] = { ...config.signals.Level, inputRegister: 100 * at };
    }
    const io = await opened(config, undefined, 600);
    const until = rack.requests.length + 40;
    const isOver = ({ fault }) => (io.write(FEED), fault || rack.requests.length > until);
    expect((await scanUntil(io, isOver)).fault).toBeNull();
  });

  test('a stop writes the coils, and then at once the quick stop and the zero', async () => {
    const { bus, rack, config } = slowLine();
    const stepper = bus.unit(2);
    const drive = new FakeLeadshine(stepper);
    const { press, command } = await scanning({
      machine: {
        ...config.machine,
        axes: { Roll: { speed: 10 } },
        cycle: [{ set: { Speed: 25 }, do: 'Feed', move: 'Roll', by: 1000 }],
      },
      devices: {
        ...config.devices,
        stepper: { ...config.devices.rack, unit: 2, drive: 'leadshine', pulsesPerTurn: 10_000 },
      },
      signals: { ...config.signals, Roll: { device: 'stepper', perUnit: 100 } },
    });
    await press(rack, 'Start');
    await eventually(() => expect(drive.shaft).toBeGreaterThan(0));
    const from = bus.frames.length;
    command({ type: 'stop' });
    await eventually(() => expect(bus.frames.length).toBeGreaterThan(from + 3));
    const [coils, ...halts] = bus.frames.slice(from, from + 3).map(({ hex }) => hex.slice(0, 8));
    expect([coils, halts.sort()]).toEqual(['010f0000', ['01102001', '02066002']]);
  });
});

test("an FHPP drive serves a described machine's axis", async () => {
  const [rack, drive] = [await startRack(), await new FakeFhppDrive().start()];
  onTestFinished(() => drive.stop());
  const servo = { ...drive.config, driver: 'fhpp', timeout: '5s' };
  const { press, until } = await scanning({
    machine: {
      name: 'gauge',
      outputs: ['Feed'],
      axes: { Gauge: { speed: 100, min: 0, max: 600 } },
      cycle: [
        { move: 'Gauge', to: 120 },
        { move: 'Gauge', by: 30 },
        { do: 'Feed', for: '10ms' },
      ],
    },
    devices: { rack: { ...rack.config, timeout: '5s' }, servo },
    signals: { ...on('rack', BITS), Gauge: { device: 'servo' } },
  });
  await press(rack, 'Start');
  await until({ lastStop: 'homed', state: 'idle' });
  await press(rack, 'Start');
  await until({ parts: 1, fault: null, values: { Gauge: 150 } });
  expect(drive.position).toBe(150_000);
});
