// The built command with an axis in motion and a numeric output on, while its processes die.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { configFile, eventually, scratch, startCutpress, talkTo } from '../../support/cutpress.js';
import { FakeLeadshine } from '../../support/leadshine-drive.js';
import { FakeModbusDevice } from '../../support/modbus-device.js';
import { scansPass } from '../../support/wired.js';

const SPEED = 0x2001;

async function wiredLine() {
  const [rack, unit] = await Promise.all([1, 2].map(() => new FakeModbusDevice().start()));
  onTestFinished(() => Promise.all([rack.stop(), unit.stop()]).then(() => {}));
  const drive = new FakeLeadshine(unit);
  rack.inputRegisters.set(0, 12_000);
  const data = scratch();
  const file = configFile({
    machine: {
      name: 'line',
      inputs: { Pressure: { kind: 'number', unit: 'bar' } },
      outputs: { Speed: { unit: 'Hz' } },
      axes: { Roll: { speed: 100 } },
      cycle: [{ set: { Speed: 50 }, move: 'Roll', by: 100_000 }],
    },
    data,
    watchdog: '1500ms',
    devices: {
      rack: { ...rack.config, timeout: '2s' },
      stepper: { ...unit.config, timeout: '2s', drive: 'leadshine', pulsesPerTurn: 10_000 },
    },
    signals: {
      ...{ Start: { device: 'rack', input: 0 }, Stop: { device: 'rack', input: 1 } },
      Pressure: { device: 'rack', inputRegister: 0, raw: [4000, 20_000], scale: [0, 250] },
      Speed: { device: 'rack', holding: SPEED, perUnit: 100 },
      Roll: { device: 'stepper', perUnit: 100 },
    },
  });
  const motion = () => [drive.isMoving, rack.registers.get(SPEED)];
  const run = () => startCutpress(['run', file, '--port', '0']);
  async function running() {
    const cutpress = await run();
    await eventually(async () => expect((await cutpress.status()).waitingFor).toEqual(['Start']));
    rack.inputs[0] = true;
    await eventually(() => expect([...motion(), drive.shaft > 0]).toEqual([true, 5000, true]));
    return cutpress;
  }
  return { rack, drive, file, data, motion, run, running };
}

test.each(['control', 'supervisor'])('a kill of the %s process stops both', async (which) => {
  const { motion, running } = await wiredLine();
  const { controlPid, child } = await running();
  process.kill(which === 'control' ? controlPid : child.pid, 'SIGKILL');
  await eventually(() => expect(motion()).toEqual([false, 0]));
});

test.each(['outputs-off', 'a restart'])('after a kill of both, %s does', async (what) => {
  const { motion, running, run, file, drive } = await wiredLine();
  const { child, exited } = await running();
  process.kill(-child.pid, 'SIGKILL');
  await exited;
  expect(motion()).toEqual([true, 5000]);
  if (what === 'outputs-off') expect(await talkTo(['outputs-off', file]).exited).toBe(0);
  // Start is still held, and must not count.
  else await scansPass(await run(), 200);
  expect([...motion(), drive.moves.length]).toEqual([false, 0, 1]);
});

test('a broken loop stops both, and its recording replays and has the numbers', async () => {
  const { rack, motion, running, data } = await wiredLine();
  const cutpress = await running();
  rack.inputRegisters.set(0, 0);
  await eventually(() => expect(motion()).toEqual([false, 0]));
  const [fault] = await eventually(async () => {
    const { items } = (await cutpress.call('GET', '/faults')).body;
    return (expect(items[0].recording).toBeTruthy(), items);
  });
  expect(fault.code).toBe('Pressure-range');
  const { body } = await eventually(async () => {
    const answer = await cutpress.call('GET', `/recordings/${fault.recording}/trace`);
    return (expect(answer.code).toBe(200), answer);
  });
  const of = (name) => body.values.filter(({ signal }) => signal === name).map((it) => it.value);
  expect([of('Pressure'), of('Speed')]).toEqual([
    [125, null],
    [0, 50, 0],
  ]);
  const saved = readdirSync(data, { recursive: true }).find((name) =>
    /recordings\/.*json/.test(name),
  );
  const replay = talkTo(['replay', join(data, saved)]);
  expect([await replay.exited, replay.output]).toEqual([0, expect.stringContaining('range')]);
});

test('io watches a number, and offers no axis to pulse', async () => {
  const { rack, file, drive } = await wiredLine();
  const io = talkTo(['io', file]);
  const says = (pattern) => eventually(() => expect(io.output).toMatch(pattern));
  await says(/Pressure +125 bar/);
  rack.inputRegisters.set(0, 20_000);
  await says(/Pressure +250 bar/);
  io.child.stdin.write('Roll\n');
  await says(/not an output/);
  expect(drive.moves).toEqual([]);
});
