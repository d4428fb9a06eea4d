// A search waits for each unanswered request to time out, so these tests are too slow for `npm test`.
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { probe } from '../../../src/io/probe/probe.js';
import { configFile, scratch, talkTo } from '../../support/cutpress.js';
import { pseudoTerminal, rawGateway } from '../../support/modbus-bridges.js';
import { FakeModbusDevice } from '../../support/modbus-device.js';
import { FakeBus, SLOW } from '../../support/modbus-serial-bus.js';

vi.mock('serialport', async () => ({
  SerialPort: (await import('../../support/modbus-serial-bus.js')).FakeSerialPort,
}));

async function printedFor({ stop }, rack) {
  onTestFinished(stop);
  const session = talkTo(['probe', configFile({ machine: 'cutter', devices: { rack } })]);
  expect(await session.exited).toBe(0);
  return session.output;
}

// A pty takes any line settings, so this one is faked at the serial port.
test('a silent unit is found at another baud rate, parity and unit, by reading alone', async () => {
  const bus = Object.assign(new FakeBus(), { line: { baudRate: 19_200, parity: 'even' } });
  const given = { ...bus.unit(255).config, baud: 9600, parity: 'none', unit: 1 };
  const progress = [];
  const { config } = await probe(
    { ...given, timeoutMs: 150, onConnect: [{ register: 1, value: 1 }] },
    { inputs: [], outputs: [] },
    [],
    (line) => progress.push(line),
  );
  expect(config).toMatchObject({ baud: 19_200, parity: 'even', unit: 255 });
  expect(progress.at(-1)).toMatch(/\d+\/\d+: 19200 baud, parity even, units 1 to 2, 255/);
  expect(bus.frames.filter(({ hex }) => !/^..0[1-4]/.test(hex))).toEqual([]);
});

test('on a real serial port it finds the unit, the echo, and a timeout that is too short', async () => {
  const bus = Object.assign(new FakeBus(), { pace: SLOW, echo: true });
  bus.unit(5);
  const port = await pseudoTerminal(bus, join(scratch(), 'tty'));
  const output = await printedFor(port, { ...port.config, timeout: '20ms' });
  expect(output).toMatch(/Keys to set:\n +echo: true\n +unit: 5\n +timeout: \d+ms\n/);
});

test('a gateway that passes serial frames is told from one that speaks Modbus TCP', async () => {
  const bus = new FakeBus();
  bus.unit(1);
  const gateway = await rawGateway(bus);
  const { host, port } = gateway.config;
  const output = await printedFor(gateway, { driver: 'modbus-tcp', host, port });
  expect(output).toMatch(/Keys to set:\n +driver: modbus-rtu-over-tcp\n/);
});

test('a gateway that is deaf after a connection gets a settle that is long enough', async () => {
  const rack = await Object.assign(new FakeModbusDevice(), { deafMs: 1000 }).start();
  const output = await printedFor({ stop: () => rack.stop() }, rack.config);
  expect(output).toMatch(/settle: (1\.\d+s|1\d{3}ms)\n/);
});
