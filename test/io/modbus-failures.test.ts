import { expect, test } from 'vitest';
import { expectSpanish } from '../support/spanish.js';
import {
  BRAKE,
  DRIVE,
  eventually,
  faulted,
  ioFor,
  LAMP,
  openRack,
  scanUntil,
  START,
  startRack,
  STOP,
  VALVE,
  writesTo,
} from './rig.js';

const SAFE = ['0:000', '3:1'];
const TIMEOUT_MS = 200;
const recovered = (io) => scanUntil(io, ({ fault }) => !fault);

async function driving(options = {}) {
  const { rack, io } = await openRack(options);
  io.write(DRIVE);
  await scanUntil(io, () => rack.requests.some(({ code }) => code === 1));
  await eventually(() => expect(io.isBusy()).toBe(false));
  rack.requests.length = 0;
  return { rack, io };
}

test.each([
  ['goes silent', 'link-lost', 'no reply in 200 ms', { silent: true }],
  ['answers late', 'link-lost', 'no reply in 200 ms', { lateMs: 5 * TIMEOUT_MS }],
  ['answers with an exception', 'device-refused', 'exception 4', { exception: 4 }],
  ['loses its coils', 'outputs-lost', '(Drive)', { coils: [] }],
])('a device that %s is a named fault, and comes back safe', async (_, code, detail, failure) => {
  const { rack, io } = await driving({ timeoutMs: TIMEOUT_MS });
  Object.assign(rack, failure);
  const fault = await faulted(io);
  expect(fault.code).toBe(code);
  expect(fault.cause.en).toContain('"rack"');
  expect(fault.cause.en).toContain(detail);
  expectSpanish(fault.cause, '"rack"', ['drive', 'valve', 'lamp', 'brake']);
  Object.assign(rack, { silent: false, lateMs: 0, exception: 0 });
  await recovered(io);
  expect(writesTo(rack).slice(-2)).toEqual(SAFE);
});

test('a request is sent twice before silence is a fault, and what was on stays live', async () => {
  const { rack, io } = await driving({ timeoutMs: TIMEOUT_MS });
  rack.silent = true;
  rack.frames.length = 0;
  io.write(0);
  expect((await scanUntil(io, ({ fault }) => fault)).live).toBe(DRIVE);
  await eventually(() => expect(rack.frames.length).toBeGreaterThan(2));
  // A new connection counts its transactions from 1 again.
  expect(rack.frames.findIndex((frame) => frame.startsWith('0001'))).toBe(2);
});

test('one missed reply is no fault, and is ignored when it comes merged with the next', async () => {
  const { rack, io } = await openRack({ timeoutMs: TIMEOUT_MS });
  rack.mergeNext = true;
  const answer = rack.answer.bind(rack);
  rack.answer = (pdu) => ((rack.inputs = [rack.mergeNext, !rack.mergeNext]), answer(pdu));
  const sample = await scanUntil(io, ({ inputs, fault }) => inputs || fault);
  expect(sample).toMatchObject({ inputs: STOP, fault: null });
});

test('a retry does not switch on what the scan has since withdrawn', async () => {
  const { rack, io } = await openRack({ timeoutMs: TIMEOUT_MS });
  rack.mergeNext = true;
  io.write(BRAKE | VALVE);
  io.write(BRAKE);
  await scanUntil(io, ({ live }) => live === BRAKE);
  expect(writesTo(rack)).toEqual(['0:010', '0:000']);
});

test('an acknowledgement of other coils is a fault', async () => {
  const { rack, io } = await openRack();
  rack.wrongAck = true;
  io.write(BRAKE | LAMP);
  expect((await faulted(io)).code).toBe('bad-reply');
});

test('a later write does not quietly restore a lost coil', async () => {
  const { rack, io } = await driving();
  rack.loseCoils();
  io.write(DRIVE | LAMP);
  expect((await faulted(io)).code).toBe('outputs-lost');
  expect(rack.writes.some(({ address, values }) => address === 0 && values?.[0])).toBe(false);
});

test('a reset shows in a sample even when the link is back before the next scan', async () => {
  const { rack, io } = await driving();
  rack.reset();
  io.poll();
  await eventually(() =>
    expect(rack.requests.map(({ code }) => code).slice(-4)).toEqual([15, 15, 1, 2]),
  );
  io.write(DRIVE);
  expect(io.read(0).fault?.code).toBe('link-lost');
  await recovered(io);
  expect(writesTo(rack)).toEqual(SAFE);
});

test('a silent device holds up neither the inputs nor the outputs of another', async () => {
  const [rack, panel] = [await startRack(), await startRack()];
  const io = ioFor({ rack, panel }, { on: { Stop: 'panel', Lamp: 'panel' }, timeoutMs: 600_000 });
  await io.open();
  rack.silent = true;
  io.write(BRAKE | VALVE | LAMP);
  panel.inputs[1] = true;
  expect((await scanUntil(io, ({ inputs }) => inputs === STOP)).fault).toBeNull();
  expect(panel.coils[2]).toBe(true);
});

test('a device that stays down does not hide the fault of another', async () => {
  const [rack, panel] = [await startRack(), await startRack()];
  const io = ioFor({ rack, panel }, { on: { Stop: 'panel' } });
  await rack.stop();
  await io.open();
  expect(io.read(0).stale).toBe(START);
  panel.reset();
  await scanUntil(io, ({ fault }) => fault.cause.en.includes('"panel"'));
  expect((await scanUntil(io, ({ stale }) => stale === START)).fault.cause.en).toContain('"rack"');
});

test('closing tries a fresh connection when the old one has died', async () => {
  const { rack, io } = await driving();
  rack.reset();
  expect(await io.close()).toEqual([]);
  expect(writesTo(rack)).toEqual(SAFE);
  await eventually(() => expect(rack.sockets.size).toBe(0));
});

test('closing gives up on a silent device, and says so', async () => {
  const { rack, io } = await driving({ timeoutMs: TIMEOUT_MS });
  rack.silent = true;
  io.poll();
  expect(await io.close()).toEqual([expect.stringMatching(/"rack" could not be made safe/)]);
});
