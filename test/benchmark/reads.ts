// How long crowds of readers can keep the supervisor from its beat, with the most that it may serve.
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import {
  LARGE_MACHINE,
  largestProgram,
  largestRecording,
  largestStore,
} from '../support/largest.js';
import { FakeModbusDevice } from '../support/modbus-device.js';
import { BY_SHIFT, crowd, LONGEST, routesOf, SHIFTS } from '../support/readers.js';
import { here, rackConfig, row, run, scratch, signalsOf } from './harness.js';

export async function reads() {
  const folder = scratch();
  largestStore(join(folder, 'old.db'));
  largestRecording(join(folder, 'old-recordings'));
  const rack = await new FakeModbusDevice().start();
  const config = rackConfig(rack.port, {
    ...{ machine: LARGE_MACHINE, job: {}, ladder: largestProgram(folder) },
    ...{ data: '.', shifts: SHIFTS, http: { rateLimit: 0 } },
    signals: signalsOf(['Start', 'Stop', 'Part'], ['Motor', 'Valve']),
  });
  const env = { ...process.env, NODE_OPTIONS: `--require "${here('pause-meter.cjs')}"` };
  const { url, child, status, kill } = await run(config, { folder, env });
  const lines = createInterface(child.stdout);
  const pauseMs = async () => {
    child.kill('SIGUSR2');
    for (;;) {
      const { pauseMs } = JSON.parse((await once(lines, 'line'))[0]);
      if (pauseMs !== undefined) return pauseMs;
    }
  };

  const pauses = [];
  await pauseMs();
  for (const route of [...(await routesOf(url, 'large')), ...LONGEST, BY_SHIFT]) {
    await crowd(url, route.startsWith('/recordings/') ? 4 : 64, 1000, [route]);
    pauses.push({ route, ms: await pauseMs() });
  }
  const { fault } = await status();
  for (const { route, ms } of pauses.sort((a, b) => b.ms - a.ms).slice(0, 3)) {
    row(`Longest pause under ${route}`, `${ms.toFixed(0)} ms`, {
      target: 'under 75 ms, and no fault',
      met: ms < 75 && fault === null,
    });
  }
  await kill();
  await rack.stop();
}
