import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { FakeBus, withCrc } from '../support/modbus-serial-bus.js';
import { ioContract } from './contract.js';
import {
  BRAKE,
  DRIVE,
  eventually,
  faulted,
  ioFor,
  LAMP,
  machine,
  scanUntil,
  START,
  STOP,
  writesTo,
} from './rig.js';

vi.mock('serialport', async () => ({
  SerialPort: (await import('../support/modbus-serial-bus.js')).FakeSerialPort,
}));

const timeoutMs = 100;
const nextChange = (io) => scanUntil(io, ({ inputs, fault }) => inputs || fault);

async function opened(options = {}, wire = {}) {
  const bus = Object.assign(new FakeBus(), wire);
  const rack = bus.unit(7);
  const io = ioFor({ rack }, options);
  await io.open();
  return { bus, rack, io };
}

async function twoUnits(options = {}) {
  const bus = new FakeBus();
  const [rack, panel] = [bus.unit(7), bus.unit(8)];
  const io = ioFor({ rack, panel }, { on: { Stop: 'panel', Lamp: 'panel' }, ...options });
  await io.open();
  return { bus, rack, panel, io };
}

/** Changes only the unit's next reply. */
function once(unit, tamper) {
  unit.tamper = (reply) => ((unit.tamper = (next) => next), tamper(reply));
}

ioContract('Modbus RTU', async () => {
  const bus = new FakeBus();
  const rack = bus.unit(7);
  rack.coils = [true, true, true, false];
  return {
    io: ioFor({ rack }),
    setInputs: (bits) => (rack.inputs = Object.values(machine.inputs.levels(bits))),
    outputs: () => rack.coils.reduce((bits, on, i) => bits | (Number(on) << i), 0),
    cut: () => bus.unplug(),
    restore: () => bus.plug(),
  };
});

test('frames carry the unit and a CRC, 3.5 characters apart, on the configured line', async () => {
  const { bus } = await opened({ baud: 9600, onConnect: [{ register: 0x1120, value: 500 }] });
  // The fake's CRC is checked against a published example.
  expect(withCrc(Buffer.from('01030000000a', 'hex')).toString('hex')).toBe('01030000000ac5cd');
  expect(bus.frames.map(({ hex }) => hex)).toEqual(
    ['0706112001f4', '070f000000030100', '070f000300010101', '070100000004', '070200000002'].map(
      (hex) => withCrc(Buffer.from(hex, 'hex')).toString('hex'),
    ),
  );
  expect(Math.min(...bus.frames.map(({ silenceMs }) => silenceMs))).toBeGreaterThan(4);
  expect(bus.port.settings).toMatchObject({ baudRate: 9600, parity: 'even', stopBits: 1 });
});

test.each([
  ['goes silent', 'link-lost', { silent: true }],
  ['answers with an exception', 'device-refused', { exception: 4 }],
  ['loses its coils', 'outputs-lost', { coils: [] }],
  ['acknowledges other coils', 'bad-reply', { wrongAck: true }],
  ['sends bad CRCs', 'bad-reply', { tamper: (reply) => reply.fill(0, reply.length - 2) }],
])('a unit that %s is a named fault, and comes back safe', async (_, code, failure) => {
  const { rack, io } = await opened({ timeoutMs });
  const { tamper } = Object.assign({}, rack);
  Object.assign(rack, failure);
  io.write(BRAKE | LAMP);
  expect(await faulted(io)).toMatchObject({
    code,
    cause: { en: expect.stringContaining('"rack"') },
  });
  Object.assign(rack, { silent: false, exception: 0, wrongAck: false, tamper });
  await scanUntil(io, ({ fault }) => !fault);
  expect(rack.coils).toEqual([false, false, false, true]);
});

test.each([
  ['comes late', (reply) => sleep(1.3 * timeoutMs, reply)],
  ['is corrupted', (reply) => reply.fill(START | STOP, 3, 4)],
  ['is cut short', (reply) => reply.subarray(0, 4)],
])('one reply that %s is not used, and is no fault', async (_, tamper) => {
  const { bus, rack, io } = await opened({ timeoutMs });
  rack.inputs = [true, false];
  once(rack, (reply) => ((rack.inputs = [false, true]), tamper(reply)));
  expect(await nextChange(io)).toMatchObject({ inputs: STOP, fault: null });
  expect(bus.collisions).toBe(0);
});

test('noise and the reply of another unit are skipped', async () => {
  const { rack, io } = await opened();
  rack.inputs = [false, true];
  rack.tamper = (reply) => Buffer.concat([Buffer.of(0), withCrc(Buffer.of(9, 2, 1, START)), reply]);
  expect(await nextChange(io)).toMatchObject({ inputs: STOP, fault: null });
});

test('an echo is stripped, even when bytes come one at a time', async () => {
  const onConnect = [{ register: 1, value: 2 }];
  const { rack, io } = await opened({ echo: true, onConnect }, { echo: true, split: true });
  rack.inputs = [true];
  expect(await nextChange(io)).toMatchObject({ inputs: START, fault: null });
});

test.each([[[]], [[{ register: 1, value: 2 }]]])(
  'an echo does not pass for an absent unit, with onConnect %j',
  async (onConnect) => {
    const { io } = await opened({ unit: 9, timeoutMs, onConnect }, { echo: true });
    expect(io.read(0).fault.cause.en).toContain('set "echo: true"');
  },
);

test('an echo that comes a byte at a time does not pass for an absent unit either', async () => {
  const { io } = await opened({ unit: 9, timeoutMs }, { echo: true, split: true });
  expect(io.read(0).fault.cause.en).toContain('echo');
});

test('a reply too late for the inter-frame delay leaves later reads in step', async () => {
  const { rack, io } = await opened({ timeoutMs });
  // The first reply comes during the retry, and the retry's own a little after it.
  once(rack, (reply) => {
    once(rack, (second) => ((rack.inputs = [false, true]), sleep(0.6 * timeoutMs, second)));
    rack.inputs = [true, false];
    return sleep(2.3 * timeoutMs, reply);
  });
  expect(await nextChange(io)).toMatchObject({ inputs: STOP, fault: null });
});

test('expecting an echo that does not come is a fault that says so', async () => {
  const { io } = await opened({ echo: true, timeoutMs });
  expect(io.read(0).fault.cause.en).toContain('did not echo');
});

test.each([
  ['Error: No such file or directory, cannot open', 'does not exist'],
  ['Error: Permission denied, cannot open', 'dialout group'],
  ['Error Resource temporarily unavailable Cannot lock port', 'in use by another program'],
])('a port that fails with "%s" is explained', async (openError, words) => {
  const { bus, io } = await opened({}, { openError });
  expect(io.read(0).fault.cause.en).toMatch(new RegExp(`${bus.path} .*${words}`));
});

test('a reply to a killed process is not taken for the first acknowledgement', async () => {
  const bus = new FakeBus();
  const io = ioFor({ rack: bus.unit(7) });
  const opening = io.open();
  await eventually(() => expect(bus.port).not.toBeNull());
  await bus.send(withCrc(Buffer.from('070f00020001', 'hex')));
  await opening;
  expect(io.read(0).fault).toBeNull();
});

test('units on one bus take turns, and the last to close frees the port', async () => {
  const { bus, rack, panel, io } = await twoUnits();
  rack.inputs = [true, false];
  panel.inputs = [false, true];
  io.write(DRIVE | LAMP);
  await scanUntil(io, ({ inputs }) => inputs === (START | STOP) && rack.coils[0] && panel.coils[2]);
  expect(bus.collisions).toBe(0);
  expect(await io.close()).toEqual([]);
  await eventually(() => expect(bus.port).toBeNull());
});

test('a silent unit neither times its neighbour out nor lets a withdrawn output through', async () => {
  const { bus, rack, panel, io } = await twoUnits({ timeoutMs });
  rack.silent = true;
  const sent = bus.frames.length;
  io.write(DRIVE);
  await eventually(() => expect(bus.frames.length).toBeGreaterThan(sent));
  io.write(DRIVE | LAMP);
  io.write(DRIVE);
  panel.inputs = [false, true];
  const sample = await scanUntil(io, ({ fault, inputs }) => fault && inputs === STOP);
  expect(sample.stale).toBe(START);
  // Only the safe state. A reconnection would write it again.
  expect(writesTo(panel)).toEqual(['2:0']);
});
