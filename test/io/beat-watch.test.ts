import { expect, test } from 'vitest';
import { BeatWatch } from '../../src/io/heartbeat-watch.js';

const watching = (heartbeatMs = 100) =>
  new BeatWatch('rack', { heartbeatMs, fitted: ['Heartbeat'] });
const isLate = (beats, ...timesMs) => timesMs.map((ms) => beats.check(ms) !== null);

test.each([
  [10, 450],
  [100, 450],
  [400, 1800],
])(
  'with a heartbeat of %i ms, an edge is due within %i ms of sending the last',
  (heartbeatMs, limitMs) => {
    const beats = watching(heartbeatMs);
    expect(isLate(beats, 5000)).toEqual([false]);
    beats.arrived(5000, 5030);
    expect(isLate(beats, 5000 + limitMs, 5001 + limitMs)).toEqual([false, true]);
    expect(beats.check(5001 + limitMs).cause.en).toContain(`"rack" for ${limitMs} ms`);
  },
);

test('an edge that came late between two scans shows, until the relay has had time to close', () => {
  const beats = watching();
  beats.arrived(0, 1);
  beats.arrived(455, 460);
  expect(isLate(beats, 461, 860, 861)).toEqual([true, true, false]);
});
