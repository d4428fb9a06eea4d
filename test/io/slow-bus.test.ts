// The order of requests is what is checked here. What it comes to in time is the benchmark's job.
import { expect, onTestFinished, test, vi } from 'vitest';
import { FakeBus, SLOW } from '../support/modbus-serial-bus.js';
import {
  BRAKE,
  DRIVE,
  faulted,
  HEARTBEAT,
  ioFor,
  LAMP,
  openRack,
  scanUntil,
  startRack,
  VALVE,
  writesTo,
} from './rig.js';

vi.mock('serialport', async () => ({
  SerialPort: (await import('../support/modbus-serial-bus.js')).FakeSerialPort,
}));

/** Scans with a Heartbeat, and with whatever `outputs` gives. */
function keepScanning(io, outputs) {
  const scan = setInterval(() => {
    io.poll();
    io.write(outputs() | (performance.now() % 200 < 100 ? HEARTBEAT : 0));
  }, 2);
  onTestFinished(() => clearInterval(scan));
}

async function slowRack(options = {}) {
  const rack = Object.assign(new FakeBus(), { pace: SLOW }).unit(7);
  const io = ioFor({ rack }, { baud: 9600, addresses: { Heartbeat: 8 }, ...options });
  await io.open();
  rack.requests.length = 0;
  return { rack, io };
}

test('at 9600 baud there is at most one other request between reads, and each kind has its turn', async () => {
  const { rack, io } = await slowRack();
  keepScanning(io, () => DRIVE | (performance.now() % 500 < 250 ? LAMP : 0));
  await scanUntil(io, () => rack.requests.length >= 50 && rack.codes.includes(1));
  const kinds = rack.codes.map((code) => (code === 2 ? 'read' : 'other')).join(' ');
  expect(kinds).not.toContain('other other');
  expect(writesTo(rack)).toEqual(expect.arrayContaining(['8:1', '8:0', '1:010']));
  expect(rack.codes.filter((code) => code === 1).length).toBeLessThan(rack.requests.length / 8);
  // Two frames and the gap between them are 19 ms on the wire.
  expect(io.devices().rack).toMatchObject({ connected: true, retries: 0 });
  expect(io.devices().rack.readEveryMs).toBeGreaterThan(19);
});

test('the writes of a stop go out one after another, ahead of reads and of Heartbeat', async () => {
  const { rack, io } = await slowRack({ writes: 'single' });
  let outputs = DRIVE | VALVE;
  keepScanning(io, () => outputs);
  await scanUntil(io, () => rack.coils[0] && rack.coils[1]);
  rack.quirk = ({ code }) => {
    if (code !== 2 || !outputs) return;
    io.write((outputs = 0));
    rack.requests.length = 0;
  };
  await scanUntil(io, () => !outputs && rack.requests.length >= 2);
  expect(rack.requests.slice(0, 2)).toMatchObject([
    { code: 5, address: 0, values: [false] },
    { code: 5, address: 1, values: [false] },
  ]);
});

test('in motion, old inputs are a fault however long the timeout, and the stop is written', async () => {
  const { rack, io } = await openRack({ timeoutMs: 600_000, watchdogMs: 300 });
  io.poll();
  rack.onWrite = () => (rack.quirk = ({ code }) => (code === 2 ? null : undefined));
  keepScanning(io, () => DRIVE);
  const fault = await faulted(io);
  expect(fault.cause.en).toMatch(/"rack" went unread for longer than "watchdog" \(300 ms\)/);
  expect(writesTo(rack)[0]).toBe('0:1000');
  await scanUntil(io, () => !rack.coils[0] && rack.coils[3]);
});

test('at rest, old inputs are no fault, but nothing starts on them', async () => {
  const { rack, io } = await openRack({ timeoutMs: 600_000, watchdogMs: 50 });
  rack.quirk = ({ code }) => (code === 2 ? null : undefined);
  const untilMs = performance.now() + 100;
  const sample = await scanUntil(io, () => (io.write(BRAKE), performance.now() > untilMs));
  expect(sample.fault).toBeNull();
  io.write(DRIVE);
  expect(io.read(0).fault.cause.en).toContain('watchdog');
  expect(rack.writes.filter(({ address, values }) => address === 0 && values[0])).toEqual([]);
});

test('Heartbeat is held still while another device is out of reach with a valve on', async () => {
  const [rack, panel] = [await startRack(), await startRack()];
  const on = { Heartbeat: 'panel', Start: 'panel', Stop: 'panel' };
  const io = ioFor({ rack, panel }, { on, addresses: { Heartbeat: 0 } });
  await io.open();
  io.write(VALVE);
  await scanUntil(io, () => rack.coils[1]);
  await rack.stop();
  await faulted(io);
  const from = panel.requests.length;
  await scanUntil(io, () => (io.write(HEARTBEAT), panel.requests.length > from + 20));
  expect(panel.coils[0]).toBe(false);
  await rack.start();
  await scanUntil(io, () => (io.write(BRAKE | HEARTBEAT), panel.coils[0]));
  expect(rack.coils[1]).toBe(false);
});

test('a neighbour that is made safe again puts its lamp out in turn, and not ahead of the inputs', async () => {
  const bus = new FakeBus();
  const [rack, panel] = [bus.unit(7), bus.unit(8)];
  const onConnect = [{ register: 1, value: 1 }];
  const io = ioFor({ rack, panel }, { on: { Lamp: 'panel' }, onConnect });
  await io.open();
  io.write(BRAKE | LAMP);
  await scanUntil(io, () => panel.coils[2]);
  bus.frames.length = panel.requests.length = 0;
  panel.loseCoils();
  await scanUntil(io, () => panel.writes.length > 0);
  const sent = bus.frames.map(({ hex }) => hex.slice(0, 4));
  expect(sent.slice(sent.indexOf('0806'), sent.indexOf('080f'))).toContain('0702');
});
