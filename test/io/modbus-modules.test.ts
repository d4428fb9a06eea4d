// What cheap boards and couplers do, from public reports, and the keys that cope with it.
import { expect, test } from 'vitest';
import { makeRelayBoard, mirrorsOutputs, needsRest } from '../support/modbus-quirks.js';
import { pack, refusal } from '../support/modbus-unit.js';
import { ioContract } from './contract.js';
import {
  BRAKE,
  DRIVE,
  eventually,
  faulted,
  ioFor,
  LAMP,
  machine,
  openRack,
  scanFor,
  scanUntil,
  START,
  startRack,
  STOP,
  VALVE,
  writesTo,
} from './rig.js';

const OUTPUTS = ['Drive', 'Valve', 'Lamp', 'Brake'];
const each = (names, terminal) => Object.fromEntries(names.map((name, i) => [name, terminal(i)]));
const bitsOf = (levels) => levels.reduce((bits, on, i) => bits | (Number(on) << i), 0);
const lacks =
  (...codes) =>
  ({ code }) =>
    codes.includes(code) ? refusal(code, 1) : undefined;
const wordsWritten = (rack) =>
  rack.requests
    .filter(({ words }) => words)
    .map(({ code, address, words }) => [code, address, ...words]);

const IN_ONE_WORD = {
  ...each(['Start', 'Stop'], (i) => ({ kind: 'inputRegister', address: 0, bit: 14 + i })),
  ...each(OUTPUTS, (bit) => ({ kind: 'holding', address: 9, bit })),
};
const wordMapped = () => ({
  inputRegisters: new Map([[0, 0]]),
  registers: new Map([[9, 0x8007]]),
  quirk: lacks(1, 2, 5, 15),
});

const COMMANDED = {
  ...each(['Start', 'Stop'], (i) => ({ kind: 'holding', address: 0x81 + i })),
  ...each(OUTPUTS, (i) => ({ kind: 'holding', address: 1 + i, on: 0x100, off: 0x200 })),
};

async function relayBoard() {
  const registers = new Map([1, 2, 3, 4, 0x81, 0x82].map((address) => [address, +(address < 4)]));
  const rack = await startRack({ registers });
  makeRelayBoard(rack);
  return rack;
}

ioContract('A coupler with its signals in bits of registers', async () => {
  const rack = await startRack(wordMapped());
  return {
    io: ioFor({ rack }, { addresses: IN_ONE_WORD }),
    setInputs: (bits) => rack.inputRegisters.set(0, (bits << 14) | 0x3fff),
    outputs: () => rack.registers.get(9) & 15,
    cut: () => rack.stop(),
    restore: () => rack.start(),
  };
});

ioContract('A board with a register for each relay', async () => {
  const rack = await relayBoard();
  return {
    io: ioFor({ rack }, { addresses: COMMANDED, writes: 'single' }),
    setInputs: (bits) => rack.registers.set(0x81, bits & START).set(0x82, bits & STOP),
    outputs: () => bitsOf([1, 2, 3, 4].map((address) => rack.registers.get(address))),
    cut: () => rack.stop(),
    restore: () => rack.start(),
  };
});

ioContract('A module with no function 15 or 1, that reads whole bytes, as unit 255', async () => {
  const rack = await startRack({ coils: [true, true, true, false] });
  rack.quirk = ({ code, address, count }) =>
    code === 5 || (code === 2 && address === 8 && count === 8) ? undefined : refusal(code, 1);
  const keys = { unit: 255, writes: 'single', readBlock: 8, readBack: 'none' };
  return {
    io: ioFor({ rack }, { addresses: { Start: 10, Stop: 11 }, ...keys }),
    setInputs: (bits) =>
      (rack.inputs = [...Array(10).fill(true), ...Object.values(machine.inputs.levels(bits))]),
    outputs: () => bitsOf(rack.coils),
    cut: () => rack.stop(),
    restore: () => rack.start(),
  };
});

test('a board is sent its own commands, and a relay that drops by itself is noticed', async () => {
  const rack = await relayBoard();
  const io = ioFor({ rack }, { addresses: COMMANDED, writes: 'single' });
  await io.open();
  rack.requests.length = 0;
  io.write(VALVE);
  await scanUntil(io, () => rack.registers.get(2));
  expect(wordsWritten(rack)).toEqual([
    [6, 4, 0x200],
    [6, 2, 0x100],
  ]);
  rack.registers.set(2, 0);
  expect((await faulted(io)).cause.en).toContain('not as they were written (Valve)');
});

test('neighbouring registers change in one request', async () => {
  const addresses = each(OUTPUTS, (i) => ({ kind: 'holding', address: 1 + i }));
  const { rack, io } = await openRack({ addresses });
  io.write(VALVE | LAMP);
  await eventually(() => expect(wordsWritten(rack)).toEqual([[16, 1, 0, 1, 1, 0]]));
});

test("the other bits of a register stay as their owner has them, also after we've read it", async () => {
  const { rack, io } = await openRack({ addresses: IN_ONE_WORD }, wordMapped());
  expect(rack.registers.get(9)).toBe(0x8000 | BRAKE);
  rack.registers.set(9, 0x0100 | BRAKE);
  io.write(DRIVE);
  await scanUntil(io, ({ live }) => live === DRIVE);
  expect(rack.registers.get(9)).toBe(0x0100 | DRIVE);
});

test('a bit that was lost is a fault, and writing its neighbour does not restore it', async () => {
  const { rack, io } = await openRack({ addresses: IN_ONE_WORD }, wordMapped());
  io.write(DRIVE);
  await scanUntil(io, ({ live }) => live === DRIVE);
  rack.registers.set(9, 0);
  rack.requests.length = 0;
  io.write(DRIVE | LAMP);
  expect((await faulted(io)).code).toBe('outputs-lost');
  expect(wordsWritten(rack).filter(([, , word]) => word & DRIVE)).toEqual([]);
});

test('with single writes, a stop switches off what moves before it does the lamp', async () => {
  const { rack, io } = await openRack({ writes: 'single', addresses: { Lamp: 0, Drive: 2 } });
  io.write(DRIVE | LAMP);
  await scanUntil(io, () => rack.coils[0] && rack.coils[2]);
  await eventually(() => expect(io.isBusy()).toBe(false));
  rack.requests.length = 0;
  io.write(0);
  await scanUntil(io, ({ live }) => live === 0);
  expect(writesTo(rack)).toEqual(['2:0', '0:0']);
});

async function wago(options) {
  const rack = await startRack({ inputs: [true, false] });
  rack.quirk = mirrorsOutputs(rack);
  const io = ioFor({ rack }, options);
  await io.open();
  return { rack, io };
}

test('a coupler that shows its outputs at 512 is read back there', async () => {
  const { rack, io } = await wago({ readBack: { offset: 512, afterMs: 0 } });
  io.write(VALVE);
  await scanFor(io, rack, 60);
  rack.loseCoils();
  expect((await faulted(io)).code).toBe('outputs-lost');
});

test('without the offset, its fault points to readBack', async () => {
  const { io } = await wago({});
  expect(io.read(0).fault.remedy.en).toContain('"readBack"');
});

test('a read-back that lags is given its time, and no more', async () => {
  const rack = await startRack();
  const history = [{ atMs: -Infinity, coils: [] }];
  rack.onWrite = ({ atMs }) => history.push({ atMs, coils: [...rack.coils] });
  rack.quirk = ({ code, address, count, atMs }) =>
    code === 1
      ? pack(1, history.findLast((write) => write.atMs <= atMs - 30).coils, address, count)
      : undefined;
  const io = ioFor({ rack }, { readBack: { offset: 0, afterMs: 30 } });
  await io.open();
  for (const outputs of [VALVE, LAMP, VALVE | LAMP, DRIVE]) {
    io.write(outputs);
    await scanFor(io, rack, 20);
  }
  // A lamp that never rests does not keep the others from being checked.
  rack.loseCoils();
  await scanUntil(io, ({ fault, live }) => fault || io.write(DRIVE | (~live & LAMP)));
  expect(rack.coils[0]).toBe(false);
});

test('a module with no inputs and no read-back is still missed when it goes', async () => {
  const [rack, panel] = [await startRack(), await startRack()];
  const on = { Start: 'panel', Stop: 'panel' };
  const io = ioFor({ rack, panel }, { on, readBack: 'none', timeoutMs: 200 });
  await io.open();
  await scanFor(io, rack, 1);
  rack.silent = true;
  expect((await faulted(io)).cause.en).toContain('"rack" does not answer');
});

test('a module that needs a pause after each reply gets it from gap', async () => {
  const { rack, io } = await openRack({ gapMs: 10 }, { quirk: needsRest() });
  io.write(VALVE);
  await scanFor(io, rack, 20);
  expect([rack.coils[1], io.devices().rack.retries]).toEqual([true, 0]);
});

test('without gap, its retries are counted, and its reads are seen to be far apart', async () => {
  const { io } = await openRack({ timeoutMs: 120 }, { quirk: needsRest() });
  await scanUntil(io, () => io.devices().rack.longestGapMs > 100);
  expect(io.devices().rack.retries).toBeGreaterThan(0);
});

test.each([5, 6, 11])('exception %i, now and then, is retried and is no fault', async (busy) => {
  const { rack, io } = await openRack();
  rack.quirk = ({ code }) => (rack.requests.length % 3 === 1 ? refusal(code, busy) : undefined);
  io.write(VALVE);
  await scanFor(io, rack, 9);
  expect([rack.coils[1], io.devices().rack.retries >= 3]).toEqual([true, true]);
});

test('a device that stays busy is a fault that does not blame the addresses', async () => {
  const { rack, io } = await openRack({ timeoutMs: 200 });
  rack.exception = 11;
  const { cause, remedy } = await faulted(io);
  expect(cause.en).toMatch(/stayed busy.*exception 11/);
  expect(remedy.en).not.toContain('address');
});

const withByte = (at, value) => (reply) => Buffer.from(reply).fill(value, at, at + 1);

test.each([
  ['another unit', withByte(6, 9), /sent (.. ){6}07 02 00 00 00 02, heard (.. ){6}09 02 01 00/],
  ['another transaction', withByte(0, 0x77), /sent 00 .*, heard 77 /],
  ['the wrong byte count', withByte(8, 3), /sent .*, heard (.. ){7}02 03 00/],
  ['a serial frame', () => Buffer.from('0702010061a1', 'hex'), /modbus-rtu-over-tcp.*heard 07 02/],
])('a reply with %s is a fault that shows both frames', async (_, tamper, words) => {
  const { rack, io } = await openRack({ timeoutMs: 200, readBack: 'none' });
  rack.tamper = tamper;
  expect(await faulted(io)).toMatchObject({
    code: 'bad-reply',
    cause: { en: expect.stringMatching(words) },
  });
});
