import { GLITCH_MS } from '../../../src/safety/input-filter.js';
import type { TestRunner } from '../../support/runner.js';
import { GREEN, MODES, type Mode } from '../press/press.js';
import { after, buttons, COMMON_ACTIONS, merged, SCAN_MS, sees, settle } from './model.js';
import type { Model, States, View } from './model.js';

const turn = (levels) => (b: TestRunner) => b.set(levels).wait(GLITCH_MS);

const actions = {
  ...COMMON_ACTIONS,
  ...buttons(
    'ManualClutch',
    'ManualBrake',
    'AutoStart',
    'AutoStop',
    'EStop',
    'SecondHand',
    'AutoArm',
  ),
  'Power on': { Power: true },
  'Power off': { Power: false },
  'ManualClutch released': (b: TestRunner) =>
    b.set({ ManualClutch: false }).wait(b.on.includes('Clutch') ? 0 : GLITCH_MS),
  'AutoStart tapped': (b: TestRunner) =>
    settle(b.wait(GLITCH_MS).set({ AutoStart: true })).set({ AutoStart: false }),
  'AutoStart pressed': (b: TestRunner) => b.wait(GLITCH_MS).set({ AutoStart: true }),
  'AutoStart released': turn({ AutoStart: false }),
  'selector to Off': (b: TestRunner) =>
    b.set({ SelManual: false, SelAuto: false }).wait(b.fault ? GLITCH_MS : 0),
  'selector to Manual': turn({ SelManual: true, SelAuto: false }),
  'selector to Auto': turn({ SelManual: false, SelAuto: true }),
  'selector shorts': { SelManual: true, SelAuto: true },
  'part is passing': { PartOut: true },
  'part has passed': { PartOut: false },
  'motor trips': { MotorRunning: false },
  'motor is started': { MotorRunning: true },
  'both hands off': turn({ ManualClutch: false, SecondHand: false }),
  'crank leaves the top': (b: TestRunner) => b.wait(80).set({ TopCam: false }).wait(30),
  'crank reaches the top': (b: TestRunner) => b.wait(2800).set({ TopCam: true }),
  'crank jams': (b: TestRunner) => b.until({ state: 'faulted' }, 2000),
  'strip runs out': { StripPresent: false },
  'strip is loaded': { StripPresent: true },
  'contactor closes': { ClutchEngaged: true },
  'contactor opens': { ClutchEngaged: false },
};

const RUN_UP = after(3000);
const DEAD_TIME = after(50);

const idle = (lamp: string): View => ({ state: 'idle', step: 'idle', on: `Brake ${lamp}` });
const releasing = (lamp: string): View => ({ state: 'running', step: 'releasing', on: lamp });
const stroking = (lamp: string): View => ({
  state: 'running',
  step: 'stroking',
  on: `Clutch ${lamp}`,
});

/** The clutch drops, and the brake follows a dead time later. */
const stopping = (name: string, lamp: string, lastStop: string, on: Record<string, string>) => ({
  [name]: sees({ state: 'idle', step: 'coasting', on: lamp }, { [DEAD_TIME]: `${name}, braked` }),
  [`${name}, braked`]: sees({ ...idle(lamp), lastStop }, on),
});

const faulted = (fault: string, lamps: string): View => ({
  ...idle(lamps),
  state: 'faulted',
  fault,
});

/** A fault under the clutch: the brake still waits for the dead time. */
const tripping = (code: string, lamps: string, on: Record<string, string>) => ({
  [code]: sees(
    { ...faulted(code, ''), step: 'coasting', on: lamps },
    { [DEAD_TIME]: `${code}, braked` },
  ),
  [`${code}, braked`]: sees(faulted(code, lamps), on),
});

/** The green button stays down through every stop, and must not restart the press. */
function plainMode(mode: Mode): States {
  const [green, lamp] = [GREEN[mode], `Lamp${mode}`];
  const otherGreen = GREEN[mode === 'Auto' ? 'Manual' : 'Auto'];
  const [ready, held, early] = [`${mode} ready`, `${mode} held`, `${mode} pressed early`];
  const stops: [event: string, lamp: string, lastStop: string, undo: Record<string, string>][] = [
    ['EStop pressed', lamp, 'emergency stop', { 'EStop released': held }],
    ['ManualBrake pressed', lamp, 'red button', { 'ManualBrake released': held }],
    ['AutoStop pressed', lamp, 'red button', { 'AutoStop released': held }],
    ['Power off', '', 'power off', { 'Power on': early }],
    ['selector to Off', '', 'selector moved', { [`selector to ${mode}`]: held }],
    ['stop command', lamp, 'stop command', { [`${green} released`]: ready }],
    mode === 'Manual'
      ? ['ManualClutch released', lamp, 'button released', { 'AutoStart tapped': ready }]
      : [after(6000), lamp, 'time up', { 'AutoStart released': ready }],
  ];
  const stopped = (event: string) => `${mode} after ${event}`;
  return {
    [`${mode} unpowered`]: sees(idle(''), { 'Power on': `${mode} running up` }),
    [`${mode} running up`]: sees(idle(lamp), { [RUN_UP]: ready, [`${green} pressed`]: early }),
    [early]: sees(idle(lamp), { [RUN_UP]: held }),
    [held]: sees(idle(lamp), { [after(4000)]: held, [`${green} released`]: ready }),
    [ready]: sees(idle(lamp), {
      [`${green} pressed`]: `${mode} releasing`,
      [`${otherGreen} tapped`]: ready,
      'selector to Off': 'Off',
      'selector shorts': 'selector-both',
    }),
    [`${mode} releasing`]: sees(releasing(lamp), {
      [DEAD_TIME]: `${mode} stroking`,
      'EStop pressed': `${stopped('EStop pressed')}, braked`,
    }),
    [`${mode} stroking`]: sees(stroking(lamp), {
      [`${otherGreen} tapped`]: `${mode} stroking`,
      ...Object.fromEntries(stops.map(([event]) => [event, stopped(event)])),
    }),
    ...merged(stops.map(([event, ...rest]) => stopping(stopped(event), ...rest))),
  };
}

const plain: Model = {
  title: 'with no options',
  options: { job: { runTime: 6000 } },
  inputsAtPowerUp: {},
  actions,
  working: 'Auto stroking',
  states: {
    unpowered: sees(idle(''), {
      'selector to Manual': 'Manual unpowered',
      'selector to Auto': 'Auto unpowered',
    }),
    ...merged(MODES.map(plainMode)),
    Off: sees(idle(''), {
      'ManualClutch tapped': 'Off',
      'AutoStart tapped': 'Off',
      'selector to Manual': 'Manual ready',
      'selector to Auto': 'Auto ready',
    }),
    'selector-both': sees(faulted('selector-both', 'LampManual LampAuto'), {
      'reset command': 'selector-both',
      'selector to Auto': 'selector repaired',
      'selector to Off': 'Off',
    }),
    'selector repaired': sees(faulted('selector-both', 'LampAuto'), {
      'AutoStart tapped': 'selector repaired',
      'reset command': 'Auto ready',
    }),
  },
};

const [RED, ORANGE] = ['LampManual', 'LampAuto'];

const singleStroke: Model = {
  title: 'in Manual with cam, hands and guard',
  options: { fitted: ['TopCam', 'SecondHand', 'GuardOpen'] },
  inputsAtPowerUp: { Power: true, SelManual: true, TopCam: true },
  actions,
  startsClock: ['ManualClutch pressed', 'SecondHand pressed'],
  working: 'mid-stroke',
  states: {
    'running up': sees(idle(RED), { [RUN_UP]: 'ready' }),
    ready: sees(idle(RED), {
      'ManualClutch pressed': 'left hand',
      'SecondHand pressed': 'right hand',
    }),
    'left hand': sees(idle(RED), { 'SecondHand pressed': 'releasing', [after(500)]: 'too slow' }),
    'right hand': sees(idle(RED), {
      'ManualClutch pressed': 'releasing',
      'both hands off': 'ready',
    }),
    'too slow': sees(idle(RED), { 'SecondHand pressed': 'hands held' }),
    'hands held': sees(idle(RED), { 'SecondHand released': 'too slow', 'both hands off': 'ready' }),
    releasing: sees(releasing(RED), { [DEAD_TIME]: 'leaving the top' }),
    'leaving the top': sees(stroking(RED), { 'crank leaves the top': 'mid-stroke' }),
    'mid-stroke': sees(stroking(RED), {
      'crank reaches the top': 'stroke done',
      'SecondHand released': 'hand off',
      'guard opens': 'guard open',
    }),
    ...stopping('stroke done', RED, 'stroke done', {
      [after(1000)]: 'hands held',
      'crank leaves the top': 'brake-overrun',
    }),
    ...stopping('hand off', RED, 'button released', { 'SecondHand pressed': 'hands held' }),
    ...stopping('guard open', RED, 'guard open', { 'guard closes': 'hands held' }),
    'brake-overrun': sees(faulted('brake-overrun', RED), { 'reset command': 'hands held' }),
  },
};

const topStop: Model = {
  title: 'in Auto with cam, strip and feedback',
  options: { job: { strokes: 2 }, fitted: ['TopCam', 'StripPresent', 'ClutchEngaged'] },
  inputsAtPowerUp: { Power: true, SelAuto: true, TopCam: true },
  actions,
  working: 'stroke 2',
  states: {
    'running up': sees(idle(ORANGE), { [RUN_UP]: 'no strip' }),
    'no strip': sees(idle(ORANGE), { 'AutoStart tapped': 'no strip', 'strip is loaded': 'ready' }),
    ready: sees(idle(ORANGE), { 'AutoStart tapped': 'releasing' }),
    releasing: sees(releasing(ORANGE), { [DEAD_TIME]: 'pulling in' }),
    'pulling in': sees(stroking(ORANGE), {
      'contactor closes': 'engaged',
      [after(200)]: 'clutch-dead',
    }),
    engaged: sees(stroking(ORANGE), {
      'crank leaves the top': 'stroke 1',
      'crank jams': 'no-cam-edge',
    }),
    'stroke 1': sees(stroking(ORANGE), {
      'crank reaches the top': 'passing the top',
      'strip runs out': 'out of strip',
      'finish command': 'finishing',
    }),
    'passing the top': sees(stroking(ORANGE), { 'crank leaves the top': 'stroke 2' }),
    'stroke 2': sees(stroking(ORANGE), { 'crank reaches the top': 'strokes done' }),
    'out of strip': sees(stroking(ORANGE), { 'crank reaches the top': 'strip empty' }),
    finishing: sees(stroking(ORANGE), { 'crank reaches the top': 'finished' }),
    ...stopping('strokes done', ORANGE, 'strokes done', {
      'contactor opens': 'ready',
      // 200 ms from the clutch dropping; the brake came on a scan and a dead time into that.
      [after(200 - SCAN_MS.press - 50)]: 'clutch-welded',
    }),
    ...stopping('strip empty', ORANGE, 'strip empty', { 'contactor opens': 'no strip' }),
    ...stopping('finished', ORANGE, 'finish command', { 'contactor opens': 'ready' }),
    ...tripping('clutch-dead', ORANGE, { 'selector to Off': 'Off', 'reset command': 'ready' }),
    ...tripping('no-cam-edge', ORANGE, { 'contactor opens': 'jam cleared' }),
    'jam cleared': sees(faulted('no-cam-edge', ORANGE), { 'selector to Off': 'Off' }),
    'clutch-welded': sees(faulted('clutch-welded', ORANGE), {
      'reset command': 'clutch-welded',
      'contactor opens': 'weld broken',
    }),
    'weld broken': sees(faulted('clutch-welded', ORANGE), { 'selector to Off': 'Off' }),
    Off: sees(idle(''), { 'selector to Auto': 'ready' }),
  },
};

const inching: Model = {
  title: 'in Inch with two hands and a starter',
  options: { fitted: ['SelInch', 'SecondHand', 'MotorRunning'] },
  inputsAtPowerUp: { Power: true, SelInch: true, MotorRunning: true },
  actions,
  working: 'pulse',
  states: {
    'running up': sees(idle(''), { [RUN_UP]: 'ready' }),
    ready: sees(idle(''), { 'ManualClutch pressed': 'left hand', 'AutoStart tapped': 'ready' }),
    'left hand': sees(idle(''), { 'SecondHand pressed': 'releasing' }),
    releasing: sees(releasing(''), { [DEAD_TIME]: 'pulse' }),
    pulse: sees(stroking(''), {
      [after(100)]: 'pulse done',
      'SecondHand released': 'hand off',
      'motor trips': 'tripped',
    }),
    ...stopping('pulse done', '', 'pulse done', { [after(1000)]: 'hands held' }),
    ...stopping('hand off', '', 'button released', { 'both hands off': 'ready' }),
    ...stopping('tripped', '', 'motor stopped', { 'motor is started': 'running up again' }),
    'running up again': sees(idle(''), { [after(4000)]: 'hands held' }),
    'hands held': sees(idle(''), { 'both hands off': 'ready' }),
  },
};

const protectedRun: Model = {
  title: 'in Auto with arming and a sensor for the part',
  options: { job: { strokes: 100 }, fitted: ['TopCam', 'AutoArm', 'PartOut'] },
  inputsAtPowerUp: { Power: true, SelAuto: true, TopCam: true },
  actions,
  working: 'no part yet',
  states: {
    'running up': sees(idle(ORANGE), { [RUN_UP]: 'disarmed' }),
    disarmed: sees(idle(ORANGE), { 'AutoStart tapped': 'disarmed', 'AutoArm tapped': 'armed' }),
    armed: sees(idle(ORANGE), { 'AutoStart tapped': 'releasing', 'AutoStop tapped': 'disarmed' }),
    releasing: sees(releasing(ORANGE), { [DEAD_TIME]: 'on top' }),
    'on top': sees(stroking(ORANGE), { 'crank leaves the top': 'no part yet' }),
    'no part yet': sees(stroking(ORANGE), {
      'part is passing': 'passing',
      'crank reaches the top': 'part-not-out',
    }),
    passing: sees(stroking(ORANGE), { 'part has passed': 'part out' }),
    'part out': sees(stroking(ORANGE), { 'crank reaches the top': 'on top' }),
    ...tripping('part-not-out', ORANGE, { 'reset command': 'disarmed' }),
  },
};

export const PRESS_MODELS = [plain, singleStroke, topStop, inching, protectedRun];
