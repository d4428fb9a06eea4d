import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { cutter } from '../../../src/machines/cutter/index.js';
import { warnOfPoorLinks } from '../../../src/runtime/supervisor/link-warnings.js';

function watched(driver, scanMs = 2) {
  const warnings = {};
  const proxy = Object.assign(new EventEmitter(), {
    machine: cutter,
    config: {
      wiring: { devices: { rack: { driver } }, terminals: [{ signal: 'Start', device: 'rack' }] },
      program: { scanMs },
    },
    warn: (code, words) => (words ? (warnings[code] = words.en) : delete warnings[code]),
  });
  warnOfPoorLinks(proxy);
  return (nowMs, figures) => {
    const rack = { connected: true, readEveryMs: 2, longestGapMs: 5, retries: 0, ...figures };
    Object.assign(proxy, { snapshot: { nowMs, devices: { rack } } }).emit('status');
    return warnings;
  };
}

test.each([
  ['modbus-rtu', 2, {}, 'Raise the baud rate'],
  ['modbus-rtu', 2, { retries: 1 }, '"gap"'],
  ['modbus-tcp', 2, {}, 'busy network'],
  ['modbus-tcp', 100, {}, 'shorter "scan"'],
])(
  'a gap on %s at a scan of %i ms, with %j, suggests its remedy',
  (driver, scanMs, figures, remedy) => {
    const report = watched(driver, scanMs);
    expect(report(0, { longestGapMs: 100 })).toEqual({});
    const warning = report(10, { longestGapMs: 140.2, ...figures })['slow-inputs'];
    expect(warning).toContain('"rack" went unread for 141 ms');
    expect(warning).toContain(remedy);
    expect(report(20, figures)).toEqual({});
  },
);

test('retries are warned of while they keep coming', () => {
  const report = watched('modbus-tcp');
  for (const retries of [1, 2, 3]) expect(report(retries * 40_000, { retries })).toEqual({});
  expect(report(121_000, { retries: 4 })).toEqual({
    'device-retries': expect.stringContaining('"gap"'),
  });
  expect(report(200_000, { retries: 4 })).toEqual({});
});

test('the retries of a lost link are left to its fault', () => {
  const report = watched('modbus-tcp');
  expect(report(0, { retries: 9, connected: false })).toEqual({});
  expect(report(10, { retries: 9 })).toEqual({});
});
