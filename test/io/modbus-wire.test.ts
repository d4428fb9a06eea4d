import { expect, test, vi } from 'vitest';
import {
  BRAKE,
  HEARTBEAT,
  DRIVE,
  eventually,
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

const written = (rack, writes) => eventually(() => expect(writesTo(rack)).toEqual(writes));

test('opening writes the safe state in two steps, reads it back and reads the inputs', async () => {
  const rack = await startRack();
  await ioFor({ rack }, { inverted: ['Valve'] }).open();
  // Transaction, protocol, length, unit, function, address, count, then any data.
  const frames = [
    '0001 0000 0008 07 0f 0000 0003 01 02',
    '0002 0000 0008 07 0f 0003 0001 01 01',
    '0003 0000 0006 07 01 0000 0004',
    '0004 0000 0006 07 02 0000 0002',
  ];
  expect(rack.frames).toEqual(frames.map((frame) => frame.replaceAll(' ', '')));
});

test('an inverted input is true when its terminal is off, and false while it is stale', async () => {
  const { rack, io } = await openRack({ inverted: ['Stop'] });
  expect(io.read(0).inputs).toBe(STOP);
  await rack.stop();
  expect((await scanUntil(io, ({ fault }) => fault)).inputs).toBe(0);
});

test('coils and inputs between ours are neither written nor heeded', async () => {
  const { rack, io } = await openRack({ addresses: { Stop: 9, Drive: 16, Valve: 17, Lamp: 19 } });
  rack.coils[18] = true;
  rack.inputs = Array(16).fill(true).with(0, false);
  io.write(BRAKE | VALVE | LAMP);
  await written(rack, ['16:01', '19:1']);
  expect(await scanUntil(io, ({ inputs }) => inputs)).toMatchObject({ inputs: STOP, fault: null });
  await io.close();
  expect(rack.coils[18]).toBe(true);
});

test('addresses far apart are read in requests of their own', async () => {
  const { rack, io } = await openRack({ addresses: { Stop: 65_535, Lamp: 5000 } });
  rack.inputs[65_535] = true;
  expect(await scanUntil(io, ({ inputs }) => inputs)).toMatchObject({ inputs: STOP, fault: null });
  expect(rack.requests.slice(0, 2)).toMatchObject([
    { code: 2, address: 0, count: 1 },
    { code: 2, address: 65_535, count: 1 },
  ]);
});

test('a change is one request where it can be, and otherwise drops before it raises', async () => {
  const { rack, io } = await openRack({ addresses: { Lamp: 10, Brake: 20 } });
  const expected: string[] = [];
  for (const [outputs, ...writes] of [
    [DRIVE, '20:0', '0:10'],
    [VALVE, '0:01'],
    [VALVE | LAMP, '10:1'],
    [DRIVE, '1:0', '10:0', '0:10'],
  ] as const) {
    io.write(outputs);
    expected.push(...writes);
    await written(rack, expected);
  }
});

test('a write goes ahead of a waiting read, and is read back after it', async () => {
  const { rack, io } = await openRack();
  io.poll();
  io.poll();
  io.write(BRAKE | LAMP);
  await scanUntil(io, () => rack.requests.some(({ code }) => code === 1));
  expect(rack.requests.slice(0, 3).map(({ code }) => code)).toEqual([2, 15, 2]);
});

test('outputs that never stop changing do not starve the inputs', async () => {
  const { rack, io } = await openRack();
  rack.onWrite = () => io.write(rack.coils[0] ? VALVE : DRIVE);
  io.write(DRIVE);
  rack.inputs[1] = true;
  expect((await scanUntil(io, ({ inputs }) => inputs)).inputs).toBe(STOP);
});

test('an output stays live until the device has acknowledged it off', async () => {
  const { rack, io } = await openRack();
  io.write(DRIVE);
  io.write(0);
  const liveAtWrites: number[] = [];
  rack.onWrite = () => liveAtWrites.push(io.read(0).live);
  await scanUntil(io, ({ live }) => live === 0);
  expect(liveAtWrites).toEqual([DRIVE | BRAKE, DRIVE]);
});

test('only a reply that changes the sample is reported as an input change', async () => {
  const rack = await startRack();
  const io = ioFor({ rack });
  const onInputChange = vi.fn(() => io.read(0));
  await io.open(onInputChange);
  const first = io.read(0);
  expect(await scanUntil(io, () => rack.requests.length > 10)).toBe(first);
  expect(onInputChange).not.toHaveBeenCalled();
  rack.inputs[0] = true;
  await scanUntil(io, ({ inputs }) => inputs === START);
  expect(onInputChange).toHaveBeenCalledOnce();
});

test('the loop is offered a quick reply to wait for, and not a slow one', async () => {
  const { rack, io } = await openRack();
  expect(io.replies()).toBeNull();
  // The test decides how long each reply seems to take.
  let nowMs = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  try {
    rack.inputs[0] = true;
    io.poll();
    await io.replies();
    expect(io.read(0).inputs).toBe(START);

    const answer = rack.answer.bind(rack);
    rack.answer = (pdu) => ((nowMs += 5), answer(pdu));
    await scanUntil(io, () => rack.requests.length > 20);
    io.poll();
    expect(io.replies()).toBeNull();
  } finally {
    clock.mockRestore();
  }
});

test('replies that arrive a byte at a time are put together', async () => {
  const { rack, io } = await openRack();
  rack.split = true;
  rack.inputs[0] = true;
  const sample = await scanUntil(io, ({ inputs, fault }) => inputs || fault);
  expect(sample).toMatchObject({ inputs: START, fault: null });
});

test('the brake waits the dead time after the drive is acknowledged off, on opening and closing', async () => {
  const rack = await startRack();
  const io = ioFor({ rack }, { deadTimeMs: 40 });
  await io.open();
  io.write(DRIVE);
  await written(rack, ['0:000', '3:1', '0:1000']);
  await io.close();
  expect(writesTo(rack).slice(3)).toEqual(['0:000', '3:1']);
  const times = rack.writes.map(({ atMs }) => atMs);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(40);
  expect(times[4] - times[3]).toBeGreaterThanOrEqual(40);
});

test('an edge of Heartbeat that had to wait for the bus is still sent', async () => {
  const { rack, io } = await openRack({ addresses: { Heartbeat: 4 } });
  const levels = [];
  rack.onWrite = () => levels.push(Boolean(rack.coils[4]));
  rack.lateMs = 30;
  io.poll();
  io.write(BRAKE | HEARTBEAT);
  io.write(BRAKE);
  await eventually(() => expect(levels).toContain(true));
});
