// The models and the shipped scenarios, with the statechart and the ladder running side by side.
import { describe, test } from 'vitest';
import { shippedLadder } from '../../src/config/ladder-file.js';
import { MODELLED } from '../model/modelled.js';
import { walk } from '../model/paths.js';
import { expectOneTrace, filesIn } from '../scenario/examples.js';

describe.each(MODELLED)('the $name', ({ machine, suites, benchFor }) => {
  test.each(suites)('$title follows its model on every path', ({ model, paths }) => {
    const ladder = shippedLadder(machine);
    for (const path of paths) walk(model, path, benchFor(model, { logic: 'both', ladder }));
  });
});

test.each(filesIn('config/scenarios'))("%s passes, with the statechart's trace", (path) => {
  expectOneTrace(path, ['statechart', 'both']);
});
