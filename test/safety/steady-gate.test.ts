import { expect, test } from 'vitest';
import { configFrom } from '../../src/config/load.js';
import { Gate } from '../../src/safety/gate.js';
import { programOf, setupOf } from '../../src/model/program.js';
import { SteadyGate } from '../../src/safety/steady-gate.js';
import { ScanClock } from '../../src/model/timer.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { machineOf } from '../../src/machines/index.js';
import { press } from '../../src/machines/press/index.js';
import { Random } from '../campaign/random.js';

const HANDS = 'ManualClutch+SecondHand';
const DESCRIBED = {
  name: 'described',
  inputs: { L: 'button', R: 'button', Manual: 'manual' },
  cylinders: { A: { travel: '1s' }, B: { travel: '100ms', home: 'none', out: 'none' } },
  start: ['L', 'R'],
  cycle: ['A+', { repeat: 6, steps: [{ until: true }] }, { for: '500ms' }, 'B+ (A- B-)'],
};

test.each([
  [
    'cutter',
    cutter,
    'S1 S3 S5',
    'Start Start SelManual Stop S1',
    ['', 'Lamp Y1', 'Lamp', 'Shredder'],
  ],
  [
    'press',
    press,
    'Power SelManual',
    `${HANDS} ${HANDS} ${HANDS} ${HANDS} SecondHand TopCam`,
    ['Brake', '', 'Clutch'],
  ],
  [
    'press in Inch',
    press,
    'Power SelInch',
    'ManualClutch ManualClutch ManualClutch TopCam',
    ['Brake', '', 'Clutch'],
  ],
  [
    'armed press',
    press,
    'Power SelAuto',
    'AutoArm AutoArm AutoStart AutoStart PartOut TopCam',
    ['Brake', 'Brake', '', 'Clutch'],
  ],
  [
    'described machine',
    machineOf(configFrom({ machine: DESCRIBED }).program),
    'a0',
    'L+R L+R L+R L+R L a0+a1 a0+a1 Manual',
    ['', 'YA', 'YA', 'YA YB'],
  ],
])('on the %s it answers and remembers as the gate does', (_, machine, usual, moved, demands) => {
  const { inputs, outputs } = machine;
  const random = new Random(1);
  const program = programOf(machine, {
    fitted: moved.split(' '),
    job: { strokes: 1 },
    timersMs: { T37: 100 },
  });
  const [setup, clock] = [setupOf(machine, program), new ScanClock()];
  const gates = [new Gate(machine), new SteadyGate(machine)];
  const memories = gates.map((gate) => gate.initial());
  let [bits, demand, previous, scan, runs] = [inputs.bits(usual.split(' ')), 0, 0, null, 0];
  for (let move = 0; move < 4000; move++) {
    const what = scan ? random.between(1, 4) : 1;
    if (what === 3) demand = outputs.bits(random.pick(demands).split(' '));
    else if (what === 4) previous = demand;
    else {
      bits ^= inputs.bits(random.pick(moved.split(' ')).split('+'));
      const [live, halt] = [outputs.levels(previous), random.chance(0.05)];
      scan = { inputs: inputs.levels(bits), live, halt, finish: false, setup, clock };
    }
    for (let scans = random.pick([1, 2, 8]); scans > 0; scans--) {
      clock.nowMs += random.pick([2, 2, 2, 700]);
      const [plain, steady] = gates.map((gate, i) =>
        JSON.stringify([gate.check(memories[i], demand, previous, scan), memories[i]]),
      );
      expect(steady).toBe(plain);
      if (memories[0].press.begun || memories[0].run?.at > 1) runs++;
    }
  }
  expect(runs).toBeGreaterThan(20);
});
