import { HOME } from '../cutter/cutter.js';
import { after, buttons, COMMON_ACTIONS, merged, sees } from './model.js';
import type { Model, States, View } from './model.js';

const actions = {
  ...COMMON_ACTIONS,
  ...buttons('Start', 'Stop'),
  'head lands': { S2: true, S3: false },
  'head is up': { S2: false, S3: true },
  'arm is out': { S4: true, S5: false },
  'arm is home': { S4: false, S5: true },
  'all is home': HOME,
  'stack runs out': { S1: false },
  'stack is refilled': { S1: true },
  'S3 drops out': { S3: false },
  'S4 drops out': { S4: false },
  'S3 comes on': { S3: true },
  'S4 comes on': { S4: true },
  'S5 comes on': { S5: true },
  'selector to Auto': { SelManual: false },
  'selector to Manual': { SelManual: true },
  'carriages arrive': { Centred: true },
  'carriages drift': { Centred: false },
};

/** The design's sequence: the valves of each step, what ends it, and what comes next. */
const sequence = (cutMs: number) => [
  { step: 'descend', valves: 'Y1', ends: 'head lands', next: 'touch' },
  { step: 'touch', valves: 'Y1 Y2', ends: after(300), next: 'grip' },
  { step: 'grip', valves: 'Y1 Y2 Y5', ends: after(2000), next: 'lift' },
  { step: 'lift', valves: 'Y2 Y5', ends: 'head is up', next: 'clamp' },
  { step: 'clamp', valves: 'Y2 Y5 Y3', ends: 'arm is out', next: 'cut' },
  { step: 'cut', valves: 'Y3 Y4', ends: after(cutMs), next: 'lower' },
  { step: 'lower', valves: 'Y4', ends: 'arm is home', next: 'eject' },
  { step: 'eject', valves: '', ends: after(1000), next: 'descend' },
];

const IDLE: View = { state: 'idle', step: 'idle', on: '' };
const running = (step: string, on: string): View => ({ state: 'running', step, on: `Lamp ${on}` });

/** The sequence in Auto, with the other ways out of each step. */
const cycle = (
  cutMs: number,
  alsoOn: string,
  transitions: (step: string) => Record<string, string>,
) =>
  merged(
    sequence(cutMs).map(({ step, valves, ends, next }) => ({
      [step]: sees(running(step, `${valves} ${alsoOn}`), { [ends]: next, ...transitions(step) }),
    })),
  );

/** A fault whose cause shows at rest refuses a reset until the machine is home. */
function fault(code: string, showsAtRest: boolean): States {
  const view: View = { ...IDLE, state: 'faulted', fault: code };
  const [cured, acknowledging] = [`${code}, cause gone`, `${code}, Stop held`];
  return {
    [code]: sees(view, { 'all is home': cured, ...(showsAtRest && { 'reset command': code }) }),
    [cured]: sees(view, {
      'Start tapped': cured,
      'Stop pressed': acknowledging,
      'reset command': 'ready',
    }),
    [acknowledging]: sees(view, { 'Stop released': 'ready' }),
  };
}

const GONE_AT_REST = ['s2-timeout', 's3-stuck', 's4-timeout', 's4-lost'];
const SEEN_AT_REST = [
  's2-stuck',
  's3-timeout',
  's3-lost',
  's4-stuck',
  's4-with-s5',
  's5-stuck',
  's5-timeout',
];

const OTHER_EXITS: Record<string, Record<string, string>> = {
  descend: { [after(6000)]: 's2-timeout' },
  grip: { 'S3 comes on': 's3-stuck' },
  lift: { [after(6000)]: 's3-timeout', 'S3 comes on': 's2-stuck' },
  clamp: { [after(3000)]: 's4-timeout', 'S4 comes on': 's5-stuck' },
  cut: { 'S3 drops out': 's3-lost', 'S4 drops out': 's4-lost' },
  lower: { [after(3000)]: 's5-timeout', 'S5 comes on': 's4-stuck' },
  eject: { 'stack runs out': 'last disc', 'finish command': 'finishing' },
};

const plain: Model = {
  title: 'with no options',
  options: { job: { sheetMm: 840 } },
  inputsAtPowerUp: { ...HOME, Start: true },
  actions,
  working: 'touch',
  states: {
    'Start held': sees(IDLE, { [after(1000)]: 'Start held', 'Start released': 'ready' }),
    ready: sees(IDLE, {
      'Start tapped': 'descend',
      'Stop pressed': 'Stop latched',
      'stack runs out': 'no sheets',
      'S3 drops out': 'not home',
      'S4 comes on': 's4-with-s5',
    }),
    'no sheets': sees(IDLE, { 'Start tapped': 'no sheets', 'stack is refilled': 'ready' }),
    'not home': sees(IDLE, { 'Start tapped': 'not home', 'all is home': 'ready' }),
    ...cycle(3500, '', (step) => ({ 'Stop pressed': 'stopped', ...OTHER_EXITS[step] })),
    finishing: sees(running('eject', ''), { [after(1000)]: 'finished' }),
    finished: sees({ ...IDLE, lastStop: 'finish command' }, { 'Start tapped': 'descend' }),
    'last disc': sees(running('eject', ''), { [after(1000)]: 'stack empty' }),
    'stack empty': sees({ ...IDLE, lastStop: 'stack empty' }, { 'stack is refilled': 'ready' }),
    stopped: sees({ ...IDLE, lastStop: 'Stop pressed' }, { 'all is home': 'Stop latched' }),
    'Stop latched': sees(IDLE, { 'Stop released': 'ready', 'Start pressed': 'both pressed' }),
    'both pressed': sees(IDLE, { 'Stop released': 'Start held' }),
    ...merged(GONE_AT_REST.map((code) => fault(code, false))),
    ...merged(SEEN_AT_REST.map((code) => fault(code, true))),
  },
};

const manual = (sheetMm: number, cutMs: number): Model => ({
  title: `in Manual at ${sheetMm} mm`,
  options: { job: { sheetMm }, fitted: ['SelManual'] },
  inputsAtPowerUp: { ...HOME, SelManual: true },
  actions,
  working: 'touch',
  states: {
    ready: sees(IDLE, { 'Start tapped': 'descend' }),
    ...merged(
      sequence(cutMs).map(({ step, valves, ends, next }) => {
        const [view, done] = [running(step, valves), `${step} done`];
        return {
          [step]: sees(view, { 'Start tapped': step, [ends]: done }),
          [done]: sees(view, {
            'Start tapped': next,
            [after(7000)]: done,
            ...(step === 'touch' && { 'selector to Auto': 'back in Auto' }),
          }),
        };
      }),
    ),
    'back in Auto': sees(running('touch', 'Y1 Y2'), { 'Start tapped': 'grip in Auto' }),
    'grip in Auto': sees(running('grip', 'Y1 Y2 Y5'), { [after(2000)]: 'lift in Auto' }),
    'lift in Auto': sees(running('lift', 'Y2 Y5'), { 'head is up': 'clamp in Auto' }),
    'clamp in Auto': sees(running('clamp', 'Y2 Y5 Y3'), { 'stop command': 'stopped' }),
    stopped: sees({ ...IDLE, lastStop: 'stop command' }, { 'selector to Manual': 'ready' }),
  },
});

const MOTORS = 'BladeMotor Shredder';

const equipped: Model = {
  title: 'with centring, guard, motors and batch',
  options: {
    job: { sheetMm: 570, batch: 1 },
    fitted: ['Centring', 'GuardOpen', 'BladeMotor', 'Shredder', 'FaultLamp'],
  },
  inputsAtPowerUp: HOME,
  actions,
  working: 'touch',
  states: {
    'off centre': sees(IDLE, { 'Start tapped': 'centring' }),
    centring: sees(
      { state: 'running', step: 'centring', on: 'Centring' },
      { 'carriages arrive': 'ready', 'Stop tapped': 'off centre' },
    ),
    ready: sees(IDLE, { 'Start tapped': 'descend', 'carriages drift': 'off centre' }),
    ...cycle(2500, MOTORS, (step) => ({
      'guard opens': 'guard open',
      ...(step === 'cut' && { 'carriages drift': 'centring-lost' }),
      ...(step === 'eject' && { [after(1000)]: 'shredder runs on' }),
    })),
    'shredder runs on': sees(
      { ...IDLE, on: 'Shredder', lastStop: 'batch done' },
      { [after(10_000)]: 'ready', 'Stop tapped': 'ready', 'Start tapped': 'descend' },
    ),
    'guard open': sees({ ...IDLE, lastStop: 'guard open' }, { 'all is home': 'home, guard open' }),
    'home, guard open': sees(IDLE, { 'Start tapped': 'home, guard open', 'guard closes': 'ready' }),
    'centring-lost': sees(
      {
        state: 'faulted',
        step: 'idle',
        on: 'FaultLamp',
        fault: 'centring-lost',
        lastStop: 'fault',
      },
      { 'Stop tapped': 'acknowledged' },
    ),
    acknowledged: sees(IDLE, { 'all is home': 'off centre' }),
  },
};

export const CUTTER_MODELS = [plain, manual(435, 2000), manual(705, 3000), equipped];
