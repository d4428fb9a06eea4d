// The behaviour that the gate owes to every kind of machine. Correct programs never trip the gate,
// so these tests put a logic that demands wrong outputs under the real scan.
import { describe, expect, test } from 'vitest';
import { programOf } from '../../src/model/program.js';
import { DEAD_TIME_RULE } from '../../src/safety/clutch-brake.js';
import { Gate, STOP_RULE } from '../../src/safety/gate.js';
import { JOG_RULES } from '../../src/safety/setup-interlock.js';
import { Controller } from '../../src/scan/controller.js';
import { claimsOf } from '../../src/verify/explain.js';
import { play, scansOf } from '../support/watch.js';
import { KINDS } from './machine-kinds.js';

const NO_MONITORS = { glitchMs: 0, initial: () => null, check: () => null };

test('the scan tells the gate which sensors are in doubt, and keeps its view while none changes', () => {
  const { machine } = KINDS['described cycle'];
  const logic = { timers: new Map(), scan: () => 0 };
  const viewsUnder = (monitors) => {
    const controller = new Controller({ ...machine, monitors }, programOf(machine), logic);
    return [0, 2].map((nowMs) => {
      controller.scan(nowMs, { inputs: 0, stale: 0, live: 0, fault: null });
      return controller.view;
    });
  };
  const [first, second] = viewsUnder({ ...NO_MONITORS, inDoubt: () => ['a1'] });
  expect(first.inDoubt).toMatchObject({ a0: false, a1: true });
  expect(second).toBe(first);
  expect(Object.values(viewsUnder(NO_MONITORS)[0].inDoubt)).not.toContain(true);
});

test('in setup the gate passes nothing that a logic demands, with or without the buttons', () => {
  const { machine } = KINDS['described cycle with a pump'];
  const gate = new Gate(machine);
  const memory = gate.initial();
  let previous = 0;
  const enforce = (scan, on) => {
    const logic = { demand: machine.outputs.bits(on), fault: null, isAborted: false };
    const selection = on.includes('A+') ? 'A+' : undefined;
    previous = gate.enforce(memory, logic, previous, { ...scan, selection }).outputs;
    return machine.outputs.namesOf(previous).join('+') || '-';
  };
  const script = 'Y1 Pump, Y1 Pump, On, A+ Y1, Y1, Go Y2, Y1';
  expect(play(machine, script, {}, enforce, 'Key a0')).toBe('- - Pump Pump Pump Y1+Pump Pump');
});

describe.each(Object.entries(KINDS))('the gate of the %s', (_, kind) => {
  const { machine, ready, press, start, motion, stop, breaches } = kind;
  const { inputs, outputs } = machine;
  const program = programOf(machine, { ...kind.given, debounceMs: 0, logic: 'ladder' });
  const running = `${ready}, ${start}`;

  /** A controller whose logic demands the outputs that each scan of a script names. */
  function controlled(usual = kind.usual, without = '') {
    const fitted = program.fitted.filter((name) => name !== without);
    let [demand, nowMs, restarts] = [0, 0, 0];
    const logic = { timers: new Map(), scan: () => demand, save() {}, restore: () => restarts++ };
    const controller = new Controller(
      { ...machine, monitors: NO_MONITORS },
      { ...program, fitted },
      logic,
    );
    const written = () => controller.memory.outputs & ~outputs.indicators;
    const run = (script: string) =>
      scansOf(script, usual).map(({ afterMs, on }) => {
        demand = outputs.bits(on);
        const sample = { inputs: inputs.bits(on), stale: 0, live: 0, fault: null };
        const type = ['stop', 'reset'].find((command) => on.includes(`/${command}`));
        controller.scan((nowMs += afterMs), sample, type && { type });
        return written() === demand ? 'passed' : 'refused';
      });
    const cause = () => controller.memory.latch.fault?.cause.en ?? null;
    return {
      run,
      cause,
      restarts: () => restarts,
      /** All motion has stopped at once, and the brake follows after its dead time. */
      expectSafe(demanded = motion) {
        expect(outputs.namesOf(written() & outputs.moving)).toEqual([]);
        run(`${demanded}, 100 ${demanded}`);
        expect(written()).toBe(outputs.safeOn);
      },
    };
  }

  test('passes a start on a fresh press', () => {
    const { run, cause } = controlled();
    expect([run(running).includes('refused'), cause()]).toEqual([false, null]);
  });

  test.each([
    ['with no press', `${ready}, ${motion.replace(/L R|Go|ManualClutch SecondHand/, '')}`],
    ['on a button held since power-up', `${ready}, ${start}`.replaceAll(/,|$/g, ` ${press}$&`)],
    ['on a press made during a stop', `${ready}, ${stop} ${press}, ${start}`],
    ['on a press that a stop followed', `${ready}, ${press}, ${stop} ${press}, ${start}`],
    ['that resumes after a stop', `${running}, ${stop} ${press.replace('Brake', '')}, ${motion}`],
    ['through a stop', `${running}, ${stop} ${motion}`],
  ])('faults motion %s', (_, script) => {
    const { run, cause, expectSafe } = controlled();
    expect(run(script).at(-1)).toBe('refused');
    expect(cause()).toContain('broke a safety rule');
    expectSafe();
  });

  test(kind.pressLasts ? 'keeps a press for ever' : 'lets an unused press expire', () => {
    const limitMs = program.timersMs.startWithin ?? 60_000;
    const startAfter = (waitMs: number) => {
      const { run } = controlled();
      return run(`${ready}, ${press}, ${press}, ${waitMs} ${press}, ${start}`).at(-1);
    };
    expect(startAfter(limitMs - 1)).toBe('passed');
    expect(startAfter(limitMs)).toBe(kind.pressLasts ? 'passed' : 'refused');
  });

  test('stops a logic that ignores a stop command, and starts it over with no fault', () => {
    const { run, cause, restarts, expectSafe } = controlled();
    expect(run(`${running}, /stop ${motion}`).at(-1)).toBe('refused');
    expect([cause(), restarts()]).toEqual([null, 1]);
    expectSafe(outputs.namesOf(outputs.safeOn).join(' '));
    expect(cause()).toBeNull();
    expect(run(`${ready}, ${start}`).at(-1)).toBe('passed');
  });

  test('keeps the fault through a reset for as long as the logic demands motion', () => {
    const { run, cause, expectSafe } = controlled();
    run(`${running}, ${stop} ${motion}, /reset ${motion}, /reset ${motion}`);
    expect(cause()).toContain('nothing moves during a stop');
    const atRest = outputs.namesOf(outputs.safeOn).join(' ');
    expectSafe(atRest);
    run(`/reset ${atRest}`);
    expect(cause()).toBeNull();
  });

  // That idle can be reached again is a property of the program, which no gate can enforce.
  // No logic runs in setup, so none can break a rule of jogging.
  const claims = claimsOf(machine, program).filter(
    (claim) => !claim.includes('be reached') && !Object.values(JOG_RULES).includes(claim),
  );
  const keysOf = (claim: string) => Object.keys(breaches).filter((key) => claim.startsWith(key));

  test('has one breach for each rule that verify prints', () => {
    expect(claims.flatMap(keysOf).sort()).toEqual(Object.keys(breaches).sort());
    expect(claims.filter((claim) => keysOf(claim).length !== 1)).toEqual([]);
  });

  test('words each rule in both languages, with a remedy', () => {
    const ofRun = machine.runInterlock.rulesFor(program.fitted);
    const rules = [STOP_RULE, DEAD_TIME_RULE, ...machine.interlocks, ...ofRun];
    const words = rules.flatMap(({ rule }) => [rule.en, rule.es]);
    expect(new Set(words.filter(Boolean)).size).toBe(words.length);
    for (const { remedy } of rules) expect(remedy).toMatch(/^[A-Z].+\S\.$/);
  });

  test.each(claims)('enforces that %s', (claim) => {
    const [script, wording = claim.split(/, except| \(/)[0], without] = breaches[keysOf(claim)[0]];
    const { run, cause, expectSafe } = controlled(kind.usualInBreaches, without);
    const lastScan = script.lastIndexOf(',');
    expect([run(script.slice(0, lastScan)).includes('refused'), cause()]).toEqual([false, null]);
    expect(run(script.slice(lastScan + 1))).toEqual(['refused']);
    expect(cause()).toContain(wording);
    expectSafe();
  });
});
