import { spawnSync } from 'node:child_process';
import { programOf } from '../../src/model/program.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { Simulator } from '../../src/sim/simulator.js';
import { FakeModbusDevice } from '../support/modbus-device.js';
import { COILS, here, INPUTS, launch, rackConfig, run, until } from './harness.js';

/** A rack that keeps no log, and asks `sense` for its inputs as each request arrives. */
export class Rack extends FakeModbusDevice {
  sense = () => this.inputs;

  override answer(pdu) {
    this.requests.length = this.frames.length = 0;
    this.inputs = this.sense();
    return super.answer(pdu);
  }
}

/** The real command, cutting discs on a rack with the simulated plant behind it. */
export async function cycling(config = {}, options = {}) {
  const program = programOf(cutter, { job: { sheetMm: 840 } });
  const plant = new Simulator(cutter, program, { sheets: 1_000_000 });
  const rack = await new Rack().start();
  const fromMs = performance.now();
  rack.sense = () => {
    plant.write(cutter.outputs.bits(COILS.filter((_, coil) => rack.coils[coil])));
    const { inputs } = plant.read(performance.now() - fromMs);
    return INPUTS.map((name) => cutter.inputs.levels(inputs)[name]);
  };

  const cutpress = await run(rackConfig(rack.port, config), options);
  await cutpress.readyToStart();
  plant.act({ type: 'set', levels: { Start: true } }, null);
  await until(() => rack.coils[0], 'the cycle to start');
  plant.act({ type: 'set', levels: { Start: false } }, null);

  async function end() {
    const { state, fault } = await cutpress.status();
    await cutpress.kill();
    await rack.stop();
    if (state !== 'running') throw new Error(`The machine stopped: ${fault?.cause}`);
  }
  return { ...cutpress, end };
}

/** The baseline, at the priority that cutpress takes. */
export function bareLoop(port, periodMs) {
  const loop = launch(process.execPath, [here('bare-loop.js'), String(port), String(periodMs)]);
  spawnSync('chrt', ['--fifo', '--pid', '50', String(loop.child.pid)]);
  return { ...loop, pids: { loop: loop.child.pid } };
}
