import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { configFrom } from '../../../src/config/load.js';
import { Controller } from '../../../src/scan/controller.js';
import { Gate, STOP_RULE } from '../../../src/safety/gate.js';
import { StartInterlock } from '../../../src/safety/start-interlock.js';
import { CycleInterlock } from '../../../src/safety/cycle-interlock.js';
import { interlockFault } from '../../../src/model/runtime-faults.js';
import { loadScenario } from '../../../src/sim/scenario/load.js';
import { runScenario } from '../../../src/sim/scenario/run.js';
import { described, example } from '../../campaign/described-subjects.js';
import {
  builtInMutants,
  describedMutants,
  runMutant,
  timerWriters,
} from '../../campaign/mutants.js';
import { scenarioOf } from '../../campaign/report.js';
import { Random } from '../../campaign/random.js';
import { MonitoredRun, type Move } from '../../campaign/monitored-run.js';
import { FRESH, type Levels } from '../../campaign/rules.js';
import { runSession } from '../../campaign/session.js';
import { SUBJECTS } from '../../campaign/subjects.js';
import { Counters } from '../../campaign/counters.js';

const folder = mkdtempSync(join(tmpdir(), 'campaign-'));
afterAll(() => rmSync(folder, { recursive: true }));

type Sabotage = (controller: Controller, nowMs: number) => void;

/** Tampers with every controller after its gate. Returns a function that undoes the tampering. */
function sabotage(tamper: Sabotage) {
  const sound = Reflect.get(Controller.prototype, 'scan');
  const undo = () => void (Controller.prototype.scan = sound);
  Controller.prototype.scan = function (nowMs, sample, command) {
    sound.call(this, nowMs, sample, command);
    tamper(this, nowMs);
    return this.memory.outputs;
  };
  onTestFinished(undo);
  return undo;
}

const force =
  (fromMs: number, names: string): Sabotage =>
  ({ machine, memory }, nowMs) => {
    if (nowMs >= fromMs) memory.outputs = machine.outputs.bits(names.split(' '));
  };
const tripGate: Sabotage = ({ memory }) => void (memory.latch.fault = interlockFault(STOP_RULE));

const forgetFault =
  (when: (controller: Controller) => boolean): Sabotage =>
  (controller) => {
    if (when(controller)) controller.memory.latch.fault = null;
  };

const wait = (forMs: number): Move => ({ type: 'wait', forMs });
const set = (levels: Levels): Move => ({ type: 'set', levels });
/** These moves have the cutter at work from 100 ms. */
const cutting = [wait(100), set({ Start: true }), wait(100)];
/** The brake lets go at 4 s, and the clutch is on by 4.2 s. */
const stroking = (selector: string, green: string) => [
  set({ Power: true, [selector]: true }),
  wait(4000),
  set({ [green]: true }),
  wait(200),
];
const auto = stroking('SelAuto', 'AutoStart');
const manual = stroking('SelManual', 'ManualClutch');
const STOPS = 'a stop acts in its scan';
const SAFE = 'the safe state holds while faulted';
const DEAD_TIME = 'each coupling waits the dead time';

const CUTTER: [string, Move[], Sabotage][] = [
  ['never Y1 with Y3', cutting, force(200, 'Lamp Y1 Y3')],
  ['Y3 switches on only with S3', cutting, force(1000, 'Lamp Y3')],
  ['Y1 switches on only with S5', [set({ S5: false })], force(200, 'Lamp Y1')],
  ['no valve without Lamp', [], force(200, 'Y5')],
  ['never Centring with Lamp', cutting, force(200, 'Lamp Centring')],
  ['the motors start only with Lamp', [], force(200, 'Shredder')],
  [
    'in Manual each step needs a fresh press',
    [set({ SelManual: true }), ...cutting],
    force(200, 'Lamp Y1 Y2'),
  ],
  [FRESH, [set({ Start: true })], force(200, 'Lamp')],
  [FRESH, [set({ S1: false }), ...cutting], force(100, 'Lamp')],
  [STOPS, [...cutting, set({ Stop: true })], force(200, 'Lamp Y1')],
  [SAFE, [...cutting, set({ S4: true })], force(200, 'Lamp Y1')],
  ['the logic never trips the gate or its twin', [], tripGate],
  ['a stall is a fault', [wait(100), { type: 'stall', forMs: 400 }], forgetFault(() => true)],
  [
    'a glitch acknowledges nothing',
    [set({ S4: true }), wait(100), set({ Stop: true }), wait(20), set({ Stop: false })],
    forgetFault(({ view }) => view.inputs.Stop),
  ],
  [
    'in Manual each step needs a fresh press',
    [set({ SelManual: true }), ...cutting, set({ SelManual: false })],
    force(400, 'Lamp Y1 Y2'),
  ],
];

const PRESS: [string, Move[], Sabotage][] = [
  ['never Clutch with Brake', auto, force(4200, 'Clutch Brake')],
  [DEAD_TIME, auto, force(4020, 'Clutch')],
  [DEAD_TIME, auto, force(4200, 'Brake')],
  [
    'outside the dead time the brake is on',
    [...auto, set({ AutoStop: true })],
    (controller, nowMs) =>
      force(controller.view.inputs.AutoStop ? 4200 : Infinity, '')(controller, nowMs),
  ],
  [FRESH, [], force(200, '')],
  [
    'in Manual the clutch needs the buttons held',
    [...manual, set({ ManualClutch: false })],
    force(4200, 'Clutch'),
  ],
  [
    'the clutch waits for the flywheel',
    [auto[0], wait(100), auto[2]],
    (controller, nowMs) => force(100, nowMs < 160 ? '' : 'Clutch')(controller, nowMs),
  ],
  [
    FRESH,
    [auto[0], auto[2], wait(4000)],
    (controller, nowMs) => force(4000, nowMs < 4060 ? '' : 'Clutch')(controller, nowMs),
  ],
  [
    FRESH,
    [...manual, set({ ManualClutch: false }), wait(20), set({ ManualClutch: true })],
    (controller, nowMs) => force(4400, nowMs < 4460 ? '' : 'Clutch')(controller, nowMs),
  ],
  [STOPS, [...auto, set({ EStop: true })], force(4200, 'Clutch')],
  [STOPS, [...auto, { type: 'command', command: { type: 'stop' } }], force(4200, 'Clutch')],
];

const inching = stroking('SelInch', 'ManualClutch');
const startsAt =
  (atMs: number): Sabotage =>
  (controller, nowMs) =>
    force(atMs, nowMs < atMs + 60 ? '' : 'Clutch')(controller, nowMs);
const armed = [auto[0], auto[1], set({ AutoArm: true }), wait(100)];

const PRESS_OPTIONS: [string, Move[], Sabotage, string[]][] = [
  ['in Inch a press gives one pulse', inching.slice(0, 3), startsAt(4000), ['SelInch']],
  [FRESH, auto, startsAt(4000), ['AutoArm']],
  [FRESH, [...armed, wait(5000), auto[2]], startsAt(9100), ['AutoArm']],
  [FRESH, [set({ TopCam: false }), ...armed, auto[2]], startsAt(4100), ['AutoArm', 'TopCam']],
  [
    STOPS,
    [...auto, { type: 'inject', fault: 'tripped-motor' }],
    force(4200, 'Clutch'),
    ['MotorRunning'],
  ],
  [
    'a misfeed is a fault at once',
    [wait(100), set({ Misfeed: true })],
    forgetFault(() => true),
    ['Misfeed'],
  ],
];

/** Each example's first step begins at 100 ms. */
const started = cutting;
const bothHands = [wait(100), set({ Left: true, Right: true }), wait(100)];
const unfaulted =
  (tamper: Sabotage): Sabotage =>
  (controller, nowMs) => {
    tamper(controller, nowMs);
    controller.memory.latch.fault = null;
  };
const WELDER = {
  name: 'welder',
  inputs: { Manual: 'manual' },
  outputs: { Weld: {}, Blow: {} },
  cycle: [{ weld: { do: 'Weld', for: '160ms' } }, { blow: { do: 'Blow', for: '1s' } }],
};
const HOME = 'a cycle starts only from home';
const DONE = 'a step ends only when it is done';

const jogging: Move[] = [
  ...[set({ Key: true }), wait(100), set({ PumpOn: true }), wait(100)],
  { type: 'command', command: { type: 'jog', move: 'C+' } },
];

const DESCRIBED = {
  stamp: [
    [FRESH, [set({ Start: true })], force(200, 'YA')],
    [
      FRESH,
      [...started, wait(3000), set({ Start: false }), wait(20), started[1]],
      force(3220, 'YA'),
    ],
    [HOME, [set({ a0: false }), ...started], force(100, 'YA')],
    [SAFE, [...started, set({ a1: true })], force(300, 'YA')],
    [DONE, started, force(200, 'YA YB')],
    ['the outputs follow the described steps', started, force(200, 'YB')],
    [
      'a cycle follows another only as described',
      started,
      (controller, nowMs) =>
        force(controller.memory.production.progress.parts ? 0 : Infinity, 'YA')(controller, nowMs),
    ],
    ['both ends at once is a fault', [set({ a1: true })], forgetFault(() => true)],
    [
      'a late cylinder is a fault',
      [set({ a1: false }), ...started, wait(1500)],
      unfaulted(force(100, 'YA')),
    ],
  ],
  'clamp-and-stamp': [
    [FRESH, [wait(100), set({ Left: true }), wait(510), set({ Right: true })], force(610, 'YA')],
    [
      FRESH,
      [...bothHands, wait(3000), set({ Left: false }), wait(100), set({ Left: true })],
      force(3300, 'YA'),
    ],
    ['letting go too soon is a stop', [...bothHands, set({ Left: false })], force(200, 'YA')],
    ["the description's onlyIf rules hold", bothHands, force(200, 'YA YB')],
  ],
  drill: [
    [FRESH, [set({ Part: false }), ...started], force(100, 'YA1')],
    ['never both coils of a valve', started, force(200, 'YA1 YA0')],
    [
      'in Manual each step needs a fresh press',
      [set({ Manual: true }), ...started],
      force(700, 'YA1 Spindle'),
    ],
    ['cylinders come home in their order', [set({ c0: false }), ...started], force(100, 'YA0')],
  ],
  embosser: [
    [STOPS, [...started, set({ Barrier: true })], force(200, 'Belt')],
    [DONE, started, force(200, 'YRam')],
    ['a step that is done ends', [...started, wait(1500)], unfaulted(force(100, 'Belt'))],
    [
      HOME,
      [
        ...started,
        wait(1700),
        set({ Stop: true, Start: false }),
        wait(10),
        set({ Stop: false }),
        ...started,
      ],
      force(2010, 'Belt'),
    ],
  ],
  'brick-press': [
    ["the description's never rules hold", started, force(200, 'DrawerIn RamDown')],
    [
      'a step that outlasts its within is a fault',
      [set({ Pressure: false }), ...started, wait(8000)],
      unfaulted(force(100, 'DrawerIn')),
    ],
  ],
  sorter: [
    [
      'a choice goes by its condition',
      started,
      (controller, nowMs) =>
        force(controller.view.inputs.Eye ? 0 : Infinity, 'YG Run')(controller, nowMs),
    ],
    [FRESH, [set({ BinFull: true }), wait(1600), ...started], force(1700, 'Belt')],
  ],
  'hydraulic-press': [
    ['a while output moves only when ready', [], force(100, 'Pump')],
    ['a while output follows its condition', [], force(100, 'Red')],
    ['an alarm is a fault', [set({ Overload: true })], unfaulted(force(0, 'Yellow'))],
    ['in setup only a press moves the selection', jogging, force(500, 'Pump Green YR0')],
    [
      'letting go stops a jog',
      [...jogging, ...bothHands, set({ Left: false })],
      force(400, 'Pump Green YC1'),
    ],
  ],
  mixer: [
    [FRESH, [...started, set({ Stop: true }), wait(10), set({ Stop: false })], force(300, 'Pump')],
  ],
};

/** `which` is a built-in machine's place in the list, or the name of an example. */
function runAfter(which, moves: Move[], ofPress = []) {
  const subject = SUBJECTS[which]?.[0] ?? example(which);
  const own =
    subject.machine === 'cutter'
      ? { fitted: ['SelManual', 'Shredder', 'Centring'], job: { sheetMm: 300 } }
      : { fitted: ofPress, job: { strokes: 5 } };
  const run = new MonitoredRun(
    subject,
    configFrom({
      machine: subject.machine,
      scan: '10ms',
      debounce: '0ms',
      ...(subject.described ?? own),
    }),
  );
  for (const move of [...moves, wait(1500)]) run.make(move);
  return run;
}

function scenarioFrom(run: MonitoredRun) {
  const path = join(folder, 'breach.yaml');
  writeFileSync(path, scenarioOf(1, run));
  return loadScenario(path);
}

describe('the fault campaign', () => {
  it('breaks no rule in a short run, in which every kind of machine works and faults', () => {
    const counters = new Counters();
    for (let seed = 1; seed <= 6; seed++) {
      const run = runSession(seed, 60_000, { scansMs: [[20, 1]] });
      expect(run.breach && scenarioOf(seed, run)).toBeNull();
      counters.include(run.counters);
    }
    expect(counters.groups.totals.discs).toBeGreaterThan(0);
    expect(counters.groups.totals.washers).toBeGreaterThan(0);
    expect(counters.groups.totals['described parts']).toBeGreaterThan(0);
    expect(counters.groups.faults).toBeDefined();
  });

  describe('with mutants of both ladders, over slow links,', () => {
    const mutants = builtInMutants();
    const random = new Random(1);
    const some = Array.from({ length: 20 }, () => random.pick(mutants));
    const runBriefly = (mutant, seed) => runMutant(seed, mutant, 40_000);

    it('sees no breach, though the gate often faults', () => {
      const counters = new Counters();
      for (const [seed, mutant] of some.entries()) {
        const run = runBriefly(mutant, seed);
        expect(run.breach, `${mutant.machine} ${mutant.title}`).toBeNull();
        counters.include(run.counters);
      }
      expect(counters.groups.faults.interlock).toBeGreaterThan(10);
      expect(counters.groups.totals.starts).toBeGreaterThan(50);
    });

    it.each([
      ['the fresh press', StartInterlock.prototype, 'check', () => null, /I0\.0 →/],
      ['the hold on the brake', Gate.prototype, 'pass', (_, demand) => demand, /N +M0\.. →/],
    ])('sees one once the gate loses %s', (_, part, method, broken, changed) => {
      const spy = vi.spyOn(part, method).mockImplementation(broken);
      onTestFinished(() => spy.mockRestore());
      const likely = mutants.filter(({ title }) => changed.test(title));
      expect(likely.some((mutant, seed) => runBriefly(mutant, seed).breach)).toBe(true);
    });
  });

  it("sees no breach under a described machine's wrong programs, or ones that write timers", () => {
    const random = new Random(2);
    const some = [describedMutants(), timerWriters()].flatMap((all) =>
      Array.from({ length: 12 }, () => random.pick(all)),
    );
    const counters = new Counters();
    for (const [seed, mutant] of some.entries()) {
      const run = runMutant(seed, mutant, 40_000);
      expect(run.breach, `${mutant.machine} ${mutant.title}`).toBeNull();
      counters.include(run.counters);
    }
    expect(counters.groups.faults.interlock).toBeGreaterThan(5);
  });

  it.each([
    ['the fresh press', 'check', null, /(CyclePress: .*\nLD.*\n)A .*\n/, '$1'],
    ['the hold', 'isLetGo', false, /(MustHold: .*\n(?:[LO].*\n)+)/, '$1AN SM0.0\n'],
  ])("sees one once a described machine's gate loses %s", (_, method, result, from, to) => {
    const subject = example('clamp-and-stamp', true);
    const { ladder } = configFrom({ ...subject.described, logic: 'ladder' }).program;
    const mutant = { subject, source: ladder.source.replace(from, to) };
    const breaks = () => [1, 2, 3, 4].some((seed) => runMutant(seed, mutant, 60_000).breach);
    expect(breaks()).toBe(false);
    const spy = vi.spyOn(CycleInterlock.prototype, method).mockReturnValue(result);
    onTestFinished(() => spy.mockRestore());
    expect(breaks()).toBe(true);
  });

  it('catches an output that stays on after its step has finished in Manual', () => {
    const subject = described({ machine: WELDER });
    const run = (moves: Move[]) => {
      const one = new MonitoredRun(subject, configFrom({ machine: WELDER, scan: '10ms' }));
      for (const move of moves) one.make(move);
      return one.breach?.rule;
    };
    const moves = [set({ Manual: true }), ...started, wait(2000)];
    expect(run(moves)).toBeUndefined();
    sabotage(unfaulted(force(200, 'Weld')));
    expect(run(moves)).toBe('in Manual a finished step switches its outputs off');
  });

  it('makes the same session from the same seed', () => {
    expect(runSession(1, 10_000).moves).toEqual(runSession(1, 10_000).moves);
  });

  it('catches damage that no listed fault explains', () => {
    const run = runAfter(1, [...auto, { type: 'chatter', signal: 'Brake' }]);
    expect(run.breach?.rule).toBe('nothing is damaged');
    expect(runScenario(scenarioFrom(run)).failure?.reasons[0]).toContain('plant.damage');
  });

  it('counts apart the clash when the link is cut in mid-stroke', () => {
    const run = runAfter(1, [...auto, { type: 'inject', fault: 'link-lost' }]);
    expect(run.breach).toBeNull();
    expect(run.counters.groups['damage explained by']).toEqual({ 'link-lost': 1 });
  });

  it("catches a machine's fault that a restart forgets", () => {
    const moves: Move[] = [set({ S4: true }), wait(100), { type: 'restart' }];
    expect(runAfter(0, moves).breach).toBeNull();
    const spy = vi.spyOn(Controller.prototype, 'powerUp').mockImplementation(function () {
      this.memory.latch.fault = null;
    });
    onTestFinished(() => spy.mockRestore());
    expect(runAfter(0, moves).breach?.rule).toBe("a machine's fault outlives a restart");
  });

  it('sees a cylinder with no sensor get home while no signal changes', () => {
    const stop = [set({ Stop: true, Start: false }), wait(10), set({ Stop: false })];
    for (const restMs of [800, 830]) {
      const run = runAfter('embosser', [...started, wait(1700), ...stop, wait(restMs), started[1]]);
      expect(run.breach).toBeNull();
    }
  });

  it('catches a second stroke on one press', () => {
    const moves = [...manual, wait(5000)];
    expect(runAfter(1, moves, ['TopCam']).breach).toBeNull();
    sabotage(unfaulted(force(4200, 'Clutch')));
    expect(runAfter(1, moves, ['TopCam']).breach?.rule).toBe('in Manual a press gives one stroke');
  });

  it('catches a hit on a part that PartOut should have missed', () => {
    const moves: Move[] = [{ type: 'inject', fault: 'stuck-part' }, ...auto, wait(5000)];
    expect(runAfter(1, moves, ['TopCam', 'PartOut']).breach).toBeNull();
    sabotage(unfaulted(force(4200, 'Clutch')));
    expect(runAfter(1, moves, ['TopCam', 'PartOut']).breach?.rule).toBe('nothing is damaged');
  });

  it('shrinks a session that breaks a rule to a scenario that still does', () => {
    sabotage(({ machine, memory, view }) => {
      if (view.inputs.Stop || view.inputs.EStop)
        memory.outputs |= machine.outputs.bits(['Y5', 'Clutch']);
    });
    const run = runSession(1);
    const scenario = scenarioFrom(run);
    expect(scenario.steps.length).toBeLessThan(Math.min(5, run.moves.length + 2));
    expect(runScenario(scenario).failure?.line).toBe(scenario.steps.at(-1)?.line);
  });
});

describe.each([
  ['cutter', 0, CUTTER],
  ['press', 1, [...PRESS, ...PRESS_OPTIONS]],
  ...Object.entries(DESCRIBED).map(([name, cases]) => [name, name, cases]),
] as const)('a sabotaged %s', (_, which, cases) => {
  it.each(cases)(
    'is caught by "%s", with a scenario that fails until it is mended',
    (rule, moves, tamper, fitted = []) => {
      expect(runAfter(which, moves, fitted).breach).toBeNull();
      const undo = sabotage(tamper);
      const run = runAfter(which, moves, fitted);
      expect(run.breach?.rule).toBe(rule);

      const scenario = scenarioFrom(run);
      expect(runScenario(scenario).failure?.line).toBe(scenario.steps.at(-1)?.line);
      undo();
      expect(runScenario(scenario).failure).toBeNull();
    },
  );
});
