import { describe, expect, test } from 'vitest';
import { FRESH_PRESS_RULE } from '../../src/safety/start-interlock.js';
import { ONE_STROKE_RULE, partOutAfter } from '../../src/safety/run-limits.js';
import { Gate, STOP_RULE } from '../../src/safety/gate.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { press } from '../../src/machines/press/index.js';
import { runRules as cutterRules } from '../../src/machines/cutter/rulebook.js';
import { runRules as pressRules } from '../../src/machines/press/rulebook.js';
import { DEAD_TIME_RULE } from '../../src/safety/clutch-brake.js';
import { play } from '../support/watch.js';
import { verdictsOf } from './verdicts.js';

const RULES = new Map([
  [STOP_RULE, 'stop'],
  [DEAD_TIME_RULE, 'dead-time'],
  [FRESH_PRESS_RULE, 'fresh'],
  [ONE_STROKE_RULE, 'one-stroke'],
  [cutterRules.starts[0], 'cut'],
  [cutterRules.starts[1], 'centre'],
  [cutterRules.stepping, 'step'],
  [pressRules.starts[0], 'manual'],
  [pressRules.starts[1], 'auto'],
  [pressRules.starts[1].arming, 'unarmed'],
  [pressRules.starts[1].partOut, 'no-part'],
  [pressRules.starts[2], 'inch'],
  [pressRules.starts[2].pulse, 'one-pulse'],
  ...[...cutter.interlocks, ...press.interlocks].map((rule) => [rule, 'interlock']),
]);

/** Each scan gives the rule broken, or a dash. */
const gated = (machine, usual: string, script: string, given) =>
  verdictsOf(machine, usual, script, given, (broken) => (broken ? RULES.get(broken) : '-'));

describe("the cutter's gate", () => {
  const verdicts = (script: string, given = {}) =>
    gated(cutter, 'S1 S3 S5', script, { job: { sheetMm: 840 }, ...given });
  const STARTED = ', Start Lamp Y1';

  test.each([
    ['passes a run', `${STARTED}, Lamp Y1 Y2 Y5, Lamp Y3 Y4 BladeMotor Shredder, `, '- - - - -'],
    ['refuses a button held at power-up', 'Start Lamp, Start Lamp', 'cut cut'],
    ['refuses a start with no press', ', Lamp', '- cut'],
    ['refuses a second run on one press', `${STARTED}, Start, Start Lamp`, '- - - cut'],
    ['refuses a press from within the run before', `${STARTED}, Lamp, , Start Lamp`, '- - - - cut'],
    ['takes a press once the run is over', `${STARTED}, , , Start Lamp`, '- - - - -'],
    [
      'ends a run with Lamp, whatever starts then',
      `${STARTED}, Shredder, Shredder Lamp`,
      '- - - cut',
    ],
    ['refuses blades with no press', ', BladeMotor', '- cut'],
    ['refuses a shredder with no press', ', Shredder', '- cut'],
    [
      'lets the shredder run on, but not start again',
      `${STARTED} Shredder, Shredder, Shredder, , Shredder`,
      '- - - - - cut',
    ],
    [
      'begins no run under a shredder that runs on',
      `${STARTED} Shredder, Shredder, Shredder Lamp`,
      '- - - cut',
    ],
    [
      'does not keep a press fresh under it',
      `${STARTED} Shredder, Shredder, Shredder, Start Shredder, Shredder, 3000 Shredder Lamp`,
      '- - - - - - cut',
    ],
    [
      'lets blades run up ahead of Lamp',
      ', Start BladeMotor, BladeMotor, 9000 BladeMotor Lamp',
      '- - - -',
    ],
    [
      'but not to be started by the selector',
      ', Start BladeMotor, SelManual BladeMotor Lamp',
      '- - cut',
    ],
    ['ends that run with the blades', ', Start BladeMotor, , Lamp', '- - - cut'],
    ['lets a program take its time', ', Start, , 2999 Lamp', '- - - -'],
    ['but not too long', ', Start, , 3000 Lamp', '- - - cut'],
    [
      'times each press by itself',
      ', Start, , 3000, Start, , 2000, Start, , 2999 Lamp',
      '- - - - - - - - - -',
    ],
    ['forgets a press at a stop', ', Start, Stop, Lamp', '- - - cut'],
    ['forgets it with a permissive', ', Start, -S1, Lamp', '- - - cut'],
    ['forgets it when the selector turns', 'SelManual, SelManual Start, Lamp', '- - cut'],
    ['needs no permissive once running', `${STARTED}, Lamp -S1 -S3`, '- - -'],
    ['faults a program that ignores Stop', `${STARTED}, Stop Lamp`, '- - stop'],
    ['or the guard', `${STARTED}, GuardOpen Lamp`, '- - stop'],
    ['leaves indicators alone', 'Stop halt FaultLamp', '-'],
    ['stops a program that ignores a halt', `${STARTED}, halt Lamp, , Lamp`, '- - taken - cut'],
    ['leaves one that obeys it', `${STARTED}, halt`, '- - -'],
    [
      'finishes a program between parts',
      `${STARTED}, finish Lamp Y1, finish Lamp, finish Lamp, finish Lamp Y1`,
      '- - - - - taken',
    ],
    ['but not with a sheet on the cups', `${STARTED}, Lamp Y5, finish Lamp Y5 Y1`, '- - - -'],
    ['nor as a run begins', `${STARTED} finish`, '- -'],
    ['nor unless told to', `${STARTED}, Lamp, Lamp Y1`, '- - - -'],
    [
      'keeps Y1 and Y3 on without their sensors',
      `${STARTED}, Lamp Y1 -S5, Lamp Y3, Lamp Y3 -S3`,
      '- - - - -',
    ],
  ])('%s', (_, script, expected) => {
    expect(verdicts(script)).toBe(expected);
  });

  test.each(['-S1', '-S3', '-S5', 'S2', 'S4', 'Stop', 'GuardOpen', 'halt'])(
    'refuses a press that comes as %s ends',
    (obstacle) => {
      expect(verdicts(`${obstacle}, Start Lamp`)).toBe('- cut');
    },
  );

  test('names its stops and modes as the status does', () => {
    const names = (inputs) => `${cutter.stopReason(inputs)}, ${cutter.mode(inputs)}`;
    expect(names({ Stop: true, GuardOpen: true })).toBe('Stop pressed, auto');
    expect(names({ GuardOpen: true, SelManual: true })).toBe('guard open, manual');
  });

  test('refuses a start with no job', () => {
    expect(verdicts(', Start Lamp', { job: null })).toBe('- cut');
  });

  test.each([
    [', Start Centring, Centring, Centred', '- - - -'],
    [', Start Centring, Centred Centring', '- - fresh'],
    [', Start Lamp', '- cut'],
    ['Centring', 'centre'],
    [', Start Centring, Centred Lamp', '- - cut'],
    ['Centred, Centred Start Lamp', '- -'],
    ['Centred, Start Centring', '- centre'],
    ['-S3, Start Centring', '- centre'],
  ])('with a drive turns "%s" into %s', (script, expected) => {
    expect(verdicts(script, { fitted: ['Centring'] })).toBe(expected);
  });

  test.each([
    ['a step with no press', 'SelManual Lamp Y1 Y2', 'step'],
    ['a valve that drops with no press', 'SelManual Lamp', 'step'],
    ['a step on the press that started the run', 'SelManual Start Lamp Y2', 'step'],
    [
      'one step for each press',
      'SelManual Lamp Y1, SelManual Start Lamp Y2, SelManual Start Lamp',
      '- - step',
    ],
    [
      'a step while the button is still held',
      'SelManual Lamp Y1, SelManual Start Lamp Y1, SelManual Start Lamp',
      '- - -',
    ],
    [
      'a step once it is let go',
      'SelManual Lamp Y1, SelManual Start Lamp Y1, SelManual Lamp',
      '- - step',
    ],
    ['a step from turning to Auto', 'SelManual Lamp Y1, Lamp Y2', '- step'],
    [
      'likewise under a held button',
      'SelManual Lamp Y1, SelManual Start Lamp Y1, Start Lamp Y2',
      '- - step',
    ],
    ['free steps after a press in Auto', 'Lamp Y1, Start Lamp Y2, Lamp Y5', '- - -'],
    ['the end of the run', 'SelManual', '-'],
    ['blades that start on turning to Auto', 'Lamp Y1 BladeMotor', 'step'],
    [
      'blades that stop',
      'SelManual Lamp Y1, SelManual Start Lamp Y1 BladeMotor, SelManual Lamp Y1 FaultLamp',
      '- - -',
    ],
  ])('in Manual judges %s', (_, script, expected) => {
    expect(verdicts(`SelManual, SelManual Start Lamp Y1, ${script}`)).toBe(`- - ${expected}`);
  });

  test('takes no step in the scan that sees Manual', () => {
    expect(verdicts(`${STARTED}, Lamp Y1, SelManual Start Lamp Y2`)).toBe('- - - step');
  });

  test('nor in the next, under a button that was already held', () => {
    expect(verdicts(`${STARTED}, SelManual Start Lamp Y1, SelManual Start Lamp Y2`)).toBe(
      '- - - step',
    );
  });
});

describe("the press's gate", () => {
  const ALL = ['TopCam', 'SecondHand', 'StripPresent', 'ClutchEngaged'];
  const verdicts = (mode: string, script: string, given = {}) =>
    gated(press, `Power Sel${mode}`, `Brake, 3000 Brake, ${script}`, {
      job: { strokes: 5 },
      ...given,
    }).slice(4);
  /** Three scans, from the press to the clutch. */
  const engage = (on: string) => `${on}, ${on}, 50 ${on} Clutch`;
  const AUTO = engage('AutoStart');

  test.each([
    ['passes a run', `${AUTO}, Clutch, , , 50 Brake`, '- - - - - - -'],
    ['holds the brake until a press', ', 500, AutoStart', 'held held -'],
    ["ignores the other mode's button", 'ManualClutch', 'held'],
    ['refuses a second run on one press', `${AUTO}, AutoStart, AutoStart Clutch`, '- - - - auto'],
    ['faults a clutch that comes too soon', 'AutoStart, AutoStart Clutch', '- dead-time'],
    [
      'takes no press in the scan that turns the selector',
      '-SelAuto SelManual ManualClutch',
      'held',
    ],
    ['gives up a press with the brake', 'AutoStart, Brake, ', '- - held'],
    ['lets a program take its time', 'AutoStart Brake, Brake, 999', '- - -'],
    ['but not too long', 'AutoStart Brake, Brake, 1000', '- - held'],
    [
      'ends a run at the selector',
      `${AUTO}, -SelAuto SelManual ManualClutch Clutch`,
      '- - - manual',
    ],
    [
      'stops a program that ignores a halt',
      `${AUTO}, halt Clutch, Brake, 50 Brake, Brake`,
      '- - - taken taken taken -',
    ],
    ['also while the brake lets go', 'AutoStart, halt, Brake', '- taken -'],
    ['or one that brakes too soon', `${AUTO}, halt Brake`, '- - - taken'],
    ['leaves one that obeys', `${AUTO}, halt, halt, 50 halt Brake`, '- - - - - -'],
    ['and one that gives the brake back', 'AutoStart, halt Brake', '- -'],
    ['finishes a run at once with no cam', `${AUTO} finish, finish Clutch`, '- - - taken'],
    ['leaves one that finishes itself', `${AUTO}, finish`, '- - - -'],
  ])('in Auto %s', (_, script, expected) => {
    expect(verdicts('Auto', script)).toBe(expected);
  });

  test.each([
    ['StripPresent Brake, StripPresent AutoStart', '- -'],
    ['Brake, StripPresent AutoStart', '- held'],
    ['StripPresent ClutchEngaged Brake, StripPresent AutoStart', '- held'],
    [`StripPresent Brake, ${engage('StripPresent AutoStart')}, TopCam Clutch`, '- - - - -'],
    [
      `StripPresent Brake, ${engage('StripPresent AutoStart')}, finish Clutch, finish TopCam Clutch`,
      '- - - - - taken',
    ],
  ])('in Auto with every option turns "%s" into %s', (script, expected) => {
    expect(verdicts('Auto', script, { fitted: ALL })).toBe(expected);
  });

  test('needs a run length in Auto, and the run-up in either mode', () => {
    expect(verdicts('Auto', 'AutoStart', { job: null })).toBe('held');
    expect(verdicts('Manual', 'ManualClutch', { timersMs: { T37: 3001 } })).toBe('held');
    expect(verdicts('Manual', '-Power Brake, Brake, 2999 Brake, 1 ManualClutch')).toBe(
      '- - - held',
    );
  });

  const [LEFT, RIGHT] = ['ManualClutch', 'SecondHand'];
  const HANDS = `${LEFT} ${RIGHT}`;

  test.each([
    [
      'ends a stroke at the selector',
      `${engage(HANDS)}, -SelManual SelAuto ${HANDS} Clutch`,
      '- - - auto',
    ],
    ['ends a stroke at the top', `${engage(HANDS)}, ${HANDS} TopCam Clutch`, '- - - one-stroke'],
    [
      'but not at the top that it began on',
      `${engage(`${HANDS} TopCam`)}, ${HANDS} TopCam Clutch`,
      '- - - -',
    ],
    ['nor at one that comes before the clutch', `${engage(HANDS)} TopCam`, '- - -'],
    ['allows the second hand its time', `${LEFT} Brake, 499 ${HANDS}`, '- -'],
    ['and no more', `${RIGHT} Brake, 500 ${HANDS}, ${HANDS}`, '- held held'],
    ['gives nothing for one hand', `${LEFT}, ${RIGHT}`, 'held held'],
    [
      'times each first hand by itself',
      `${LEFT} Brake, 400 Brake, ${LEFT} Brake, 400 ${HANDS}`,
      '- - - -',
    ],
    ['wants both released between strokes', `${HANDS}, ${LEFT} Brake, ${HANDS}`, '- - held'],
    ...[LEFT, RIGHT].map((hand) => [
      `ends a start that only ${hand} holds`,
      `${HANDS}, ${hand}, 50 ${HANDS} Clutch`,
      '- - manual',
    ]),
    ['takes no press under a closed contactor', `ClutchEngaged Brake, ${HANDS}`, '- held'],
    [
      'ends a start at the selector',
      `${HANDS}, -SelManual SelAuto ${HANDS}, 50 ${HANDS} Clutch`,
      '- - manual',
    ],
  ])('in Manual %s', (_, script, expected) => {
    expect(verdicts('Manual', script, { fitted: ALL })).toBe(expected);
  });

  const PULSE = `${LEFT} Clutch`;

  test.each([
    ['passes a pulse', `${engage(LEFT)}, 99 ${PULSE}, 1 ${LEFT}`, '- - - - -'],
    ['and no longer one', `${engage(LEFT)}, 99 ${PULSE}, 1 ${PULSE}`, '- - - - one-pulse'],
    ['times it from the clutch', `${LEFT}, ${LEFT}, 500 ${PULSE}, 99 ${PULSE}`, '- - - -'],
    ['ends it at the top', `${engage(LEFT)}, TopCam ${PULSE}`, '- - - one-pulse'],
    ['ends it with the hand', `${engage(LEFT)}, Clutch`, '- - - interlock'],
    ['gives no second on one press', `${engage(LEFT)}, ${LEFT}, ${PULSE}`, '- - - - inch'],
    [
      'times the next by itself',
      `${engage(LEFT)}, 90, , 50 Brake, ${engage(LEFT)}, 99 ${PULSE}`,
      '- - - - - - - - - -',
    ],
    ['lets a misfed strip be', engage(`Misfeed ${LEFT}`), '- - -'],
  ])('in Inch %s', (_, script, expected) => {
    expect(verdicts('Inch', script, { fitted: ['SelInch', 'TopCam', 'Misfeed'] })).toBe(expected);
  });

  const ARMED = 'AutoArm Brake, Brake';

  test.each([
    ['refuses a start with none', AUTO, 'held held dead-time'],
    ['says so of a clutch', `${ARMED}, ${AUTO}, , , AutoStart Clutch`, '- - - - - - - unarmed'],
    ['passes one within the time', `${ARMED}, 4999 AutoStart`, '- - -'],
    ['and none after it', `${ARMED}, 5000 AutoStart`, '- - held'],
    ['gives a new press the whole time', `${ARMED}, 4000 AutoArm Brake, 4999 AutoStart`, '- - - -'],
    [
      'and a held button none',
      'AutoArm Brake, 4000 AutoArm Brake, 1000 AutoArm AutoStart',
      '- - held',
    ],
    ['takes no start with the arming', 'AutoArm AutoStart', 'held'],
    ['is undone by a stop', `${ARMED}, AutoStop Brake, Brake, AutoStart`, '- - - - held'],
    ['and by a start', `${ARMED}, AutoStart, Brake, Brake, AutoStart`, '- - - - - held'],
    [
      'takes no press from under a stop',
      'AutoStop Brake, AutoArm Brake, Brake, AutoStart',
      '- - - held',
    ],
    [
      'nor from the dead time',
      `${ARMED}, ${AUTO}, , , AutoArm, 50 Brake, Brake, AutoStart`,
      '- - - - - - - - - - held',
    ],
  ])('with AutoArm %s', (_, script, expected) => {
    expect(verdicts('Auto', script, { fitted: ['AutoArm'] })).toBe(expected);
  });

  test.each([
    ['TopCam Brake, TopCam AutoArm Brake, TopCam AutoStart', '- - -'],
    ['Brake, AutoArm Brake, AutoStart', '- - held'],
    ['TopCam Brake, TopCam AutoArm Brake, AutoStart', '- - held'],
  ])('with AutoArm and a cam turns "%s" into %s', (script, expected) => {
    expect(verdicts('Auto', script, { fitted: ['AutoArm', 'TopCam'] })).toBe(expected);
  });

  test.each([
    ['passes a part', ', PartOut, , TopCam', '- - - -'],
    ['and wants another', ', PartOut, , TopCam, , TopCam', '- - - - - no-part'],
    ['ends a stroke with none', ', , TopCam', '- - no-part'],
    ['or with one that stays', ', PartOut, PartOut TopCam', '- - no-part'],
    ['or with a sensor that only goes off', 'PartOut, PartOut, , TopCam', '- - - no-part'],
    ['or with a pulse on the cam', 'TopCam PartOut, TopCam, , TopCam', '- - - no-part'],
  ])('with PartOut %s', (_, scans, expected) => {
    const script = `${engage('TopCam AutoStart')}, ${scans.replaceAll(',', ' Clutch,')} Clutch`;
    expect(verdicts('Auto', script, { fitted: ['TopCam', 'PartOut'] })).toBe(`- - - ${expected}`);
  });

  test('with PartOut judges a resumed stroke only from its first top', () => {
    const script = `${AUTO}, TopCam Clutch, Clutch, TopCam Clutch`;
    expect(verdicts('Auto', script, { fitted: ['TopCam', 'PartOut'] })).toBe('- - - - - no-part');
    expect(verdicts('Auto', script, { fitted: ['TopCam'] })).toBe('- - - - - -');
  });

  test.each([
    ['MotorRunning', 'Brake, 2999 MotorRunning Brake, MotorRunning AutoStart', '- - held'],
    [
      'MotorRunning',
      `MotorRunning Brake, 3000 MotorRunning Brake, ${engage('MotorRunning AutoStart')}, Clutch`,
      '- - - - - stop',
    ],
    ['Misfeed', `${AUTO}, Misfeed Clutch`, '- - - stop'],
  ])('with %s turns "%s" into %s', (option, script, expected) => {
    expect(verdicts('Auto', script, { fitted: [option] })).toBe(expected);
  });

  test('in Manual with one hand, passes stroke after stroke where there is no cam', () => {
    expect(verdicts('Manual', `${engage(LEFT)}, 9000 ${LEFT} Clutch`)).toBe('- - - -');
    expect(verdicts('Manual', 'AutoStart')).toBe('held');
  });
});

test('a refusal keeps the indicators, and brakes at once if the clutch was never on', () => {
  const gate = new Gate(press);
  const logic = { demand: press.outputs.bits(['Clutch', 'LampAuto']), fault: null };
  const written = (scan) =>
    press.outputs.namesOf(gate.enforce(gate.initial(), logic, 0, scan).outputs);
  expect(play(press, 'Power SelAuto', {}, written)).toBe('Brake,LampAuto');
});

test.each([
  [cutter, 'Lamp', 'fresh cut'],
  [cutter, 'Lamp Centring SelManual', 'fresh cut centre step'],
  [press, 'Clutch', 'fresh manual auto unarmed no-part inch one-pulse'],
  [press, 'Clutch TopCam', 'fresh manual auto unarmed no-part inch one-pulse one-stroke'],
])('a machine has the rules of the signals that are fitted: %#', (machine, fitted, names) => {
  const rules = machine.runInterlock.rulesFor(fitted.split(' '));
  expect(rules.map((rule) => RULES.get(rule) ?? '?').join(' ')).toBe(names);
});

test.each([
  [['AutoArm'], 'false false true'],
  [[], 'null null null'],
])('with %j fitted, the status is told that the press is armed: %s', (fitted, expected) => {
  const setup = { fitted: { AutoArm: fitted.length > 0 } };
  const armed = (_, run) => String(press.runInterlock.isArmed(run, setup));
  const script = 'Brake, 3000 Brake, AutoArm Brake';
  expect(verdictsOf(press, 'Power SelAuto', script, { fitted, job: { strokes: 5 } }, armed)).toBe(
    expected,
  );
});

test('part-out detection begins again at the top', () => {
  expect(partOutAfter('partSeen', true, true)).toBe('awaitingClear');
});
