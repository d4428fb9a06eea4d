import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { configFrom } from '../../src/config/load.js';
import { EventDetector } from '../../src/runtime/control/event-detector.js';
import { ScanMeter } from '../../src/runtime/control/scan-meter.js';
import { statusOf } from '../../src/scan/status.js';
import { createServer } from '../../src/runtime/http/server.js';
import { machineOf } from '../../src/machines/index.js';
import { TraceBuffer } from '../../src/scan/recorder/recording.js';
import { SimulationRunner } from '../../src/sim/simulation-runner.js';
import { MachineProxy } from '../../src/runtime/supervisor/machine-proxy.js';

export const CUTTER = { machine: 'cutter', job: { sheetMm: 840, thicknessMm: 3 } };

/** A machine proxy on a simulation runner, in virtual time, with no second process. */
export function simulatedProxy(data = CUTTER, overrides = {}) {
  const config = { ...configFrom(data), ...overrides };
  const sim = new SimulationRunner(machineOf(config.program), config.program, config.plant);
  const scan = new ScanMeter(config.program.scanMs).status();
  const snapshot = () => ({
    ...statusOf(sim.controller),
    nowMs: sim.nowMs,
    scan,
    devices: {},
    sim: { ...sim.status(), speed: 1 },
  });

  const events = [];
  let reported = 0;
  const newDetector = () => new EventDetector(sim.controller, (event) => events.push(event));
  let detector = newDetector();
  const traceBuffer = new TraceBuffer(sim.controller);
  sim.onScan = (nowMs, command) => {
    detector.observe(nowMs);
    traceBuffer.note(nowMs, command);
  };

  const proxy = new MachineProxy(config, {
    async request(request) {
      if (request.type === 'command') sim.command(request.command);
      else sim.act(request.action);
      wait(0);
      return snapshot();
    },
  });
  const wait = (ms) => {
    sim.wait(ms);
    const fresh = events.slice(reported);
    reported = events.length;
    proxy.take({
      snapshot: snapshot(),
      changed: true,
      events: fresh,
      lostEvents: 0,
      segments: traceBuffer.take(),
      memory: sim.controller.logic.retention?.take(),
    });
  };
  const press = (signal, thenMs = 200) => {
    sim.act({ type: 'press', signal });
    wait(thenMs);
  };
  const powerUp = (retained) => {
    sim.controller.powerUp(retained);
    detector = newDetector();
    wait(100);
  };
  wait(100);
  return { proxy, sim, events, wait, press, powerUp };
}

/** More routes can be added to `app` before the first call. */
export async function simulatedServer(data = CUTTER, overrides = {}) {
  const fixture = simulatedProxy(data, overrides);
  const app = await createServer(
    fixture.proxy,
    pino({ enabled: false }),
    fixture.proxy.config.http.token,
  );
  onTestFinished(() => app.close());
  const call = async (method, url, payload?, headers?) => {
    const response = await app.inject({ method, url, payload, headers });
    return { code: response.statusCode, body: response.json() };
  };
  return { ...fixture, app, call };
}
