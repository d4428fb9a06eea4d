// The scan's phases, each under a logic and monitors that the test drives.
import { describe, expect, test, vi } from 'vitest';
import { cutter } from '../../src/machines/cutter/index.js';
import { press } from '../../src/machines/press/index.js';
import { programOf } from '../../src/model/program.js';
import { logicsDiffer } from '../../src/model/runtime-faults.js';
import { Controller } from '../../src/scan/controller.js';
import { phrasesOf } from '../../src/scan/production.js';
import { described, MIXER, withOwnProgram } from '../safety/machine-kinds.js';
import { scansOf } from '../support/watch.js';

const FAULT = cutter.faults['s4-lost'];
const JOB = { sheetMm: 840 };
const STARTED = ', Start Lamp Y1';

/**
 * Scripts are as `scansOf` reads them. `/stop`, `/finish` and `/reset` are commands, `cause` is a
 * fault from the I/O, and `stale` makes every input stale.
 */
function scanned({
  machine = cutter,
  usual = 'S1 S3 S5',
  given = {},
  monitors = {},
  logic = {},
} = {}) {
  const { inputs, outputs } = machine;
  let [demand, nowMs] = [0, 0];
  const scripted = {
    timers: new Map(),
    scan: () => demand,
    save: () => 'at power-up',
    restore: vi.fn(),
    ...logic,
  };
  const quiet = {
    glitchMs: 0,
    initial: (latched) => ({ latched }),
    check: () => null,
    ...monitors,
  };
  const program = programOf(machine, { debounceMs: 0, job: JOB, ...given });
  const controller = new Controller({ ...machine, monitors: quiet }, program, scripted);
  const run = (script: string, command = undefined) => {
    for (const { afterMs, on } of scansOf(script, usual)) {
      demand = outputs.bits(on);
      const type = ['stop', 'finish', 'reset'].find((name) => on.includes(`/${name}`));
      const [stale, fault] = [on.includes('stale') ? -1 : 0, on.includes('cause') ? FAULT : null];
      const sample = { inputs: inputs.bits(on), stale, live: 0, fault };
      controller.scan((nowMs += afterMs), sample, type ? { type } : command);
    }
    return controller;
  };
  const on = () => outputs.namesOf(controller.memory.outputs).join(' ');
  const fault = () => controller.memory.latch.fault?.code ?? null;
  return {
    controller,
    run,
    on,
    fault,
    logic: scripted,
    production: () => controller.memory.production,
  };
}

describe('sensing', () => {
  test('before the first scan, nothing is halted, finishing, stale or on', () => {
    const { view, sample } = scanned().controller;
    expect([view.halt, view.finish, view.inputs.S1]).toEqual([false, false, false]);
    expect(sample).toEqual({ inputs: 0, stale: 0, live: 0, fault: null });
  });

  test.each([
    ['', false],
    ['/stop', true],
    ['/stop, ', false],
    ['cause', true],
    ['cause, ', true],
    ['cause, /reset', true],
    ['cause, /reset, ', false],
    ['cause, cause /reset, ', true],
  ])('after "%s" the logic is halted: %s', (script, halt) => {
    expect(scanned().run(script).view.halt).toBe(halt);
  });

  test.each([
    ['/finish', false],
    ['/finish, Start Lamp Y1, Lamp Y1', false],
    [`${STARTED}, Lamp Y1`, false],
    [`${STARTED}, /finish Lamp Y1`, true],
    [`${STARTED}, /finish Lamp Y1, Lamp Y1`, true],
    [`${STARTED}, /finish Lamp Y1, stale Lamp Y1`, false],
    [`${STARTED}, /finish Lamp Y1, , ${STARTED}, Lamp Y1`, false],
  ])('after "%s" the logic is told to finish: %s', (script, finish) => {
    expect(scanned().run(script).view.finish).toBe(finish);
  });

  test('a stale input reads false', () => {
    expect(scanned().run('stale').view.inputs.S3).toBe(false);
  });

  test('the view is a new object exactly when something has changed', () => {
    const { run } = scanned();
    const views = ['', '', 'S2', 'S2', 'S2 /stop', 'S2 /stop'].map((scan) => run(scan).view);
    expect(views.slice(1).map((view, at) => view === views[at])).toEqual([
      true,
      false,
      true,
      false,
      true,
    ]);
    expect(run(`${STARTED}, Start Lamp Y1`).view.live.Y1).toBe(true);
  });

  test("the filter is told the machine's state", () => {
    const slow = {
      machine: press,
      usual: 'Power SelManual Brake',
      given: { debounceMs: 5, job: null },
    };
    const seen = (script) => scanned(slow).run(script).view.inputs.ManualClutch;
    const STROKING =
      ', 3000, ManualClutch, 5 ManualClutch -Brake, ManualClutch -Brake, 50 ManualClutch Clutch -Brake';
    expect([seen(', ManualClutch'), seen('cause, ManualClutch')]).toEqual([false, true]);
    expect([seen('ManualClutch, '), seen(`${STROKING}, -Brake`)]).toEqual([true, false]);
  });

  test('the monitors see every reading, and the logic only validated ones', () => {
    const check = vi.fn(() => null);
    const { view } = scanned({ monitors: { check, validated: () => ({ S3: false }) } }).run('');
    expect([check.mock.calls[0][1].inputs.S3, view.inputs.S3]).toEqual([true, false]);
  });

  test('the first fault stays latched, and the monitors hear of it in each scan', () => {
    const loseTrack = vi.fn();
    const check = (_, { inputs }) => (inputs.S2 ? cutter.faults['s2-stuck'] : null);
    const { run, fault } = scanned({ monitors: { check, loseTrack } });
    run(', S2, cause');
    expect([fault(), loseTrack.mock.calls.map(([, code]) => code)]).toEqual([
      's2-stuck',
      ['s2-stuck', 's2-stuck'],
    ]);
  });

  test('a stopping input drops the moving outputs before the scan has run', () => {
    const controller = scanned().run(STARTED);
    const dropped = (names, stale = 0) =>
      cutter.outputs.namesOf(controller.stoppedBy({ inputs: cutter.inputs.bits(names), stale }));
    expect([dropped(['Stop']), dropped([]), dropped(['Stop'], -1)]).toEqual([
      ['Y1', 'Lamp'],
      [],
      [],
    ]);
  });
});

describe('enforcing', () => {
  test('an output that is not fitted stays off', () => {
    const { run, on } = scanned();
    run(`${STARTED} Shredder`);
    expect(on()).toBe('Y1 Lamp');
  });

  test('a fault makes the outputs safe in its own scan', () => {
    const { run, on } = scanned({ machine: press, usual: 'Power SelAuto', given: { job: null } });
    run('cause, ');
    expect(on()).toBe('Brake');
  });

  test.each([
    ['a fault of its own', { fault: FAULT }, '', 0],
    ['a difference under a halt', { fault: logicsDiffer('Y1') }, '/stop', 1],
    ['an aborted scan, whatever it demands', { fault: FAULT, isAborted: true }, 'Y1', 1],
  ])(
    'a logic with %s is faulted, and started over as often as it must be',
    (_, state, script, restarts) => {
      const { run, on, fault, logic } = scanned({ logic: state });
      run(script);
      expect([fault(), on(), logic.restore.mock.calls.length]).toEqual([
        state.fault.code,
        '',
        restarts,
      ]);
      run('/reset');
      expect(fault()).toBe(state.fault.code);
    },
  );

  test('a logic that obeys a halt is left as it is', () => {
    const { run, logic } = scanned();
    run(`${STARTED}, /stop`);
    expect(logic.restore).not.toHaveBeenCalled();
  });

  test('with no run interlock, a difference under a halt restarts nothing', () => {
    const { run, logic } = scanned({
      machine: { ...cutter, runInterlock: null },
      logic: { fault: FAULT },
    });
    run('/stop');
    expect(logic.restore).not.toHaveBeenCalled();
  });

  test('a logic that is started over keeps its retained memory', () => {
    const retention = { take: () => 'retained', put: vi.fn() };
    const { run, logic } = scanned({ logic: { retention } });
    run(`${STARTED}, /stop Lamp`);
    expect([logic.restore.mock.calls, retention.put.mock.calls]).toEqual([
      [['at power-up']],
      [['retained']],
    ]);
  });

  test('the monitors are shown a brake that only the gate holds on as not asked for', () => {
    const asked = (script) => {
      const { memory } = scanned({
        machine: press,
        usual: 'Power SelAuto',
        given: { job: null },
      }).run(script);
      return press.outputs.namesOf(memory.asked).join();
    };
    expect([asked(''), asked('cause'), asked('/stop Clutch')]).toEqual(['', 'Brake', 'Brake']);
  });

  test('the fault lamp and the heartbeat are on only where they are fitted', () => {
    const fitted = scanned({ given: { fitted: ['FaultLamp', 'Heartbeat'] } });
    const shown = ({ run, on }) => ['99', '1', '100', 'cause'].map((scan) => (run(scan), on()));
    expect(shown(fitted)).toEqual(['', 'Heartbeat', '', 'FaultLamp']);
    expect(shown(scanned())).toEqual(['', '', '', '']);
  });
});

describe('accounting', () => {
  const FLASH = {
    name: 'flash',
    outputs: ['Lamp'],
    again: true,
    cycle: [{ do: 'Lamp', for: '1s' }, { for: '1s' }],
  };
  const flash = (job = null) => scanned({ machine: described(FLASH), usual: '', given: { job } });
  const LIT = ', Start Lamp';
  const NEXT = '1000, 1000 Lamp';
  const LAST = '1000, 1000';

  test.each([
    ['', null],
    [LIT, null],
    [`${LIT}, Stop`, 'Stop pressed'],
    [`${LIT}, /stop`, 'stop command'],
    [`${LIT}, cause`, 'fault'],
    [`${LIT}, /finish Lamp, ${LAST}`, 'finish command'],
    [`${LIT}, ${NEXT}, ${LAST}`, 'batch done'],
  ])('after "%s" the last stop is %s', (script, reason) => {
    expect(flash({ batch: 2 }).run(script).memory.production.lastStop).toBe(reason);
  });

  test('a batch goes on over a stop, and a start after its end begins the next', () => {
    const { run, production } = flash({ batch: 2 });
    const made = () => production().progress.parts - production().batchFrom;
    expect([run(`${LIT}, ${NEXT}, Stop, ${LIT}`).view.finish, made()]).toEqual([false, 1]);
    expect([run('Lamp').view.finish, (run(`${LAST}, `), made())]).toEqual([true, 2]);
    expect([run(`${LIT}, Lamp`).view.finish, made()]).toEqual([false, 0]);
  });

  test('a move that only sets the machine is no part of the batch', () => {
    const { run, production } = flash({ batch: 1 });
    run(LIT);
    production().progress.isSetting = true;
    expect(run('Lamp').view.finish).toBe(false);
  });

  test('every reason for a stop or a wait is worded in both languages', () => {
    const phrases = phrasesOf(cutter);
    expect(Object.keys(phrases)).toEqual(expect.arrayContaining(['stop command', 'guard open']));
    for (const { en, es } of Object.values(phrases)) expect([en, es]).not.toContain('');
  });

  test('a run with no batch is never told to finish', () => {
    expect(flash().run(`${LIT}, ${NEXT}, Lamp`).view.finish).toBe(false);
  });

  test('a paused program can be told to finish, and its pause is noted as a stop', () => {
    const { run } = scanned({ machine: withOwnProgram(MIXER), usual: '', given: { job: null } });
    expect(run(', Start').memory.production.lastStop).toBeNull();
    expect(run('Pump, ').memory.production.lastStop).toBe('program');
    expect(run('/finish, ').view.finish).toBe(true);
    expect(run('Stop').memory.production.lastStop).toBe('Stop pressed');
  });
});

describe('commands', () => {
  test('a job is taken between runs, and begins a new batch unless it keeps the count', () => {
    const { controller, run, production } = scanned();
    production().progress.parts = 7;
    run('', { type: 'job', job: { sheetMm: 900 }, keepsCount: true });
    expect([run('').view.setup.job.sheetMm, production().batchFrom]).toEqual([900, 0]);
    run('', { type: 'job', job: { sheetMm: 950 } });
    expect([controller.memory.job, production().batchFrom]).toEqual([{ sheetMm: 950 }, 7]);
    expect(controller.setpoints.targets).toEqual([cutter.axes[0].targetMm(controller.setup.job)]);
    run(STARTED);
    expect(run('Lamp Y1', { type: 'job', job: JOB }).memory.job).toEqual({ sheetMm: 950 });
  });

  test('a machine with no job, or no axis, has no target', () => {
    const targetsOf = (options) => scanned(options).controller.setpoints.targets;
    expect(targetsOf({ given: { job: null } })).toEqual([null]);
    expect(targetsOf({ machine: press, given: { job: { strokes: 1 } } })).toEqual([]);
  });

  test('a fault of the machine is reset even while the gate is stopping the logic', () => {
    const { run, fault } = scanned();
    run(`${STARTED}, cause Lamp, /reset Lamp`);
    expect(fault()).toBeNull();
  });

  test('Stop acknowledges a fault, but not a glitch of it, and not over stale inputs', () => {
    const left = (script, glitchMs) => {
      const { run, fault } = scanned({ given: { debounceMs: 100 }, monitors: { glitchMs } });
      return run(`, 200 cause, 200, ${script}, 200, 200, 200`) && fault();
    };
    expect([left('Stop, 50 Stop', 50), left('Stop, 49 Stop, 1', 50)]).toEqual([null, FAULT.code]);
    expect(left('Stop, 50 Stop, stale Stop', 50)).toBe(FAULT.code);
    // Where glitches are not timed, the debounced input counts: its release has not yet been seen.
    const { run, fault } = scanned({ given: { debounceMs: 100 } });
    expect([run('cause, , Stop, ') && fault(), run('100') && fault()]).toEqual([FAULT.code, null]);
  });
});

describe('a power-up', () => {
  test('takes back the job, the count, the fault and the retained memory', () => {
    const retention = { take: () => 'in hand', put: vi.fn() };
    const { controller, run, on, fault, production, logic } = scanned({ logic: { retention } });
    run(STARTED).powerUp({ job: { sheetMm: 900 }, made: 3, fault: FAULT.code, memory: 'stored' });
    expect([on(), fault(), controller.memory.monitors]).toEqual([
      '',
      FAULT.code,
      { latched: FAULT.code },
    ]);
    expect([controller.setup.job.sheetMm, production().batchFrom]).toEqual([900, -3]);
    expect([logic.restore.mock.calls.length, retention.put.mock.calls]).toEqual([1, [['stored']]]);
  });

  test('latches a fault that an edited description no longer has under another code', () => {
    const { controller, fault } = scanned({ machine: withOwnProgram(MIXER), given: { job: null } });
    controller.powerUp({ job: null, made: 0, fault: 'A-late' });
    expect(fault()).toBe('earlier-fault');
    controller.powerUp({ job: null, made: 0, fault: null, memory: {} });
    expect(fault()).toBeNull();
  });

  test('halts a machine whose job was lost, until a job is entered', () => {
    const { controller, run } = scanned();
    controller.powerUp({ job: null, made: 0, fault: null, awaitsJob: true });
    expect(run('/reset, ').view.halt).toBe(true);
    run('', { type: 'job', job: JOB });
    expect(run('').view.halt).toBe(false);
  });
});
