import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clutchings, deadTimesMs, ECCENTRIC, GREEN, MODES, ready } from './press.js';

const PANEL = ['Power', 'EStop', 'GuardOpen', 'SelManual', 'SelAuto', 'ManualBrake', 'AutoStop'];
const OTHERS = ['ManualClutch', 'AutoStart', 'SecondHand', 'link-lost', 'stop', 'finish'];

const session = fc.record({
  mode: fc.constantFrom(...MODES),
  model: fc.constantFrom({}, ECCENTRIC),
  fitted: fc.subarray(['TopCam', 'SecondHand', 'StripPresent', 'ClutchEngaged']),
  scanMs: fc.constantFrom(2, 3, 7),
  debounceMs: fc.constantFrom(0, 5),
  cutsLink: fc.constantFrom(false, false, true),
  moves: fc.array(
    fc.record({
      hands: fc.boolean(),
      afterScans: fc.nat(60),
      mashed: fc.subarray([...PANEL, ...OTHERS], { maxLength: 2 }),
      forScans: fc.integer({ min: 1, max: 30 }),
    }),
    { minLength: 30, maxLength: 30 },
  ),
});

test('no button mashing overlaps clutch and brake, shortens a dead time or needs the gate', () => {
  let strokes = 0;
  const property = fc.property(session, ({ mode, model, fitted, cutsLink, moves, ...timing }) => {
    const options = { ...model, ...timing, fitted: [...fitted, 'GuardOpen'] };
    const b = ready(mode, { ...options, timersMs: { T37: 100 } });
    const { controller } = b.runner;
    const { outputs } = controller.machine;
    const run = (scans: number) => {
      for (let i = 0; i < scans; i++) {
        const was = outputs.levels(controller.memory.outputs);
        const before = controller.view.inputs;
        b.scan();
        const { Clutch, Brake } = outputs.levels(controller.memory.outputs);
        const now = controller.machine.inputs.levels(controller.sample.inputs);
        const stop = now.EStop || now.GuardOpen || now.ManualBrake || now.AutoStop || !now.Power;
        const held = before.SelAuto
          ? before.AutoStart
          : before.ManualClutch && (before.SecondHand || !fitted.includes('SecondHand'));
        const broken = [
          Clutch && Brake,
          Clutch && (stop || now.SelManual === now.SelAuto || b.fault !== null),
          was.Brake && !Brake && held && b.fault === null,
          b.fault === 'interlock' || b.fault === 'brake-not-applied',
        ].indexOf(true);
        if (broken >= 0) throw new Error(`Rule ${broken} broken at ${b.nowMs} ms.`);
      }
    };
    const toggle = (name: string, on: boolean) => {
      if (name === 'stop' || name === 'finish') b.command(name);
      else if (name === 'link-lost') b[on && cutsLink ? 'inject' : 'clear'](name);
      else b.set({ [name]: !b.runner.status().panel.includes(name) });
    };
    for (const { hands, afterScans, mashed, forScans } of moves) {
      b.set({ [GREEN[mode]]: hands, SecondHand: hands && fitted.includes('SecondHand') });
      run(afterScans);
      const present = mashed.filter((name) => name !== 'SecondHand' || fitted.includes(name));
      for (const name of present) toggle(name, true);
      run(forScans);
      for (const name of present) toggle(name, false);
      run(1);
      b.command('reset');
    }
    expect(Math.min(...deadTimesMs(b.changes))).toBeGreaterThanOrEqual(50);
    // A module that loses its link switches both outputs at once, out of the controller's reach.
    if (!cutsLink) expect(b.plant.damage).toBe(0);
    strokes += clutchings(b);
  });
  fc.assert(property, { seed: 215, numRuns: 80 });
  expect(strokes).toBeGreaterThan(150);
});
