import { expect, onTestFinished } from 'vitest';
import { configFrom } from '../../src/config/load.js';
import { createFieldIo } from '../../src/io/field-io.js';
import { machineOf } from '../../src/machines/index.js';
import { createController } from '../../src/scan/controller.js';
import { statusOf } from '../../src/scan/status.js';
import { eventually } from './rig.js';

/** A whole configuration, scanned in real time on its real drivers, in this process. */
export async function scanning(config) {
  const { program, wiring } = configFrom(config);
  const machine = machineOf(program);
  const controller = createController(machine, program);
  const io = createFieldIo(machine, program, wiring);
  const scan = (command = null) => {
    const nowMs = performance.now();
    io.write(controller.scan(nowMs, io.read(nowMs), command), controller.setpoints);
  };
  await io.open(scan);
  let scans = 0;
  const timer = setInterval(() => (scans++, scan(), io.poll()), 2);
  const close = () => (clearInterval(timer), io.close());
  onTestFinished(async () => void (await close()));

  const status = () => statusOf(controller);
  const until = (wanted) => eventually(() => expect(status()).toMatchObject(wanted));
  const pass = async (count = 30) => {
    const from = scans;
    await eventually(() => expect(scans).toBeGreaterThan(from + count));
  };
  /** Presses the rack's input until the scan has seen it, once its release has been seen. */
  async function press(rack, name) {
    const { address } = wiring.terminals.find(({ signal }) => signal === name);
    await pass(10);
    for (const level of [true, false]) {
      rack.inputs[address] = level;
      await until({ inputs: { [name]: level } });
    }
  }
  const reset = () =>
    eventually(() => (scan({ type: 'reset' }), expect(status().fault).toBeNull()));
  await pass(10);
  return { io, status, until, pass, press, reset, close, command: scan };
}
