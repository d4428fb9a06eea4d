import { expect, test } from 'vitest';
import { LOGICS } from '../../../src/model/program.js';
import { FlightRecorder, SCANS_PER_SEGMENT } from '../../../src/scan/recorder/recording.js';
import { replay } from '../../../src/sim/replay/replay.js';
import { CUTTER, simulatedProxy } from '../../support/machine-proxy.js';

const PRESS = { machine: 'press', job: { runTime: '10min' }, fitted: ['TopCam', 'Heartbeat'] };

/** Works for longer than the recorder holds, so that it starts in mid-run, and then breaks down. */
function breakdown(config, fault) {
  const { proxy, sim, wait } = simulatedProxy(config);
  const recorder = new FlightRecorder(proxy.config.program);
  proxy.on('segments', (segments) => recorder.add(segments));
  sim.act({ type: 'operator', on: true });
  for (let second = 0; second < 80; second++) wait(1000);
  sim.act({ type: 'inject', fault });
  wait(15_000);
  sim.command({ type: 'reset' });
  wait(100);
  return {
    machine: proxy.machine,
    recording: JSON.parse(JSON.stringify(recorder.recording('', null))),
  };
}

test.each(
  LOGICS.flatMap((logic) => [
    [logic, CUTTER, 'no-air'],
    [logic, PRESS, 'thick-stock'],
  ]),
)(
  'under %s, a bounded recording that starts in mid-run replays exactly',
  (logic, config, fault) => {
    const { machine, recording } = breakdown({ ...config, logic }, fault);
    expect(recording.start.memory.production.progress.running).toBe(true);
    expect(recording.scans.length).toBeLessThanOrEqual(8 * SCANS_PER_SEGMENT);
    expect(replay(machine, recording)).toMatchObject({
      difference: null,
      faultCode: expect.any(String),
    });
  },
);
