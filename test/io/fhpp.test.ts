import { describe, expect, test } from 'vitest';
import { CENTRED, MOVE, openServo } from './fhpp-rig.js';
import { eventually } from './rig.js';

const ENABLE = '0100 0300 0301';
const GO = '4301 4303 4301';
const faulted = ({ fault }) => fault;
const healthy = ({ fault }) => !fault;

describe('a move', () => {
  test('without the output, the drive is halted and stays disabled', async () => {
    const { drive, exchanges } = await openServo();
    expect((await exchanges(0, 270)).inputs).toBe(0);
    expect(drive.words).toBe('0000');
    expect(drive.frames[0].slice(4)).toBe('000000130317000000040000000408' + '0000002800000000');
  });

  test('without a target, nothing moves and nothing is centred', async () => {
    const { drive, exchanges } = await openServo({ homed: true, position: 0 });
    expect((await exchanges(MOVE, null)).inputs).toBe(0);
    expect(drive.words).toBe('0000');
  });

  test('the first enables, homes and moves; the next does not home', async () => {
    const { drive, centre, exchanges } = await openServo();
    await centre(270);
    expect(drive.position).toBe(270_000);
    expect((await exchanges(0, 270)).inputs).toBe(CENTRED);
    expect(drive.words).toBe(`0000 ${ENABLE} 0305 0301 ${GO} 4300 4340`);

    await exchanges(0, 100, 2);
    drive.telegrams = [];
    await centre(100);
    expect(drive.words.replace('4340 ', '')).toBe(`${ENABLE} ${GO}`);
    expect(drive.position).toBe(100_000);
  });

  test.each([
    [270, 1000, 0x0004, 0x1eb0],
    [-1.5, 1000, 0xffff, 0xfa24],
    [2000, 1_000_000, 0x7735, 0x9400],
    [12.34, 10, 0, 123],
  ])('%s mm at %s units a millimetre is sent and read back', async (mm, unitsPerMm, high, low) => {
    const { drive, centre } = await openServo({ homed: true }, { unitsPerMm });
    await centre(mm);
    expect(drive.telegrams).toContainEqual([0x4303, 40, high, low]);
  });

  test('Centred goes with the target, before any reply', async () => {
    const { io, centre } = await openServo();
    await centre(270);
    const centredAt = (targetMm) => {
      io.write(0, { values: [], targets: [targetMm] });
      return io.read(0).inputs === CENTRED;
    };
    expect([269, 269.6, null, 270].map(centredAt)).toEqual([false, true, false, true]);
  });

  test.each([{ homed: false }, { position: 0 }, { enableInput: false }])(
    'Centred is lost with %o',
    async (change) => {
      const { drive, centre, exchanges } = await openServo();
      await centre(270);
      await exchanges(0, 270, 3);
      Object.assign(drive, change);
      expect(await exchanges(0, 270, 3)).toMatchObject({ inputs: 0, fault: null });
    },
  );

  test('a new target in mid-move halts, then goes there', async () => {
    const { drive, until, centre } = await openServo({ homed: true, jammed: true });
    await until(MOVE, 270, () => drive.words.endsWith(GO));
    await until(MOVE, 50, () => !drive.task);
    drive.jammed = false;
    await centre(50);
    expect(drive.words).toBe(`0000 ${ENABLE} ${GO} 4300 ${ENABLE} ${GO}`);
    expect(drive.position).toBe(50_000);
  });
});

describe('halting', () => {
  test.each([
    ['a move', true, GO, '4300 4340'],
    ['homing', false, '0305 0301', '0300 0340'],
  ])('dropping the output halts %s and clears what is left', async (_, homed, last, halt) => {
    const { drive, until, exchanges } = await openServo({ homed, jammed: true });
    await until(MOVE, 270, () => drive.words.endsWith(last));
    await exchanges(0, 270);
    expect(drive.words).toBe(`0000 ${ENABLE} ${last} ${halt}`);
    expect(drive.task).toBeNull();
  });

  test('closing halts a move', async () => {
    const { drive, io, until } = await openServo({ homed: true, jammed: true });
    await until(MOVE, 270, () => drive.moving);
    expect(await io.close()).toEqual([]);
    expect(drive.telegrams.at(-1)[0]).toBe(0x4300);
  });

  test('after a broken link the first word is a halt, and the move is forgotten', async () => {
    const { drive, until, exchanges } = await openServo({ homed: true, jammed: true });
    await until(MOVE, 270, () => drive.words.endsWith(GO));
    drive.reset();
    expect((await until(MOVE, 270, faulted)).fault.code).toBe('link-lost');
    await exchanges(0, 270);
    expect(drive.words).toBe(`0000 ${ENABLE} ${GO} 0000`);
    expect(drive.task).toBeNull();
  });

  test('the retry of an unanswered poll does not repeat a withdrawn move', async () => {
    const { drive, io, until } = await openServo({ homed: true, jammed: true }, { timeoutMs: 400 });
    await until(MOVE, 270, () => drive.words.endsWith(GO));
    drive.silent = true;
    drive.frames = [];
    await until(MOVE, 270, () => drive.frames.length > 0);
    io.write(0, { values: [], targets: [270] });
    drive.silent = false;
    await eventually(() => expect(drive.frames.length).toBeGreaterThan(1));
    expect(drive.frames[1].slice(34, 38)).toBe('4300');
  });
});

describe('faults', () => {
  test.each([
    ['drive-fault', { fault: true, faultLasts: true }, { faultLasts: false }],
    ['drive-no-voltage', { loadVoltage: false }, { loadVoltage: true }],
    ['drive-tool-control', { toolHasControl: true }, { toolHasControl: false }],
    ['drive-disabled', { enableInput: false }, { enableInput: true }],
    ['device-refused', { exception: 4 }, { exception: 0 }],
  ])('%s names the drive, and its repair moves nothing', async (code, failure, repair) => {
    const { drive, until, exchanges } = await openServo({ homed: true, jammed: true });
    await until(MOVE, 270, () => drive.moving);
    Object.assign(drive, failure);
    const { fault, stale } = await until(MOVE, 270, faulted);
    expect([fault.code, stale]).toEqual([code, CENTRED]);
    expect(fault.cause.en).toContain('"servo"');
    expect(fault.cause.es).toContain('"servo"');

    drive.telegrams = [];
    Object.assign(drive, repair, { jammed: false });
    await until(0, 270, healthy);
    await exchanges(0, 270);
    expect(drive.words).toMatch(/^((0000|0800) ?)+$/);
    expect(drive.position).toBe(1234);
  });

  test('a fault found at start-up is reported, and acknowledged while disabled', async () => {
    const { drive, io, until } = await openServo({ fault: true });
    expect(io.read(0).fault.code).toBe('drive-fault');
    await until(0, 270, healthy);
    expect(drive.words).toBe('0000 0800 0000');
  });

  test('a fault whose cause lasts stays in every sample', async () => {
    const { drive, until } = await openServo({ fault: true, faultLasts: true });
    const sample = await until(0, 270, ({ fault }) => !fault || drive.telegrams.length > 9);
    expect(sample.fault.code).toBe('drive-fault');
  });

  test('a move that ends outside the tolerance says where', async () => {
    const { until } = await openServo({ misses: -600 });
    const { fault } = await until(MOVE, 270, faulted);
    expect(fault.code).toBe('drive-out-of-position');
    expect(fault.cause.en).toContain('269.40 mm ≠ 270.00 mm');
  });

  test('a target too large for the telegram is never sent', async () => {
    const { drive, until } = await openServo({}, { unitsPerMm: 1e7 });
    expect((await until(MOVE, 270, faulted)).fault.code).toBe('drive-out-of-position');
    expect(drive.words).toBe('0000');
  });

  test('a silent drive is a lost link', async () => {
    const { io } = await openServo({ silent: true }, { timeoutMs: 20 });
    expect(io.read(0).fault.code).toBe('link-lost');
  });
});
