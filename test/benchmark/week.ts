import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { pino } from 'pino';
import { configFrom } from '../../src/config/load.js';
import { EventDetector } from '../../src/runtime/control/event-detector.js';
import { statusOf } from '../../src/scan/status.js';
import { TraceBuffer } from '../../src/scan/recorder/recording.js';
import { WorkerClient } from '../../src/runtime/records/store-client.js';
import { openRecords } from '../../src/runtime/records/records.js';
import { SimulationRunner } from '../../src/sim/simulation-runner.js';
import { Recordings } from '../../src/runtime/supervisor/recordings.js';
import { MachineProxy } from '../../src/runtime/supervisor/machine-proxy.js';
import { here, row, scratch } from './harness.js';

const DAY_MS = 86_400_000;
const SLICE_MS = 60_000;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

/** A week cannot be had in real time, so both processes' parts run here, on virtual time. */
export async function week() {
  const config = configFrom({ machine: 'cutter', scan: '20ms', job: { sheetMm: 840 } });
  const proxy = new MachineProxy(config, {});
  const sim = new SimulationRunner(proxy.machine, config.program, config.plant);
  const folder = scratch();
  new Recordings(proxy, folder);
  const file = join(folder, 'week.db');
  const link = new WorkerClient(file, here('../../dist/records/worker.js'));
  const records = await openRecords(proxy, file, pino({ enabled: false }), link);

  const events = [];
  const journal = new EventDetector(sim.controller, (event) => events.push(event));
  const head = new TraceBuffer(sim.controller);
  sim.onScan = (nowMs, command) => {
    journal.observe(nowMs);
    head.note(nowMs, command);
  };
  sim.act({ type: 'operator', on: true });

  const heapsMb = [];
  for (let day = 1; day <= 7; day++) {
    while (sim.nowMs < day * DAY_MS) {
      sim.wait(SLICE_MS);
      const snapshot = { ...statusOf(sim.controller), nowMs: sim.nowMs };
      proxy.take({ snapshot, changed: true, events: events.splice(0), segments: head.take() });
      if (sim.nowMs % (60 * SLICE_MS) === 0) await records.flush();
    }
    collect();
    heapsMb.push(process.memoryUsage().heapUsed / 2 ** 20);
  }
  const discs = records.counters.lifetimeParts;
  await records.close();
  const [first, last] = [heapsMb[0], heapsMb.at(-1)];
  row(`Heap after a simulated week, ${discs} discs`, `${last.toFixed(1)} MB`, {
    baseline: `${first.toFixed(1)} MB after a day`,
    target: 'within 5 %',
    met: last <= 1.05 * first,
  });
}
