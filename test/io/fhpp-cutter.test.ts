import { expect, onTestFinished, test } from 'vitest';
import { createController, type Command } from '../../src/scan/controller.js';
import { programOf } from '../../src/model/program.js';
import { createFieldIo } from '../../src/io/field-io.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { servoWiring, startDrive } from './fhpp-rig.js';
import { eventually } from './rig.js';

/** The real controller over a drive on the wire. The test holds the other inputs, and the clock. */
async function openCutter(state = {}) {
  const drive = await startDrive(state);
  const job = { sheetMm: 840, thicknessMm: 3 };
  const program = programOf(cutter, { fitted: ['Centring'], job });
  const controller = createController(cutter, program);
  const io = createFieldIo(cutter, program, servoWiring(drive));
  onTestFinished(async () => void (await io.close()));
  await io.open();

  let nowMs = 0;
  const scan = ({ held = [] as string[], dtMs = 2, command = undefined as Command } = {}) => {
    const sample = io.read((nowMs += dtMs));
    const inputs = sample.inputs | cutter.inputs.bits(['S1', 'S3', 'S5', ...held]);
    io.write(controller.scan(nowMs, { ...sample, inputs }, command), controller.setpoints);
    io.poll();
  };
  const press = (button) => {
    for (const held of [[], [button], []]) for (let i = 0; i < 10; i++) scan({ held });
  };
  return {
    drive,
    controller,
    scan,
    press,
    until: (holds) => eventually(() => (scan(), expect(holds()).toBeTruthy())),
    on: () => cutter.outputs.namesOf(controller.memory.outputs),
    fault: () => controller.memory.latch.fault?.code,
  };
}

test('Start centres the carriages, and a second Start cuts', async () => {
  const { drive, press, until, on, fault } = await openCutter();
  press('Start');
  expect(on()).toEqual(['Centring']);
  await until(() => drive.words.endsWith('4340'));
  expect([drive.position, on()]).toEqual([270_000, []]);
  press('Start');
  expect(on()).toContain('Y1');
  expect(fault()).toBeUndefined();
});

test('after a job change, Start centres again instead of cutting', async () => {
  const { drive, scan, press, until, on } = await openCutter();
  press('Start');
  await until(() => drive.words.endsWith('4340'));
  scan({ command: { type: 'job', job: { sheetMm: 500, thicknessMm: 3 } } });
  press('Start');
  expect(on()).toEqual(['Centring']);
  await until(() => drive.position === 100_000);
});

test('Stop halts the carriages', async () => {
  const { drive, press, until, on, fault } = await openCutter({ homed: true, jammed: true });
  press('Start');
  await until(() => drive.moving);
  press('Stop');
  await until(() => !drive.task);
  expect(drive.words).toMatch(/4300 4340$/);
  expect([on(), fault()]).toEqual([[], undefined]);
});

test('a move that never ends is halted by the timeout', async () => {
  const { drive, controller, scan, press, until, fault } = await openCutter({ jammed: true });
  press('Start');
  await until(() => drive.moving);
  scan({ dtMs: controller.program.timersMs.centringTravel });
  expect(fault()).toBe('centring-timeout');
  await until(() => !drive.task);
  expect(drive.words).toMatch(/0300 0340$/);
});

test('a drive fault refuses a reset while it lasts, and then needs a fresh Start', async () => {
  const { drive, controller, scan, press, until, on, fault } = await openCutter();
  Object.assign(drive, { fault: true, faultLasts: true });
  await until(fault);
  scan({ command: { type: 'reset' } });
  expect(fault()).toBe('drive-fault');

  drive.faultLasts = false;
  await until(() => !controller.sample.fault);
  expect(fault()).toBe('drive-fault');
  scan({ command: { type: 'reset' } });
  expect([on(), fault()]).toEqual([[], undefined]);
  press('Start');
  await until(() => drive.position === 270_000);
});
