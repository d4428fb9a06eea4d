import { expect, test } from 'vitest';
import { loadScenario } from '../../../src/sim/scenario/load.js';
import { runScenario } from '../../../src/sim/scenario/run.js';
import { expectOneTrace, filesIn } from './examples.js';

// The two side by side take as long again, and are among the system tests.
test.each(filesIn('config/scenarios'))('%s passes under either logic, with one trace', (path) => {
  expectOneTrace(path, ['statechart', 'ladder']);
});

test.each(filesIn('config/scenarios/long'))('%s passes with its waits cut to a minute', (path) => {
  const scenario = loadScenario(path);
  const steps = scenario.steps.map((step) =>
    step.type === 'wait' ? { ...step, forMs: Math.min(step.forMs, 60_000) } : step,
  );
  expect(runScenario({ ...scenario, steps }).failure).toBeNull();
});
