import { setTimeout as sleep } from 'node:timers/promises';
import { median, percentile, rackConfig, row, run, times } from './harness.js';
import { bareLoop, Rack } from './rack.js';

const RUNS = 3;
const STOPS = 500;

const CONTROLLERS = {
  cutpress: (port) => run(rackConfig(port, { scan: '1ms' })),
  bare: (port) => bareLoop(port, 1),
};

/** Stop is pressed at an instant chosen beforehand, not by a timer, which would lock to the polls. */
async function latenciesMs(start) {
  const rack = await new Rack().start();
  let [startHeld, stopAtMs] = [false, Infinity];
  rack.sense = () => [startHeld, performance.now() >= stopAtMs, true, false, true, false, true];
  const coilGoes = (on) =>
    new Promise((resolve, reject) => {
      const limit = setTimeout(
        () => reject(new Error('The controller does not follow its inputs.')),
        5000,
      );
      rack.onWrite = ({ atMs }) => rack.coils[0] === on && (clearTimeout(limit), resolve(atMs));
    });
  const controller = await start(rack.port);
  await sleep(1000);

  const latencies = await times(STOPS, async () => {
    // A press that comes too soon after the stop is rightly ignored, so it is repeated.
    const pressing = setInterval(() => (startHeld = !startHeld), 65);
    await coilGoes(true);
    clearInterval(pressing);
    startHeld = false;
    stopAtMs = performance.now() + 5 + Math.random() * 5;
    const latencyMs = (await coilGoes(false)) - stopAtMs;
    stopAtMs = Infinity;
    return latencyMs;
  });
  await controller.kill();
  await rack.stop();
  return latencies;
}

export async function stopLatency() {
  const runs = await times(RUNS, async () => ({
    ours: await latenciesMs(CONTROLLERS.cutpress),
    bare: await latenciesMs(CONTROLLERS.bare),
  }));
  for (const percent of [50, 99]) {
    const [ours, bare] = ['ours', 'bare'].map((who) =>
      median(runs.map((one) => percentile(one[who], percent))),
    );
    row(`Stop to coil off, 1 ms scan, p${percent}`, `${ours.toFixed(2)} ms`, {
      baseline: `${bare.toFixed(2)} ms bare socket loop`,
      ...(percent === 50 && { target: 'at most 1.5 ×', met: ours <= 1.5 * bare }),
    });
  }
}
