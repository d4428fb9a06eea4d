// Each file in config/modules, against a fake that answers as its family is documented to.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import { loadConfig } from '../../src/config/load.js';
import { createFieldIo } from '../../src/io/field-io.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { FakeLeadshine } from '../support/leadshine-drive.js';
import { rawGateway } from '../support/modbus-bridges.js';
import { makeRelayBoard, mirrorsOutputs } from '../support/modbus-quirks.js';
import { FakeBus } from '../support/modbus-serial-bus.js';
import { refusal } from '../support/modbus-unit.js';
import { scanFor, scanUntil, startRack } from './rig.js';
import { scanning } from './scanning.js';

vi.mock('serialport', async () => ({
  SerialPort: (await import('../support/modbus-serial-bus.js')).FakeSerialPort,
}));

/** Start pressed, Stop's contact closed, and S3 on. */
const LEVELS = [true, true, false, false, true, false, false];

function serial() {
  const bus = Object.assign(new FakeBus(), { line: { baudRate: 9600, parity: 'none' } });
  return { unit: bus.unit(1), address: { path: bus.path } };
}

async function ethernet() {
  const unit = await startRack();
  return { unit, address: { host: '127.0.0.1', port: unit.port } };
}

/** Outputs refuse writes until the watchdog has been reset with `words`. */
function tripped(unit, register, words) {
  const resets = () => unit.requests.filter(({ address }) => address === register);
  unit.refuses = ({ values }) =>
    values &&
    resets()
      .map(({ count }) => count)
      .join() !== words.join();
}

const FAMILIES = {
  waveshare: serial,
  eletechsup() {
    const { unit, address } = serial();
    unit.registers = new Map([1, 2, 3, 4, 5, 6, 7].map((register) => [register, 0]));
    unit.registers.set(0xc0, 0b10011);
    makeRelayBoard(unit);
    return { unit, address, thirdOutput: () => unit.registers.get(3) === 1 };
  },
  async wago() {
    const { unit, address } = await ethernet();
    tripped(unit, 0x1008, [0xaa55]);
    unit.quirk = mirrorsOutputs(unit);
    return { unit, address };
  },
  async beckhoff() {
    const { unit, address } = await ethernet();
    tripped(unit, 0x1121, [0xbecf, 0xaffe]);
    return { unit, address };
  },
  async adam() {
    const { unit, address } = await ethernet();
    unit.quirk = ({ code, address, count }) =>
      code === 15 && (address < 16 || address + count > 22) ? refusal(code, 2) : undefined;
    return { unit, address, thirdOutput: () => unit.coils[18] };
  },
  async 'raw-gateway'() {
    const bus = new FakeBus();
    const { config, stop } = await rawGateway(bus);
    onTestFinished(stop);
    return { unit: bus.unit(1), address: { host: config.host, port: config.port } };
  },
};

/** Each prepares the units after the board, and gives the status that a press of Start leads to. */
const NUMERIC_FAMILIES = {
  'waveshare-analogue'(bus) {
    const unit = bus.unit(2);
    const isInRange2 = () => unit.registers.get(0x1000) === 2;
    unit.quirk = () => void unit.inputRegisters.set(0, isInRange2() ? 16_800 : 4200);
    return { step: 'release', values: { Pressure: 200 } };
  },
  'wj153-counter'(bus) {
    const [wheel, inverter] = [bus.unit(2), bus.unit(3)];
    inverter.refuses = ({ code }) => code === 16;
    wheel.registers.set(16, 65_000).set(17, 0);
    inverter.onWrite = ({ words }) => words[0] && wheel.registers.set(16, 4264).set(17, 1);
    return { step: 'creep', values: { Fed: 480, Speed: 5 } };
  },
  leadshine(bus) {
    new FakeLeadshine(bus.unit(2));
    return { parts: 1, values: { Roll: 250 } };
  },
};

test('every example has a fake', () => {
  const names = Object.keys({ ...FAMILIES, ...NUMERIC_FAMILIES }).map((name) => `${name}.yaml`);
  expect(names.sort()).toEqual(readdirSync('config/modules').sort());
});

test.each(Object.keys(NUMERIC_FAMILIES))('%s works a cycle by its numbers', async (name) => {
  const bus = new FakeBus();
  const board = Object.assign(bus.unit(1), { inputs: [false, true] });
  const wanted = NUMERIC_FAMILIES[name](bus);
  const config = parse(readFileSync(`config/modules/${name}.yaml`, 'utf8'));
  for (const device of Object.values(config.devices))
    Object.assign(device, { path: bus.path, timeout: '5s' });
  const { press, until } = await scanning({ ...config, watchdog: '1500ms' });
  await press(board, 'Start');
  await until({ ...wanted, fault: null });
});

test.each(Object.keys(FAMILIES))('%s reads, switches and ends safe', async (name) => {
  const family = await FAMILIES[name]();
  const { unit, address, thirdOutput = () => unit.coils[2] } = family;
  unit.inputs = LEVELS;
  const { program, wiring } = loadConfig(`config/modules/${name}.yaml`);
  for (const device of Object.values(wiring.devices))
    Object.assign(device, address, { timeoutMs: 5000 });
  const io = createFieldIo(cutter, program, wiring);
  await io.open();
  expect(io.read(0)).toMatchObject({ inputs: cutter.inputs.bits(['Start', 'S3']), fault: null });

  io.write(cutter.outputs.bit('Y5'));
  await scanUntil(io, thirdOutput);
  await scanFor(io, unit, 3);
  expect(await io.close()).toEqual([]);
  expect(thirdOutput()).toBe(false);
});
