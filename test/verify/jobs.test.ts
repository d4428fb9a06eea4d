import fc from 'fast-check';
import { test } from 'vitest';
import { programOf, setupOf } from '../../src/model/program.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { sizeRange } from '../../src/machines/cutter/settings.js';
import { press } from '../../src/machines/press/index.js';

const millimetres = fc.double({ min: 300, max: 840, noNaN: true });
const nearBound = fc.constantFrom(435.05, 435.03, 570 + 1e-9, 570.01);

test.each([
  [
    cutter,
    { settings: { range1Mm: 435.05 } },
    fc.record({ sheetMm: fc.oneof(millimetres, nearBound) }),
  ],
  ...[[], ['TopCam']].map((fitted) => [
    press,
    { fitted },
    fc.oneof(
      fc.record({ runTime: fc.double({ min: 6000, max: 3_600_000, noNaN: true }) }),
      fc.record({ strokes: fc.integer({ min: 1, max: 1_000_000 }) }),
      fc.constant({ batch: 5 }),
    ),
  ]),
])("any job looks to the logic like one of the proof's: %#", (machine, given, jobs) => {
  const program = programOf(machine, given);
  const base = setupOf(machine, program);
  const looksOf = (job) => {
    const setup = { ...base, job };
    const words = Object.values(machine.ladder.words).map((word) => word(setup));
    const presets = Object.values(machine.chart.timers).map((timer) => timer.presetMs(setup));
    return [words, presets, job.sheetMm && sizeRange(job.sheetMm, setup.settings)].join();
  };
  const known = new Set(machine.proof.jobs(program.settings).flat().map(looksOf));
  fc.assert(
    fc.property(jobs, (job) => known.has(looksOf(job))),
    { seed: 1, numRuns: 2000 },
  );
});
