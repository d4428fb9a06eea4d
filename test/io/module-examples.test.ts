// Each file in config/modules, against a fake that answers as its family is documented to.
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { createFieldIo } from '../../src/io/field-io.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { rawGateway } from '../support/modbus-bridges.js';
import { makeRelayBoard, mirrorsOutputs } from '../support/modbus-quirks.js';
import { FakeBus } from '../support/modbus-serial-bus.js';
import { refusal } from '../support/modbus-unit.js';
import { scanFor, scanUntil, startRack } from './rig.js';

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

test.each(readdirSync('config/modules'))('%s reads, switches and ends safe', async (file) => {
  const family = await FAMILIES[file.replace('.yaml', '')]();
  const { unit, address, thirdOutput = () => unit.coils[2] } = family;
  unit.inputs = LEVELS;
  const { program, wiring } = loadConfig(`config/modules/${file}`);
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
