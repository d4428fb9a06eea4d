// One machine of each kind that the gate serves, with the wrong outputs that break each of its rules.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { configFrom } from '../../src/config/load.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { machineOf } from '../../src/machines/index.js';
import { press } from '../../src/machines/press/index.js';

export const described = (machine: object) => machineOf(configFrom({ machine }).program);

/** A two-hand riveter with a selector. Y1 and Y2 move the clamp A, and YB the punch B. */
export const RIVETER = {
  name: 'riveter',
  inputs: { L: 'button', R: 'button', Stop: 'stop', Manual: 'manual', Part: 'sensor' },
  cylinders: {
    A: { valve: 'bistable', coils: ['Y1', 'Y2'], travel: '400ms' },
    B: { travel: '400ms' },
  },
  outputs: ['Blow'],
  start: { buttons: ['L', 'R'], when: 'Part', holdThrough: 'rivet' },
  cycle: [{ clamp: 'A+' }, { rivet: 'B+' }, { lift: 'B-' }, { do: ['A-', 'Blow'] }],
  home: 'B- A-',
  rules: [{ never: 'Blow and YB' }, { start: 'B+', onlyIf: 'a1' }],
};

/** A bender with a pump, a ready button and a key for setting up. */
const HYDRAULIC = {
  name: 'bender',
  inputs: { Go: 'button', On: 'button', Key: 'setup', Hot: 'sensor' },
  cylinders: { A: { valve: 'centre-closed', coils: ['Y1', 'Y2'], travel: '400ms' } },
  outputs: { Pump: { while: 'ready' }, Heater: { while: 'idle and not Hot' } },
  ready: 'On',
  cycle: 'A+ A-',
};

/** The mixer has no cycle: its only logic is its user's program. */
export const MIXER = parse(readFileSync('config/machines/mixer.yaml', 'utf8')).machine;
export const withOwnProgram = (machine: object) =>
  machineOf(configFrom({ machine, ladder: 'config/machines/mixer.awl' }).program);

const optionsOf = ({ inputs, outputs }) => [...inputs.names, ...outputs.names];

const CUTTING = ', Start Lamp Y1';
const HANDS = 'ManualClutch SecondHand';
const engaged = (on: string) => `${on}, ${on}, 50 ${on} Clutch`;
const warmIn = (mode: string, scans: string) =>
  `Brake, 3000 Brake, ${scans}`.replaceAll(/,|$/g, ` ${mode}$&`);
const inManual = (scans: string) => warmIn('SelManual', scans);
const inAuto = (scans: string) => warmIn('SelAuto', scans);
const inInch = (scans: string) => warmIn('SelInch', scans);
const ARMED = 'TopCam Brake, TopCam AutoArm Brake, TopCam Brake';
const CLAMPING = ', L R Y1';

/**
 * Scripts are as `scansOf` reads them. In each of `breaches`, the key begins a sentence that `verify`
 * prints, and only the last scan is wrong. A second item is the fault's wording, where that differs,
 * and a third is an option to leave out.
 */
export const KINDS = {
  cutter: {
    machine: cutter,
    given: { fitted: optionsOf(cutter), job: { sheetMm: 840 } },
    usual: 'S1 S3 S5 Centred',
    ready: '',
    press: 'Start',
    start: 'Start Lamp Y1',
    motion: 'Lamp Y1',
    stop: 'Stop',
    breaches: {
      'Y1 and Y3 are never': [`${CUTTING}, Lamp Y1 Y3`],
      'Y3 switches on only': [`${CUTTING}, Lamp Y3 -S3`],
      'Y1 switches on only': [`${CUTTING}, Lamp, Lamp Y1 -S5`],
      'no valve is on without': [`${CUTTING}, Y1`],
      'the carriages never move': [`${CUTTING}, Lamp Centring`],
      'motion begins only': [
        '-Centred, -Centred Start Centring, Centring',
        'starts only on a fresh',
      ],
      'Lamp, the valves and': ['-S1, -S1 Start Lamp'],
      'the carriages start only': ['-Centred, -Centred Centring'],
      'in Manual, and on leaving': [`${CUTTING}, SelManual Lamp Y1, SelManual Lamp Y1 Y2`],
      'a stop always stops': [`${CUTTING}, GuardOpen Lamp Y1`, 'nothing moves during a stop'],
    },
  },
  press: {
    machine: press,
    given: { fitted: optionsOf(press), job: { strokes: 5 } },
    usual: 'Power MotorRunning StripPresent SelManual',
    ready: 'Brake, 3000 Brake',
    press: `${HANDS} Brake`,
    start: engaged(HANDS),
    motion: `${HANDS} Clutch`,
    stop: 'EStop',
    breaches: {
      'Clutch and Brake are never': [inManual(`${engaged(HANDS)}, ${HANDS} Clutch Brake`)],
      'in Manual the clutch is on only': [inManual(`${engaged(HANDS)}, ManualClutch Clutch`)],
      'in Inch the clutch is on only': [inInch(`${engaged(HANDS)}, SecondHand Clutch`)],
      'the dead time is kept': [inManual(`${HANDS}, ${HANDS} Clutch`), 'each wait the dead time'],
      'motion begins only': [
        inManual(`${engaged(HANDS)}, ${HANDS}, ${HANDS} Clutch`),
        'needs a fresh press',
      ],
      'in Manual the clutch needs': [inManual(`${HANDS}, ManualClutch, 50 ${HANDS} Clutch`)],
      'in Auto the clutch needs': [
        inAuto(`${engaged('AutoStart')}, AutoStart, AutoStart Clutch`),
        undefined,
        'AutoArm',
      ],
      'AutoStart works only': [
        inAuto(`${ARMED}, ${engaged('TopCam AutoStart')}, TopCam, TopCam AutoStart Clutch`),
      ],
      'in Auto a stroke in which': [
        inAuto(`${ARMED}, ${engaged('TopCam AutoStart')}, TopCam Clutch, Clutch, TopCam Clutch`),
      ],
      'in Inch the clutch needs': [inInch(`${engaged(HANDS)}, ${HANDS}, ${HANDS} Clutch`)],
      'in Inch a press gives one': [inInch(`${engaged(HANDS)}, 100 ${HANDS} Clutch`)],
      'in Manual a press gives one': [inManual(`${engaged(HANDS)}, ${HANDS} TopCam Clutch`)],
      'a stop always stops': [
        inManual(`${engaged(HANDS)}, ${HANDS} GuardOpen Clutch`),
        'nothing moves during a stop',
      ],
    },
    /** The breaches name the selector's position themselves. */
    usualInBreaches: 'Power MotorRunning StripPresent',
  },
  'described cycle': {
    machine: described(RIVETER),
    given: {},
    usual: 'Part a0 b0',
    ready: '',
    press: 'L R',
    start: 'L R Y1',
    motion: 'L R Y1',
    stop: 'Stop',
    breaches: {
      'Y1 and Y2 are never': [`${CLAMPING}, L R Y1 Y2`],
      'never Blow and YB': [`${CLAMPING}, L R a1 -a0 Y1 YB Blow`],
      'B+ starts only if': [`${CLAMPING}, L R Y1 YB`],
      'a cycle starts only': ['-Part, -Part L R Y1'],
      'away from home': ['-a0, -a0 L R Y1'],
      'letting go too soon': [`${CLAMPING}, L Y1`],
      'in Manual, and on leaving': [`${CLAMPING}, Manual L R Y1, Manual L R a1 -a0 Y1 YB`],
      'in Manual, the outputs of': [
        `${CLAMPING}, L R a1 -a0 Y1 YB, L R a1 -a0 b1 -b0 Y1, a1 -a0 Y2 Blow, Manual Y2 Blow`,
      ],
      'a stop always stops': [`${CLAMPING}, L R Stop Y1`, 'nothing moves during a stop'],
    },
  },
  'described cycle with a pump': {
    machine: described(HYDRAULIC),
    given: {},
    usual: 'a0',
    ready: ', On Pump, Pump',
    press: 'Go',
    start: 'Go Y1 Pump',
    motion: 'Go Y1 Pump',
    stop: 'Stop',
    breaches: {
      'Y1 and Y2 are never': [', On, , Go Y1 Y2'],
      'Heater is on only while': [', On Heater, Hot Heater'],
      'a cycle starts only': [', , Go Y1'],
      'away from home': ['-a0, -a0 On, -a0, -a0 Go Y1'],
      'a "while" output moves': [', On Pump, Stop On, On, On Pump'],
      'a stop always stops': [', On Pump, Stop Pump', 'nothing moves during a stop'],
    },
  },
  'own program': {
    machine: withOwnProgram(MIXER),
    given: {},
    usual: '',
    ready: '',
    press: 'Start',
    start: 'Start Pump',
    motion: 'Pump',
    stop: 'Stop',
    /** A program may wait as long as it likes after a press. */
    pressLasts: true,
    breaches: {
      'never Pump and Drain': [', Start Pump, Pump Drain'],
      'after a power-up, a stop': [', Start Pump, Stop, Pump'],
      'a stop always stops': [', Start Pump, Stop Pump', 'nothing moves during a stop'],
    },
  },
};
