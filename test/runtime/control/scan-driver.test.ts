import { expect, test } from 'vitest';
import { FieldDriver } from '../../../src/runtime/control/scan-driver.js';
import { ScanMeter } from '../../../src/runtime/control/scan-meter.js';
import { programOf } from '../../../src/model/program.js';
import { stateOf } from '../../../src/scan/status.js';
import { createController } from '../../../src/scan/controller.js';
import { cutter } from '../../../src/machines/cutter/index.js';

test('a Stop is written before the logic runs, and still counts if it is gone by then', async () => {
  const program = programOf(cutter, { job: { sheetMm: 840 }, debounceMs: 0 });
  const controller = createController(cutter, program);
  const written = [];
  let [inputs, signalChange] = [0, null];
  const io = {
    open: async (onChange) => void (signalChange = onChange),
    poll() {},
    read: () => ({ inputs, stale: 0, live: 0, fault: null }),
    write: (outputs) => written.push(cutter.outputs.namesOf(outputs).join()),
  };
  const sense = (...names) => {
    inputs = cutter.inputs.bits(['S1', 'S3', 'S5', ...names]);
    signalChange();
  };
  const driver = new FieldDriver(controller, io, new ScanMeter(2), 60_000);
  const scansTold = [];
  await driver.open(() => scansTold.push(stateOf(controller)));

  sense();
  sense('Start');
  expect(written.splice(0)).toEqual(['', 'Y1,Lamp']);
  sense('Stop');
  expect([written.at(-1), stateOf(controller)]).toEqual(['', 'running']);
  sense();
  driver.tick(null);
  expect(written).toEqual(['', '', '', '']);
  expect(scansTold).toEqual(['idle', 'running', 'idle', 'idle', 'idle']);
  expect(controller.memory.production.lastStop).toBe('Stop pressed');
});
