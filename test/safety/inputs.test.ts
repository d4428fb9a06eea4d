import { describe, expect, test } from 'vitest';
import { Controller } from '../../src/scan/controller.js';
import { InputFilter } from '../../src/safety/input-filter.js';
import { acknowledged, newLatch } from '../../src/safety/fault-latch.js';
import { programOf } from '../../src/model/program.js';
import { interlockFault } from '../../src/model/runtime-faults.js';
import { ScanWatchdog } from '../../src/safety/scan-watchdog.js';
import { newTimer, onDelay, ScanClock } from '../../src/model/timer.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { press } from '../../src/machines/press/index.js';

const { inputs, outputs } = cutter;

/** Each character is one scan of 2 ms. */
const trace = (levels: string, scan: (on: boolean, nowMs: number) => unknown) =>
  [...levels].map((level, i) => (scan(level === '#', 2 * i) ? '#' : '.')).join('');

test.each([
  ['S1', '.#####.....', '....#####..', 'waits 5 ms each way'],
  ['S1', '.###.###...', '...........', 'ignores bounces'],
  ['S1', '##.........', '#####......', 'believes the first reading'],
  ['Stop', '.#.........', '.####......', 'stops at once and releases slowly'],
  ['SelManual', '.#.........', '.####......', 'has no selectors where glitches are not timed'],
  ['Centred', '#.#########', '#....######', 'stops at once on a falling input'],
])('the filter turns %s %s into %s: it %s', (name, raw, filtered) => {
  const filter = new InputFilter(inputs, 5, 0);
  const memory = filter.initial();
  const bit = inputs.bit(name);
  expect(trace(raw, (on, ms) => filter.update(memory, on ? bit : 0, ms, 'idle'))).toBe(filtered);
});

test.each([
  ['ManualClutch', 'running', '#.#####', '#....##', 'drops a hold-to-run button at once'],
  ['ManualClutch', 'idle', '#.#####', '#######', 'does not take a flicker at rest for a release'],
  ['AutoStart', 'running', '#.#####', '#######', 'debounces a button that need not be held'],
  ['PartOut', 'running', '.#..##.', '.#..##.', 'lets the pulse of a falling part through'],
  ['AutoStart', 'halted', '.######', '.######', 'sees a press at once under a fault'],
] as const)('the filter turns %s, %s, %s into %s: it %s', (name, phase, raw, filtered) => {
  const filter = new InputFilter(press.inputs, 5, 0);
  const memory = filter.initial();
  const bit = press.inputs.bit(name);
  expect(trace(raw, (on, ms) => filter.update(memory, on ? bit : 0, ms, phase))).toBe(filtered);
});

test.each([
  ['SelManual', ['SelAuto'], '.#...'],
  ['SelAuto', ['SelManual'], '.#...'],
  ['SelAuto', [], '.....'],
])('the filter shows one scan of %s, with %j on, as %s', (name, others, filtered) => {
  const filter = new InputFilter(press.inputs, 5, 0);
  const memory = filter.initial();
  const [bit, held] = [press.inputs.bit(name), press.inputs.bits(others)];
  const run = (on: boolean, ms: number) =>
    filter.update(memory, held | (on ? bit : 0), ms, 'running') & bit;
  expect(trace('.#...', run)).toBe(filtered);
});

test.each([
  [4, '.####.###', '...##...#'],
  [5, '.###.####', '........#'],
  [0, '.##.#', '.##.#'],
])('a timer of %i ms enabled %s is done %s', (presetMs, enabled, done) => {
  const [timer, clock] = [newTimer(), new ScanClock()];
  const run = (on: boolean, nowMs: number) => {
    clock.nowMs = nowMs;
    return onDelay(timer, on, presetMs, clock);
  };
  expect(trace(enabled, run)).toBe(done);
});

test.each([
  [
    'SelManual',
    'idle',
    '.###.####....',
    '........####.',
    'a selector must rest in its new position',
  ],
  ['AutoStart', 'idle', '.#...##....##', '.#########.##', 'a green button must rest released'],
  ['ManualClutch', 'running', '##...##....##', '##.........##', 'a glitch makes no new press'],
  ['ManualClutch', 'running', '##..#..##', '##.......', 'nor do two'],
  ['ManualClutch', 'running', '.#....#..#', '.#....#...', 'each release is timed by itself'],
  ['TopCam', 'idle', '#.#.#', '#.#.#', 'other inputs pass'],
] as const)('with no debounce, %s, %s, %s is %s: %s', (name, phase, raw, filtered) => {
  const { inputs } = name === 'SelManual' ? cutter : press;
  const filter = new InputFilter(inputs, 0, 6);
  let memory = filter.initial();
  const bit = inputs.bit(name);
  const run = (on: boolean, ms: number) => {
    // As a recording holds it.
    memory = JSON.parse(JSON.stringify(memory));
    return filter.update(memory, on ? bit : 0, ms, phase);
  };
  expect(trace(raw, run)).toBe(filtered);
});

test('letting one hand go does not count as letting the other go', () => {
  const filter = new InputFilter(press.inputs, 0, 6);
  const memory = filter.initial();
  const [left, right] = ['ManualClutch', 'SecondHand'].map((name) => press.inputs.bit(name));
  const run = (on: boolean, ms: number) =>
    filter.update(memory, (on ? left : 0) | (ms < 8 ? right : 0), ms, 'running') & left;
  expect(trace('#####.##', run)).toBe('#####...');
});

test.each([
  ['..##...', 0, '.....#.', 'a press and release acknowledges'],
  ['..##..##..', 0, '.....#....', 'a second one begins at the first move'],
  ['..##...', 1, '.....#.', 'the first move may begin before the fault'],
  ['..##...', 2, '.......', 'the second may not'],
  ['##.....', 0, '.......', 'releasing a Stop that was already down does not'],
  ['..#....', 0, '.......', 'nor does a short press'],
  ['..##.#.#', 0, '........', 'or a short release'],
  ['..##?...', 0, '........', 'or a link that drops in between'],
])('with Stop at %s and a fault from scan %i, the latch gives %s: %s', (stop, from, expected) => {
  const machine = { ...cutter, monitors: { glitchMs: 2 } };
  const [latch, clock] = [newLatch(null), new ScanClock()];
  const run = (Stop: boolean, ms: number) => {
    clock.nowMs = ms;
    if (ms === 2 * from) latch.fault = cutter.faults['s4-lost'];
    return acknowledged(latch, machine, stop[ms / 2] === '?' ? null : { Stop }, clock);
  };
  expect(trace(stop, run)).toBe(expected);
});

describe('a fault in the scan after a reset', () => {
  function faultLeft(earlier, resetMs, ...presses) {
    const logic = { timers: new Map(), scan: () => 0 };
    const controller = new Controller(cutter, programOf(cutter, {}), logic);
    const causes = { 0: cutter.faults[earlier], [resetMs + 2]: cutter.faults['s3-lost'] };
    for (let ms = 0; ms < 400; ms += 2) {
      const isDown = presses.some(([fromMs, toMs]) => ms > fromMs && ms <= toMs);
      const on = inputs.bits(['S3', 'S5', ...(isDown ? ['Stop'] : [])]);
      const sample = { inputs: on, stale: 0, live: 0, fault: causes[ms] ?? null };
      controller.scan(ms, sample, ms === resetMs ? { type: 'reset' } : undefined);
    }
    return controller.memory.latch.fault?.code;
  }

  test('is not acknowledged by a press that ended before it', () => {
    expect(faultLeft('s4-lost', 170, [60, 140])).toBe('s3-lost');
  });

  test('is not acknowledged by a Stop that was down, and flickers', () => {
    expect(faultLeft('s4-lost', 90, [60, 90], [120, 200])).toBe('s3-lost');
  });

  test('is acknowledged by a press that follows it at once', () => {
    expect(faultLeft(null, 100, [102, 170])).toBeUndefined();
  });
});

test.each([
  [[], [900, 1200, 1501, 1502], '- - 301 -'],
  [['Heartbeat'], [0, 2000, 2200, 2400, 2401], '- 2000 2000 2000 -'],
])('with %j fitted, scans at %j find the stalls %s', (fitted, timesMs, found) => {
  const stalls = new ScanWatchdog(programOf(cutter, { fitted }), 300);
  const gaps = timesMs.map((ms) => stalls.check(ms)?.cause.en.match(/\d+/)[0] ?? '-');
  expect(gaps.join(' ')).toBe(found);
  stalls.forget();
  expect(stalls.check(9000)).toBeNull();
});

describe('the gate, under a wrong logic,', () => {
  const wrong = (demand: string, on: string) => {
    const logic = { timers: new Map(), scan: () => outputs.bits(demand.split(' ')) };
    const controller = new Controller(cutter, programOf(cutter, { fitted: ['Centring'] }), logic);
    const sample = { inputs: inputs.bits(on.split(' ')), stale: 0, live: 0, fault: null };
    return { controller, sample };
  };

  test.each([
    ['Lamp Y1 Y3', 'S3 S5', 'Y1 and Y3 are never on together'],
    ['Lamp Y3', 'S5', 'Y3 switches on only with S3'],
    ['Lamp Y1', 'S3', 'Y1 switches on only with S5'],
    ...['Y1', 'Y2', 'Y3', 'Y4', 'Y5'].map((y) => [y, 'S3 S5', 'no valve is on without Lamp']),
    ['Lamp Centring', 'S3 S5', 'the carriages never move in a cycle'],
    ['Lamp', 'Stop', 'nothing moves during a stop'],
  ])('refuses %s with %s, a reset too: %s', (demand, on, rule) => {
    const { controller, sample } = wrong(demand, on);
    expect(controller.scan(0, sample)).toBe(0);
    expect(controller.scan(2, sample, { type: 'reset' })).toBe(0);
    expect(controller.memory.latch.fault?.cause.en).toBe(
      interlockFault({ rule: { en: rule, es: '' } }).cause.en,
    );
  });
});

test('a fault may need the last move of its acknowledgement to last longer', () => {
  const machine = {
    acknowledgement: [({ On }) => On, ({ On }) => !On],
    monitors: { glitchMs: 50 },
    acknowledgementMs: (code) => (code === 'die' ? 3000 : 0),
  };
  const latch = newLatch({ code: 'die' });
  const clock = new ScanClock();
  const at = (nowMs, On) => acknowledged(latch, machine, { On }, Object.assign(clock, { nowMs }));
  const moves = [at(0, true), at(50, true), at(60, false), at(3059, false), at(3060, false)];
  expect(moves).toEqual([false, false, false, false, true]);
});
