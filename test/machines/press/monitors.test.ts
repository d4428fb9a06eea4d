import { describe, expect, test } from 'vitest';
import { press } from '../../../src/machines/press/index.js';
import { play, watch } from '../../support/watch.js';

test.each([
  ['SelManual, SelAuto, SelManual SelAuto', '- - selector-both'],
  [', 1049, 1', '- - brake-not-applied'],
  ['Brake, 9000 Brake', '- -'],
  ['Clutch, 9000 Clutch', '- -'],
])('with no option fitted, "%s" finds %s', (script, codes) => {
  expect(watch(press, script)).toBe(codes);
});

test.each([
  ['ClutchEngaged, 199 ClutchEngaged, 1 ClutchEngaged', '- - clutch-welded'],
  ['Clutch, 199 Clutch, 1 Clutch', '- - clutch-dead'],
  ['Clutch ClutchEngaged, 9000 Clutch ClutchEngaged', '- -'],
  ['Brake, 9000 Brake', '- -'],
])('with ClutchEngaged fitted, "%s" finds %s', (script, codes) => {
  expect(watch(press, script, { fitted: ['ClutchEngaged'] })).toBe(codes);
});

test.each([
  ['SelInch, SelInch SelManual, SelInch SelAuto', '- selector-both selector-both'],
  ['Misfeed, Misfeed SelAuto, Misfeed SelInch', 'misfeed misfeed -'],
])('with SelInch and Misfeed fitted, "%s" finds %s', (script, codes) => {
  expect(watch(press, script, { fitted: ['SelInch', 'Misfeed'] })).toBe(codes);
});

describe('with PartOut fitted,', () => {
  const STROKE = 'TopCam Brake, 100 TopCam Clutch, 200 Clutch';
  const TOP = '2500 TopCam Clutch';

  test.each([
    ['nothing when a part passes', `PartOut Clutch, Clutch, ${TOP}`, '- - -'],
    ['a stroke with none', TOP, 'part-not-out'],
    ['a part that stays', `PartOut Clutch, ${TOP} PartOut`, '- part-out-blocked'],
    [
      'a stroke with none after one with a part',
      `PartOut Clutch, Clutch, ${TOP}, 200 Clutch, Clutch, ${TOP}`,
      '- - - - - part-not-out',
    ],
    [
      'no second stroke in a cam that bounces',
      `PartOut Clutch, Clutch, ${TOP}, Clutch, TopCam Clutch`,
      '- - - ? -',
    ],
    ['it once', `${TOP} faulted, TopCam Brake, TopCam Brake`, 'part-not-out - -'],
    [
      'it after the reset of another fault',
      'Clutch, Brake faulted, TopCam Brake faulted, TopCam Brake, TopCam Brake',
      '- - - - part-not-out',
    ],
  ])('Auto finds %s', (_, scans, codes) => {
    const script = `${STROKE}, ${scans}`.replace(/,|$/g, ' Power SelAuto$&');
    expect(watch(press, script, { fitted: ['TopCam', 'PartOut'] })).toBe(`- - - ${codes}`);
  });

  test.each([
    ['part-not-out', 'part-not-out'],
    ['part-out-blocked', 'part-out-blocked'],
    ['link-lost', '-'],
  ])('a restart with %s waiting behind another fault finds %s', (waiting, found) => {
    const { monitors } = press;
    const memory = monitors.initial(undefined, waiting);
    expect(monitors.waiting(memory) ?? '-').toBe(found);
    const check = (scan) => monitors.check(memory, scan, scan.live, scan.live)?.code ?? '-';
    expect(play(press, 'TopCam Brake', { fitted: ['TopCam', 'PartOut'] }, check)).toBe(found);
  });

  test('a sensor that was on at the top and only goes off has seen no part', () => {
    const scans = `TopCam Brake, 100 TopCam Clutch, 200 Clutch PartOut, Clutch, ${TOP} SelAuto`;
    const script = scans.replaceAll(',', ' SelAuto,');
    expect(watch(press, script, { fitted: ['TopCam', 'PartOut'] })).toBe('- - - - part-not-out');
  });

  test.each([
    ['Manual', `${STROKE}, ${TOP} SelManual`.replaceAll(',', ' SelManual,')],
    ['a start on the cam', 'SelAuto TopCam Clutch, SelAuto TopCam Clutch'],
    ['a crank that is barred over', 'SelAuto Brake, SelAuto Brake, SelAuto TopCam Brake'],
  ])('no part is asked of %s', (_, script) => {
    expect(watch(press, script, { fitted: ['TopCam', 'PartOut'] })).not.toContain('part');
  });
});

test('the brake may stay off for just as long as the rulebook tells the proof', () => {
  const { deadTime, slack } = press.clutchBrake;
  const timersMs = { [deadTime]: 100, [slack]: 400 };
  expect(watch(press, ', 499, 1', { timersMs })).toBe('- - brake-not-applied');
});

describe('with TopCam fitted,', () => {
  const WORDS = { on: 'TopCam', off: '', driven: 'Clutch', coasting: '', braked: 'Brake' };
  /** Power is on unless a scan says `dead`. A stroke takes 3000 ms. */
  function codes(script: string, given = {}) {
    const scans = script
      .split(',')
      .map((scan) => `${scan} ${scan.includes('dead') ? '' : 'Power'}`);
    const signals = scans.join().replace(/\b[a-z]+/g, (word) => WORDS[word] ?? word);
    return watch(press, signals, { fitted: ['TopCam'], ...given });
  }
  /** The driven crank has just come onto the cam. */
  const after = (script: string, given = {}) =>
    codes(`braked off, 100 driven on, ${script}`, given).replace('- - ', '');
  const LEFT = '200 driven off';
  const STOPPED = '2 coasting on, 48 coasting on, 2 braked on';
  const FAST = { settings: { strokesPerMinute: 300 } };

  test.each([
    ['a cam that stays on', '1950 driven on, 1 driven on', '- no-cam-edge'],
    ['a cam that stays off', `${LEFT}, 3800 driven off, 1 driven off`, '- - no-cam-edge'],
    ['nothing from a flywheel 10 % slow', `${LEFT}, 3132 driven off, 2 driven on`, '- - -'],
    [
      'it across a stop, whose coasting counts',
      `${LEFT}, 50 coasting off, 2 braked off, 9000 braked off, 3745 driven off, 1 driven off`,
      '- - - - - no-cam-edge',
    ],
    ['an edge that is too soon', `${LEFT}, 2349 driven on, 1000 driven on`, '- ? ?'],
    ['nothing in one that is just in time', `${LEFT}, 2350 driven on`, '- -'],
    ['an edge too soon after a stop', `${LEFT}, braked off, 2304 driven on`, '- - ?'],
    ['nothing in one that a stop explains', `${LEFT}, braked off, 2305 driven on`, '- - -'],
    [
      'an early edge after a long coast',
      `${LEFT}, 50 coasting off, braked off, 2254 driven on`,
      '- - - ?',
    ],
    [
      'and after a slow release',
      `${LEFT}, braked off, coasting off, 900 coasting off, 2304 driven on`,
      '- - - - ?',
    ],
    ['the cam as it is under a fault', 'driven on faulted', '-'],
    ['nothing in a cam that is narrow', '10 driven off, 25 driven off', '? -'],
    ['a cam that drops out as it comes on', '49 driven off, 1 driven on, driven off', '? - -'],
    [
      'an overrun of a top stop',
      `${STOPPED}, braked off, 24 braked off, 1 braked off`,
      '- - - ? ? brake-overrun',
    ],
    [
      'nothing in a bounce there',
      `${STOPPED}, braked off, 24 braked on, 900 braked on`,
      '- - - ? - -',
    ],
    [
      'an overrun of a stop just after it',
      '62 driven on, 2 coasting off, 25 braked off',
      '- ? brake-overrun',
    ],
    [
      'nothing when a later stop leaves the cam',
      '63 driven on, 2 coasting off, 25 braked off',
      '- ? -',
    ],
    [
      'an overrun under a slow scan',
      '100 coasting on, braked off, 25 braked off',
      '- ? brake-overrun',
    ],
    [
      'a crank that crosses the cam',
      `${LEFT}, 2700 driven off, coasting on, 25 coasting on, braked off, 25 braked off`,
      '- - ? - ? brake-overrun',
    ],
    [
      'one that still turns after braking',
      `${LEFT}, braked off, 150 braked on, 25 braked on`,
      '- - ? brake-overrun',
    ],
    [
      'nothing in one that has just stopped',
      `${LEFT}, braked off, 149 braked on, 25 braked on`,
      '- - ? -',
    ],
    [
      'nothing in a cam that was late, not the brake',
      '40 driven off, braked off, 25 braked off',
      '? ? -',
    ],
    [
      'motion with the clutch long off',
      `${STOPPED}, 950 braked off, 25 braked off`,
      '- - - ? unexpected-motion',
    ],
    ['a closed contactor behind it', 'braked off, 25 braked off ClutchEngaged', '? clutch-welded'],
    ['nothing when Power is off', 'braked off dead, 2000 braked on dead, 25 braked on', '- - -'],
    [
      'nothing while a crank that lost Power comes to rest',
      'braked on dead, 500 braked off, 25 braked off',
      '- ? -',
    ],
    ['any edge in time after a fault', `${LEFT} faulted, braked off, driven on`, '- - -'],
    [
      'any edge in time after a short pulse',
      `${LEFT}, braked off, 29 driven off, coasting off, braked off, driven on`,
      '- - - - - -',
    ],
    [
      'an early one after a longer pulse',
      `${LEFT}, braked off, 15 driven off, 15 driven off, braked off, driven on`,
      '- - - - - ?',
    ],
  ])('the monitors find %s', (_, script, found) => {
    expect(after(script)).toBe(found);
  });

  test.each([
    ['off the cam, less than a turn', 'braked off, 2925 driven off, 1 driven off', {}],
    [
      'and at least half a turn',
      'braked off, 100 driven off, 1 driven off',
      { ...FAST, timersMs: { deadTime: 100 } },
    ],
    ['on the cam, as from the top', 'braked on, 1900 driven on, 1 driven on', {}],
    [
      'with room for a long dead time',
      'braked on, 100 driven on, 1 driven on',
      { ...FAST, timersMs: { deadTime: 100 } },
    ],
    [
      'at the end of the cam, as from there',
      'braked on, driven off, 3900 driven off, 1 driven off',
      {},
    ],
    ['at its beginning, likewise', 'braked on, 200 driven off, 3800 driven off, 1 driven off', {}],
  ])('from a start %s is allowed', (_, script, given) => {
    expect(codes(script, given)).toMatch(/^(- )+no-cam-edge$/);
  });

  test.each([
    ['braked on, driven off, 2409 driven on', '?'],
    ['braked on, driven off, 2410 driven on', '-'],
    ['braked on, 200 driven off, 2259 driven on', '?'],
    ['braked on, 200 driven off, 2260 driven on', '-'],
    ['braked off, braked on, 25 braked on, 1925 driven on', '-'],
    ['braked off, braked on, 25 braked on, 1926 driven on', 'no-cam-edge'],
    ['braked on, braked off, 25 braked off', 'unexpected-motion'],
    ['braked on, 30 driven on, coasting off, 25 braked off', '-'],
    ['braked on, 2000 driven on, braked on', '-'],
    ['braked on, 10 driven on, coasting off, 25 coasting off', '-'],
  ])('from power-up, "%s" ends in %s', (script, found) => {
    expect(codes(script).split(' ').at(-1)).toBe(found);
  });

  describe('a crank that the stock may have held', () => {
    const fitted = ['TopCam', 'SelInch', 'MotorRunning'];
    const lastTwo = (script: string, signals: string) =>
      after(`${script} ${signals}`.replaceAll(',', ` ${signals},`), { fitted })
        .split(' ')
        .slice(-2)
        .join(' ');
    const COASTED = `${LEFT}, 50 coasting off, braked off`;

    test.each([
      ['in Inch', 'SelInch MotorRunning', 3800],
      ['with the motor tripped', '', 3800],
      ['but not otherwise', 'MotorRunning', 3745],
    ])('is not overdue by what it coasted %s', (_, signals, ms) => {
      expect(lastTwo(`${COASTED}, ${ms} driven off, 1 driven off`, signals)).toBe('- no-cam-edge');
    });

    test('may have coasted all the same', () => {
      expect(lastTwo(`${COASTED}, 2255 driven on`, 'SelInch')).toBe('- -');
    });

    test.each([
      ['SelInch MotorRunning', '- no-cam-edge'],
      ['MotorRunning', 'no-cam-edge no-cam-edge'],
    ])('gets time to pick up only in Inch: %s', (signals, found) => {
      const script = `${LEFT}, 3790 driven off, braked off, 29 driven off, 1 driven off`;
      expect(lastTwo(script, signals)).toBe(found);
    });
  });

  test('on a fast press a stop within 20 ms of the cam must stay on it', () => {
    const stop = (ms) => after(`${ms} driven on, coasting off, 25 braked off`, FAST);
    expect([stop(20), stop(21)]).toEqual(['- ? brake-overrun', '- ? -']);
  });

  test('a crank that is overdue under an open contactor blames the contactor', () => {
    const given = { ...FAST, fitted: ['TopCam', 'ClutchEngaged'] };
    expect(after('131 driven on', given)).toBe('clutch-dead');
    expect(after('131 driven on ClutchEngaged', given)).toBe('no-cam-edge');
  });

  const FALSE_EDGE = 'driven on, driven off';
  const STROKE = `2800 driven on, ${LEFT}`;

  test('the fourth false edge is a fault, which lasts until the cam has been steady', () => {
    const edges = Array(4).fill(FALSE_EDGE).join();
    const recovering = 'braked on faulted, 1 braked on, 499 braked on, 1 braked on, braked on';
    expect(after(`${LEFT}, ${edges}, ${recovering}`)).toBe(
      '- ? - ? - ? - ? - cam-chatter? cam-chatter cam-chatter - -',
    );
  });

  test('false edges add up over strokes, until one stroke has none', () => {
    const twice = `${FALSE_EDGE}, ${FALSE_EDGE}, ${STROKE}`;
    expect(after(`${LEFT}, ${twice}, ${twice}`)).toContain('cam-chatter');
    expect(after(`${LEFT}, ${twice}, ${STROKE}, ${twice}`)).not.toContain('cam-chatter');
  });
});
