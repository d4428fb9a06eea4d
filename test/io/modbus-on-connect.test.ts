import { expect, test } from 'vitest';
import { ioFor, scanUntil, startRack, writesTo } from './rig.js';

const SAFE = ['0:000', '3:1'];
const [TIMEOUT, RESET] = [0x1120, 0x1121];
const onConnect = [
  { register: TIMEOUT, value: 500 },
  { register: RESET, value: 0xbecf },
  { register: RESET, value: 0xaffe },
];
const locksTimeout = ({ code, address }) => code === 6 && address === TIMEOUT;

async function opened(prepare) {
  const rack = await startRack();
  prepare(rack);
  const io = ioFor({ rack }, { onConnect });
  await io.open();
  return { rack, io, fault: io.read(0).fault };
}

test('registers are written in order before the safe state, on every connection', async () => {
  const { rack, io } = await opened(() => {});
  const expected = ['06112001f4', '061121becf', '061121affe', '0f000000030100'];
  const firstFrames = () => rack.frames.slice(0, 4).map((frame) => frame.slice(14));
  expect(firstFrames()).toEqual(expected);
  rack.frames.length = 0;
  rack.reset();
  await scanUntil(io, ({ fault }) => fault);
  await scanUntil(io, ({ fault }) => !fault);
  expect(firstFrames()).toEqual(expected);
});

test('a locked register that already holds the value is no fault', async () => {
  const { fault } = await opened((rack) => {
    rack.registers.set(TIMEOUT, 500);
    rack.refuses = locksTimeout;
  });
  expect(fault).toBeNull();
});

test('a refused write is a fault, but a tripped watchdog is still reset and made safe', async () => {
  const { rack, io, fault } = await opened((rack) => {
    rack.registers.set(TIMEOUT, 1000);
    rack.refuses = (request) =>
      locksTimeout(request) || (request.values && rack.registers.get(RESET) !== 0xaffe);
  });
  expect(fault.code).toBe('device-refused');
  expect(fault.cause.en).toContain('writing 0x01F4 to register 0x1120');
  expect(rack.coils).toEqual([false, false, false, true]);
  expect(await io.close()).toEqual([]);
});

test.each([
  ['is wrongly acknowledged', 'bad-reply', (rack, isOurs) => void (rack.wrongAck = isOurs)],
  ['breaks the connection', 'link-lost', (rack, isOurs) => void (isOurs && rack.reset())],
])('a write that %s is a fault, after the safe state', async (_, code, failure) => {
  const { rack, fault } = await opened((rack) => {
    rack.refuses = (request) => failure(rack, request.code === 6);
  });
  expect(fault.code).toBe(code);
  expect(writesTo(rack)).toEqual(SAFE);
});
