import { expect, test } from 'vitest';
import { everyPeriod } from '../../../src/runtime/control/scan-loop.js';
import { Reporter } from '../../../src/runtime/control/reporter.js';
import { ScanMeter } from '../../../src/runtime/control/scan-meter.js';
import { ProcessWatchdog } from '../../../src/runtime/control/process-watchdog.js';

/** Runs one tick for each of `costsMs`, waking `lateMs` late, and gives the time of each. */
async function ticks(costsMs, lateMs = 0) {
  let now = 0;
  const time = { nowMs: () => now, sleepUntil: async (at) => void (now = at + lateMs) };
  const meter = new ScanMeter(10);
  const times = [];
  await everyPeriod(10, time, meter, (at) => {
    now += costsMs[times.push(at) - 1];
    return times.length < costsMs.length;
  });
  return { times, overruns: meter.status().overruns };
}

test('lateness and work do not add up: deadlines are absolute', async () => {
  expect(await ticks([3, 3, 3, 3], 2)).toEqual({ times: [0, 12, 22, 32], overruns: 0 });
});

test('a long scan is counted and skipped, not caught up in a burst', async () => {
  expect(await ticks([1, 35, 1, 1])).toEqual({ times: [0, 10, 50, 60], overruns: 3 });
});

test('the watchdog expires only after its limit, and feeding it starts it again', () => {
  const watchdog = new ProcessWatchdog(30, 10);
  expect([0, 10, 20, 30, 40].map((at) => watchdog.hasExpired(at)).indexOf(true)).toBe(4);
  watchdog.feed();
  expect(watchdog.hasExpired(50)).toBe(false);
});

test('the watchdog does not count the time in which its own process was frozen', () => {
  const watchdog = new ProcessWatchdog(300, 10);
  watchdog.hasExpired(0);
  expect(watchdog.hasExpired(60_000)).toBe(false);
});

test('while the supervisor does not read, the queue is bounded and says what it lost', () => {
  const sent = [];
  const reporter = new Reporter(
    50,
    () => ({}),
    (report, done) => sent.push({ report, done }),
  );
  for (let atMs = 0; atMs < 10_104; atMs++) {
    reporter.noteEvent({ type: 'started', atMs });
    reporter.flush(atMs);
  }
  expect(sent).toHaveLength(4);
  sent[0].done();
  reporter.flush(20_000);
  expect(sent[4].report.events).toHaveLength(10_000);
  expect(sent[4].report.lostEvents).toBe(100);
});
