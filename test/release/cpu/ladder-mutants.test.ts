import { expect, test } from 'vitest';
import { MACHINES } from '../../../src/machines/index.js';
import { Random } from '../../campaign/random.js';
import { scratch } from '../../support/cutpress.js';
import { attempt, mutantsOf, optionSetsOf, programWith } from '../../verify/mutants.js';
import { breachOf } from '../../verify/reality.js';

/** All the press's mutants take a quarter of an hour, so only every third runs unless MUTANTS=all. */
const EVERY = { cutter: 1, press: 3 };

test.each(MACHINES)(
  'each mutant of the $name ladder has a scenario that fails, or is proven to behave the same',
  { timeout: 1_800_000 },
  async (machine) => {
    const folder = scratch();
    let programs = [[], ...optionSetsOf(machine)].map((fitted) => programWith(machine, fitted));
    const every = process.env.MUTANTS === 'all' ? 1 : EVERY[machine.name];
    const mutants = mutantsOf(programs[0].ladder.source).filter((_, at) => at % every === 0);
    const verdicts = { proven: 0, failed: 0, 'not proven': 0 };
    for (const { title, source } of mutants) {
      let result;
      for (const program of programs) {
        result = attempt(machine, program, source);
        if (result.verdict === 'proven') continue;
        // The next mutant is most often of the same network, which needs the same options.
        programs = [...new Set([program, ...programs])];
        break;
      }
      verdicts[result.verdict]++;
      expect.soft(result.verdict, `${title}: ${result.said}`).not.toBe('not proven');
      if (result.verdict === 'failed') {
        expect(result.replay(folder).failure?.reasons[0], title).toMatch(/^fault: expected none/);
        expect.soft(result.replay(folder, programs[0].ladder.source).failure, title).toBeNull();
      } else expect(breachOf(machine, result.program, new Random(1)), title).toBeNull();
      await new Promise((resolve) => setImmediate(resolve));
    }
    console.log(machine.name, verdicts);
    expect(verdicts.failed / mutants.length).toBeGreaterThan(0.9);
  },
);
