import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cutter, CYCLE } from './cutter.js';

const SIGNALS = ['Start', 'Stop', 'GuardOpen', 'SelManual', 'S1', 'S2', 'S3', 'S4', 'S5'];
const disturbance = fc.record({
  signal: fc.constantFrom(...SIGNALS),
  level: fc.boolean(),
  forScans: fc.integer({ min: 1, max: 40 }),
  thenScans: fc.integer({ min: 0, max: 300 }),
});

test('no panel or sensor activity breaks a rule at the outputs, or needs the gate', () => {
  const seen = new Set<string>();
  const property = fc.property(fc.array(disturbance, { minLength: 8, maxLength: 12 }), (moves) => {
    const b = cutter({ fitted: ['GuardOpen', 'SelManual', 'Shredder'], scanMs: 20, debounceMs: 0 });
    const { controller } = b.runner;
    const outputs = () => controller.machine.outputs.levels(controller.memory.outputs);
    const run = (scans: number) => {
      for (let i = 0; i < scans; i++) {
        const [was, startWasHeld] = [outputs(), controller.view.inputs.Start];
        b.scan();
        const { Y1, Y2, Y3, Y4, Y5, Lamp } = outputs();
        const { Start, Stop, GuardOpen, S3, S5 } = controller.view.inputs;
        const broken = [
          Y1 && Y3,
          Y3 && !was.Y3 && !S3,
          Y1 && !was.Y1 && !S5,
          (Y1 || Y2 || Y3 || Y4 || Y5) && !Lamp,
          (Stop || GuardOpen || b.fault !== null) && b.on !== '',
          Lamp && !was.Lamp && (startWasHeld || !Start),
          b.fault === 'interlock',
        ].indexOf(true);
        if (broken >= 0) throw new Error(`Rule ${broken} broken at ${b.nowMs} ms.`);
        seen.add(controller.memory.production.progress.step);
      }
    };
    for (const { signal, level, forScans, thenScans } of moves) {
      run(2);
      b.act({ type: 'press', signal: 'Start' });
      run(thenScans);
      b.stick({ [signal]: level });
      run(forScans);
      b.unstick(signal).command('reset');
    }
  });
  fc.assert(property, { seed: 840, numRuns: 60 });
  expect([...seen].sort()).toEqual(['idle', ...CYCLE].sort());
});
