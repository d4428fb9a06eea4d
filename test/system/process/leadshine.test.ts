// A stepper drive faked at the wire, under the whole scan. It has 100 pulses to the millimetre.
import { describe, expect, test } from 'vitest';
import { FakeLeadshine } from '../../support/leadshine-drive.js';
import { eventually, startRack } from '../../io/rig.js';
import { scanning } from '../../io/scanning.js';

const FEEDER = {
  name: 'feeder',
  inputs: { Key: 'setup' },
  outputs: ['Knife'],
  axes: { Roll: { speed: '400 mm/s' } },
  job: { length: { default: '40 mm' } },
  cycle: [{ feed: { move: 'Roll', by: 'length' } }, { cut: { do: 'Knife', for: '20ms' } }],
};
const GAUGE = {
  ...FEEDER,
  axes: { Roll: { speed: '400 mm/s', min: 0, max: 600 } },
  cycle: [{ feed: { move: 'Roll', to: 'length' } }, FEEDER.cycle[1]],
};
const LONG = { job: { length: 500 } };

async function rig(machine = FEEDER, { prepare = (drive) => void drive, ...keys } = {}) {
  const rack = await startRack();
  const unit = await startRack();
  const drive = new FakeLeadshine(unit);
  prepare(drive);
  const stepper = { ...unit.config, timeout: '150ms', drive: 'leadshine', pulsesPerTurn: 10_000 };
  const running = await scanning({
    machine,
    devices: { rack: { ...rack.config, timeout: '5s' }, stepper },
    signals: {
      ...{ Start: { device: 'rack', input: 0 }, Stop: { device: 'rack', input: 1 } },
      ...{ Key: { device: 'rack', input: 2 }, Knife: { device: 'rack', coil: 0 } },
      Roll: { device: 'stepper', perUnit: 100 },
    },
    ...keys,
  });
  const start = () => running.press(rack, 'Start');
  const cut = async (parts) => (await start(), running.until({ parts, state: 'idle' }));
  const underWay = async () => {
    const from = drive.shaft;
    await start();
    await eventually(() => expect(Math.abs(drive.shaft - from)).toBeGreaterThan(1000));
  };
  /** Shows that nothing moves by itself once the fault has been reset. */
  const staysAtRest = async () => {
    await running.reset();
    const [shaft, moves] = [drive.shaft, drive.moves.length];
    await running.pass(60);
    expect([drive.isMoving, drive.shaft, drive.moves.length]).toEqual([false, shaft, moves]);
  };
  return { ...running, rack, unit, drive, start, cut, underWay, staysAtRest };
}

const once = (wanted, how) => {
  let isSpent = false;
  return (command) => !isSpent && command.startsWith(wanted) && ((isSpent = true), how);
};

describe('a move', () => {
  test('is one absolute position, after a quick stop, at the described speed', async () => {
    const { drive, unit, cut, status } = await rig();
    expect(unit.requests[0]).toMatchObject({ address: 0x6002, words: [0x40] });
    await cut(1);
    await cut(2);
    expect([drive.moves, drive.shaft]).toEqual([['to 4000', 'to 8000'], 8000]);
    expect(unit.requests.find(({ address }) => address === 0x6200).words[3]).toBe(240);
    expect(status().values).toEqual({ Roll: 80 });
  });

  test('is not ended by the "done" bits of the last one', async () => {
    const { drive, rack, cut } = await rig();
    const cutAt = [];
    rack.onWrite = () => rack.coils[0] && cutAt.push(drive.isMoving || drive.shaft);
    drive.beginsAfterMs = 120;
    await cut(1);
    await cut(2);
    expect(cutAt).toEqual([4000, 8000]);
  });

  test.each(['reply', 'request'])('whose %s is lost feeds once', async (how) => {
    const { drive, cut, status } = await rig();
    drive.loses = once('to', how);
    await cut(1);
    expect([drive.moves, drive.shaft, status().fault]).toEqual([['to 4000'], 4000, null]);
  });

  test('of an endless axis gets a new zero before the end of 32 bits', async () => {
    const { drive, cut, status } = await rig(FEEDER, {
      prepare: (drive) => (drive.count = 2 ** 30 - 5000),
    });
    await cut(1);
    await cut(2);
    expect(drive.commands.filter((command) => command !== 'stop')).toEqual([
      `to ${2 ** 30 - 1000}`,
      'zero',
      'to 4000',
    ]);
    expect([drive.shaft, status().values.Roll]).toEqual([8000, (2 ** 30 + 3000) / 100]);
  });

  test('that never arrives is late', async () => {
    const { drive, start, until } = await rig();
    drive.isJammed = true;
    await start();
    await until({ fault: { code: 'Roll-late' } });
    await eventually(() => expect(drive.isMoving).toBe(false));
  });
});

describe('a move that is cut short is never resumed', () => {
  test('after a stop, and the next one counts from where the axis rests', async () => {
    const { drive, rack, underWay, press, staysAtRest, command, cut } = await rig(FEEDER, LONG);
    await underWay();
    await press(rack, 'Stop');
    await staysAtRest();
    const restsAt = Math.round(drive.shaft);
    expect(restsAt).toBeLessThan(40_000);
    command({ type: 'job', job: { length: 10 } });
    await cut(1);
    expect(drive.moves).toEqual(['to 50000', `to ${restsAt + 1000}`]);
  });

  test('when the reply to the quick stop, or the stop itself, is lost', async () => {
    const { drive, underWay, command } = await rig(FEEDER, LONG);
    await underWay();
    drive.loses = once('stop', 'request');
    command({ type: 'stop' });
    await eventually(() => expect(drive.isMoving).toBe(false));
    expect(drive.shaft).toBeLessThan(40_000);
  });

  test('after an alarm, which is named', async () => {
    const { drive, underWay, until, status, staysAtRest, rack } = await rig(FEEDER, LONG);
    await underWay();
    drive.raise(0x80);
    await until({ fault: { code: 'drive-fault' } });
    expect(status().fault.cause.en).toContain('the shaft is locked');
    await staysAtRest();
    expect([drive.alarm, rack.coils[0]]).toEqual([0, false]);
  });

  test('after a reboot between two requests', async () => {
    const { drive, underWay, until, staysAtRest } = await rig(FEEDER, LONG);
    await underWay();
    drive.reboot();
    await until({ fault: { code: 'drive-out-of-position' }, parts: 0 });
    await staysAtRest();
    expect(drive.moves).toEqual(['to 50000']);
  });

  test('after a lost link, whose first request is the quick stop', async () => {
    const { drive, unit, underWay, until, staysAtRest } = await rig(FEEDER, {
      job: { length: 5000 },
    });
    await underWay();
    unit.silent = true;
    await until({ fault: { code: expect.stringMatching(/^link/) } });
    expect(drive.isMoving).toBe(true);
    await unit.stop();
    Object.assign(unit, { silent: false, requests: [] });
    await unit.start();
    await staysAtRest();
    expect(unit.requests[0]).toMatchObject({ address: 0x6002, words: [0x40] });
  });

  test('after the enable input has gone off', async () => {
    const { drive, underWay, until, staysAtRest } = await rig(FEEDER, LONG);
    await underWay();
    drive.isEnabled = false;
    await until({ fault: { code: 'drive-disabled' } });
    drive.isEnabled = true;
    await staysAtRest();
  });

  test('when the I/O is closed', async () => {
    const { drive, underWay, close } = await rig(FEEDER, LONG);
    await underWay();
    expect([await close(), drive.isMoving]).toEqual([[], false]);
  });
});

describe('an axis with limits', () => {
  const homed = async (running) => {
    await running.start();
    await running.until({ lastStop: 'homed', state: 'idle' });
  };

  test('is homed by a press of its own, even if the drive says that it is', async () => {
    const running = await rig(GAUGE, {
      prepare: (drive) => Object.assign(drive, { shaft: 3000, isHomed: true }),
    });
    await homed(running);
    expect([running.drive.shaft, running.drive.moves]).toEqual([0, []]);
    await running.cut(1);
    expect(running.drive.shaft).toBe(4000);
  });

  test('is not homed by an old "homed" bit, in a pause after its shaft has turned', async () => {
    const running = await rig(GAUGE, {
      prepare: (drive) => Object.assign(drive, { shaft: 3000, isHomed: true, beginsAfterMs: 100 }),
    });
    const { drive } = running;
    drive.loses = (command) => command === 'home' && ((drive.shaft -= 50), false);
    await homed(running);
    expect(drive.shaft).toBe(0);
  });

  test('is homed again after a reboot at rest', async () => {
    const running = await rig(GAUGE);
    await homed(running);
    await running.cut(1);
    running.drive.reboot();
    await running.pass();
    await homed(running);
    await running.cut(2);
    expect(running.drive.shaft).toBe(4000);
  });
});

test('a jog is short moves, which end with the button', async () => {
  const { drive, rack, until, command, pass } = await rig();
  rack.inputs[2] = true;
  await until({ mode: 'setup' });
  command({ type: 'jog', move: 'Roll-' });
  await pass(10);
  rack.inputs[0] = true;
  await eventually(() => expect(drive.moves).toEqual(['to -10000', 'to -20000']));
  rack.inputs[0] = false;
  await eventually(() => expect(drive.isMoving).toBe(false));
  expect(drive.shaft).toBeGreaterThan(-20_000);
});

test.each([
  [0x000f, 1, '0x000F = 1'],
  [0x0001, 1600, '0x0001 = 1600'],
])('a drive whose register %i holds %i never moves', async (register, value, words) => {
  const { drive, start, status, pass } = await rig(FEEDER, {
    prepare: ({ unit }) => unit.registers.set(register, value),
  });
  await start();
  await pass();
  expect(status().fault).toMatchObject({ code: 'drive-setup' });
  expect([status().fault.cause.en, drive.moves]).toEqual([expect.stringContaining(words), []]);
});
