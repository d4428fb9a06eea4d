import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { hasChart } from '../../../src/model/machine.js';
import { machineOf } from '../../../src/machines/index.js';
import { loadScenario } from '../../../src/sim/scenario/load.js';
import { runScenario } from '../../../src/sim/scenario/run.js';

export const filesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => `${folder}/${name}`);

/** A machine with no statechart runs under its ladder, whichever logics are asked for. */
export function expectOneTrace(path, asked) {
  const scenario = loadScenario(path);
  const logics = hasChart(machineOf(scenario.config.program)) ? asked : ['ladder'];
  const traces = logics.map((logic) => {
    const config = { ...scenario.config, program: { ...scenario.config.program, logic } };
    const trace = [];
    expect(
      runScenario({ ...scenario, config }, (change) => trace.push(change)).failure,
      logic,
    ).toBeNull();
    return JSON.stringify(trace);
  });
  expect(new Set(traces).size).toBe(1);
}
