import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { configFrom } from '../../src/config/load.js';
import { Journal } from '../../src/runtime/control/event-detector.js';
import { ScanMeter } from '../../src/runtime/control/scan-meter.js';
import { statusOf } from '../../src/scan/status.js';
import { createServer } from '../../src/runtime/http/server.js';
import { machineOf } from '../../src/machines/index.js';
import { TapeHead } from '../../src/scan/recorder/trace-buffer.js';
import { Bench } from '../../src/sim/simulation-runner.js';
import { Station } from '../../src/runtime/supervisor/machine-proxy.js';

export const CUTTER = { machine: 'cutter', job: { sheetMm: 840, thicknessMm: 3 } };

/** A supervisor's view of a bench in virtual time, with no second process. */
export function benchStation(data = CUTTER, overrides = {}) {
  const config = { ...configFrom(data), ...overrides };
  const bench = new Bench(machineOf(config.program), config.program, config.plant);
  const scan = new ScanMeter(config.program.scanMs).status();
  const snapshot = () => ({
    ...statusOf(bench.controller),
    nowMs: bench.nowMs,
    scan,
    devices: {},
    sim: { ...bench.status(), speed: 1 },
  });

  const events = [];
  let reported = 0;
  const newJournal = () => new Journal(bench.controller, (event) => events.push(event));
  let journal = newJournal();
  const head = new TapeHead(bench.controller);
  bench.onScan = (nowMs, command) => {
    journal.observe(nowMs);
    head.note(nowMs, command);
  };

  const station = new Station(config, {
    async request(request) {
      if (request.type === 'command') bench.command(request.command);
      else bench.act(request.action);
      wait(0);
      return snapshot();
    },
  });
  const wait = (ms) => {
    bench.wait(ms);
    const fresh = events.slice(reported);
    reported = events.length;
    station.take({
      snapshot: snapshot(),
      changed: true,
      events: fresh,
      lostEvents: 0,
      tape: head.take(),
      memory: bench.controller.logic.retention?.take(),
    });
  };
  const press = (signal, thenMs = 200) => {
    bench.act({ type: 'press', signal });
    wait(thenMs);
  };
  const powerUp = (retained) => {
    bench.controller.powerUp(retained);
    journal = newJournal();
    wait(100);
  };
  wait(100);
  return { station, bench, events, wait, press, powerUp };
}

/** More routes can be added to `app` before the first call. */
export async function benchServer(data = CUTTER, overrides = {}) {
  const rig = benchStation(data, overrides);
  const app = await createServer(
    rig.station,
    pino({ enabled: false }),
    rig.station.config.http.token,
  );
  onTestFinished(() => app.close());
  const call = async (method, url, payload?, headers?) => {
    const response = await app.inject({ method, url, payload, headers });
    return { code: response.statusCode, body: response.json() };
  };
  return { ...rig, app, call };
}
