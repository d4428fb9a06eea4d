import { expect, test } from 'vitest';
import { rawGateway } from '../support/modbus-bridges.js';
import { FakeBus, withCrc } from '../support/modbus-serial-bus.js';
import { ModbusUnit } from '../support/modbus-unit.js';
import {
  BRAKE,
  DRIVE,
  faulted,
  ioFor,
  LAMP,
  openRack,
  scanFor,
  scanUntil,
  START,
  startRack,
  STOP,
} from './rig.js';

async function behindRawGateway(options = {}, wire = {}) {
  const bus = Object.assign(new FakeBus(), wire);
  const unit = bus.unit(255);
  const io = ioFor({ rack: await rawGateway(bus) }, { unit: 255, ...options });
  await io.open();
  return { bus, unit, io };
}

test('a raw-frame gateway gets serial frames, and may answer a byte at a time', async () => {
  const { bus, unit, io } = await behindRawGateway({}, { split: true });
  expect(bus.frames[0].hex).toBe(withCrc(Buffer.from('ff0f000000030100', 'hex')).toString('hex'));
  unit.inputs = [false, true];
  io.write(DRIVE);
  expect(await scanFor(io, unit, 5)).toMatchObject({ inputs: STOP, live: DRIVE });
  expect(await io.close()).toEqual([]);
  expect(unit.coils).toEqual([false, false, false, true]);
});

test('rubbish from a wrong baud rate is shown, and the remedy names the line settings', async () => {
  const { unit, io } = await behindRawGateway({ timeoutMs: 100, readBack: 'none' });
  unit.tamper = () => Buffer.from('e0fe1c80', 'hex');
  const { cause, remedy } = await faulted(io);
  expect(cause.en).toMatch(/unit 255, function 2, address 0: sent FF 02 .*, heard E0 FE 1C 80/);
  expect(remedy.en).toContain('"baud"');
});

test('a timeout that is shorter than the frames is told from a dead module', async () => {
  const pace = { baud: 4800, turnMs: 2, usbMs: 0 };
  const { io } = await behindRawGateway({ baud: 4800, timeoutMs: 20 }, { pace });
  const { cause, remedy } = io.read(0).fault;
  expect(cause.en).toMatch(/answers after its timeout.* and then FF 0F .* came/);
  expect(remedy.en).toContain('longer "timeout"');
});

async function twoBehindOne(options = {}) {
  const panel = new ModbusUnit();
  const rack = await startRack({ exclusiveMs: 0, neighbours: new Map([[8, panel]]) });
  const io = ioFor(
    { rack, panel: { config: { ...rack.config, unit: 8 }, stop() {} } },
    { on: { Stop: 'panel', Lamp: 'panel' }, ...options },
  );
  await io.open();
  return { rack, panel, io };
}

test('the units behind a gateway share its one connection', async () => {
  const { rack, panel, io } = await twoBehindOne();
  rack.inputs = [true, false];
  panel.inputs = [false, true];
  io.write(DRIVE | LAMP);
  expect((await scanFor(io, panel, 6)).inputs).toBe(START | STOP);
  expect([rack.coils[0], panel.coils[2], rack.connections]).toEqual([true, true, 1]);
});

test('a unit that goes, behind a gateway, leaves the connection to its neighbour', async () => {
  const { rack, panel, io } = await twoBehindOne({ timeoutMs: 100 });
  panel.quirk = () => null;
  expect((await faulted(io)).cause.en).toContain('"panel"');
  rack.inputs = [true];
  expect((await scanUntil(io, ({ inputs }) => inputs)).stale).toBe(STOP);
  panel.quirk = null;
  await scanUntil(io, ({ fault }) => !fault);
  expect(rack.connections).toBe(1);
});

test('a gateway that ignores requests for a second after a connection works with settle', async () => {
  const { rack, io } = await openRack({ timeoutMs: 200, settleMs: 1100 }, { deafMs: 1000 });
  expect((await scanFor(io, rack, 3)).live).toBe(BRAKE);
});

test('without settle, its fault suggests it', async () => {
  const { io } = await openRack({ timeoutMs: 50 }, { deafMs: 1000 });
  expect(io.read(0).fault.remedy.en).toContain('"settle"');
});
