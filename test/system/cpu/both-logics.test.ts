// The models and the shipped scenarios, with the statechart and the ladder running side by side.
import { describe, test } from 'vitest';
import { shippedLadder } from '../../../src/config/ladder.js';
import { machineOf } from '../../../src/machines/index.js';
import { loadScenario } from '../../../src/sim/scenario/load.js';
import { MODELLED } from '../../machines/operator-models/modelled.js';
import { walk } from '../../machines/operator-models/paths.js';
import { expectOneTrace, filesIn } from '../../sim/scenario/examples.js';

describe.each(MODELLED)('the $name', ({ machine, suites, runnerFor }) => {
  test.each(suites)('$title follows its model on every path', ({ model, paths }) => {
    const ladder = shippedLadder(machine);
    for (const logic of ['ladder', 'both']) {
      for (const path of paths) walk(model, path, runnerFor(model, { logic, ladder }));
    }
  });
});

const hasLadder = (path) => !machineOf(loadScenario(path).config.program).ladder.whyNoLadder;

test.each(filesIn('config/scenarios').filter(hasLadder))(
  "%s passes, with the statechart's trace",
  (path) => {
    expectOneTrace(path, ['statechart', 'ladder', 'both']);
  },
);
