import { expect, test } from 'vitest';
import { programOf } from '../../../src/model/program.js';
import { signalSpecs } from '../../../src/model/signals.js';
import { loadScenario, scenarioSchema } from '../../../src/sim/scenario/load.js';
import { runScenario } from '../../../src/sim/scenario/run.js';
import { jsonSchemaOf } from '../../config/json-schema.js';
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

test('the published JSON Schema is current', async () => {
  const allFitted = (machine) => programOf(machine, { fitted: Object.keys(signalSpecs(machine)) });
  const schema = jsonSchemaOf('cutpress scenario', (machine) =>
    scenarioSchema(machine, allFitted(machine)),
  );
  await expect(schema).toMatchFileSnapshot('../../../config/scenario.schema.json');
});
