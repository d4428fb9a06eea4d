import { expect, test } from 'vitest';
import { HeartbeatWatch } from '../../src/io/heartbeat-watch.js';

const watching = (heartbeatMs = 100) =>
  new HeartbeatWatch('rack', { heartbeatMs, fitted: ['Heartbeat'] });
const isLate = (watch, ...timesMs) => timesMs.map((ms) => watch.check(ms) !== null);

test.each([
  [10, 450],
  [100, 450],
  [400, 1800],
])(
  'with a heartbeat of %i ms, an edge is due within %i ms of sending the last',
  (heartbeatMs, limitMs) => {
    const watch = watching(heartbeatMs);
    expect(isLate(watch, 5000)).toEqual([false]);
    watch.arrived(5000, 5030);
    expect(isLate(watch, 5000 + limitMs, 5001 + limitMs)).toEqual([false, true]);
    expect(watch.check(5001 + limitMs).cause.en).toContain(`"rack" for ${limitMs} ms`);
  },
);

test('an edge that came late between two scans shows, until the relay has had time to close', () => {
  const watch = watching();
  watch.arrived(0, 1);
  watch.arrived(455, 460);
  expect(isLate(watch, 461, 860, 861)).toEqual([true, true, false]);
});
