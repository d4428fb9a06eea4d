import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cutter } from '../../src/machines/cutter/index.js';
import { machineOf } from '../../src/machines/index.js';
import { programOf } from '../../src/model/program.js';
import { createController } from '../../src/scan/controller.js';
import { loadMemory, storeMemory } from '../../src/scan/recorder/stored-memory.js';
import { controllerFor } from '../../src/sim/replay/legacy.js';
import { loadRecording } from '../../src/sim/replay/recording-file.js';
import { MIXER, withOwnProgram } from '../safety/machine-kinds.js';

const keysOf = (data, path = '') =>
  Object.entries(data).flatMap(([key, value]) =>
    value && typeof value === 'object' ? keysOf(value, `${path}${key}.`) : path + key,
  );

test.each(['cutter-v2', 'press-v2', 'described-v2', 'riveter-v3'])(
  'the memory of %s is stored again under the keys that it was released with',
  (name) => {
    const path = `test/sim/replay/fixtures/${name}.json`;
    const recording = loadRecording(path);
    const machine = machineOf(recording.program);
    const atPowerUp = keysOf(createController(machine, recording.program).memory.gate);
    const controller = controllerFor(machine, recording);

    expect(keysOf(controller.memory.gate)).toEqual(expect.arrayContaining(atPowerUp));
    const released = JSON.parse(readFileSync(path, 'utf8')).start;
    expect(storeMemory(controller.memory)).toMatchObject(released.memory);
  },
);

test("a job's own field names are stored as they are", () => {
  const { program } = loadRecording('test/sim/replay/fixtures/described-v2.json');
  const { memory } = createController(machineOf(program), program);
  const job = { rounds: 1, iterations: 2, start: 3 };
  const stored = storeMemory({ ...memory, job });
  expect([stored.job, loadMemory(stored, memory, (saved) => saved).job]).toEqual([job, job]);
});

test('the memory at power-up is stored as the releases stored it', () => {
  const stored = (machine) => storeMemory(createController(machine, programOf(machine)).memory);
  const off = { sinceMs: null, presetMs: 0, done: false };
  const press = {
    ...{
      armed: 0,
      granted: -1,
      begun: 0,
      pressedIn: null,
      unused: off,
      warmUp: off,
      firstHand: off,
    },
    ...{ arming: { isReady: false, window: off }, limits: { pulse: off, passage: null } },
  };
  const deadTimes = { driveOff: { ...off, done: true }, brakeOff: off };
  const gate = { ...deadTimes, press, pace: 'free', onTop: false, stopping: false };
  expect(stored(cutter).gate).toEqual(gate);

  const mixer = stored(withOwnProgram(MIXER));
  const run = {
    ...{ step: 'idle', running: false, isPaused: false, rounds: [], stopping: false, at: -1 },
    ...{ hasCounted: false, ended: null, wasTold: false, isStepping: false, isUnsure: false },
    ...{ armed: 0, firstHand: off, wasCounting: false, isRestartDue: false },
    ...{ isReady: false, isReadyArmed: false, setup: null, beginsNumericStep: false },
  };
  expect(mixer.gate).toEqual({ ...gate, run });
  const times = { sinceMs: [0, 0, 0], liftedMs: [0, 0, 0] };
  expect(mixer.filter).toEqual({ bits: null, pending: 0, spent: 0, lifted: 0, ...times });
});
