import { expect, test } from 'vitest';
import { loadScenario } from '../../../src/sim/scenario/load.js';
import { runScenario } from '../../../src/sim/scenario/run.js';
import { filesIn } from './examples.js';

// The system tests compare the traces of all three logics.
test.each(filesIn('config/scenarios'))('%s passes', (path) => {
  expect(runScenario(loadScenario(path)).failure).toBeNull();
});

test.each(filesIn('config/scenarios/long'))('%s passes with its waits cut to a minute', (path) => {
  const scenario = loadScenario(path);
  const steps = scenario.steps.map((step) =>
    step.type === 'wait' ? { ...step, forMs: Math.min(step.forMs, 60_000) } : step,
  );
  expect(runScenario({ ...scenario, steps }).failure).toBeNull();
});
