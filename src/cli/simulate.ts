import { formatDuration } from '../model/fields.js';
import { EXIT, UserError } from '../model/errors.js';
import { loadScenario, scenariosAt, type Scenario } from '../sim/scenario/load.js';
import { runScenario, type Outcome } from '../sim/scenario/run.js';
import { TraceWriter } from '../sim/scenario/trace.js';
import { print } from './print.js';

/** Runs scenarios in virtual time, and returns the exit status. */
export function simulate(given: string[], options: { trace?: string }): number {
  const paths = given.flatMap(scenariosAt);
  if (options.trace !== undefined && paths.length > 1) {
    throw new UserError(`--trace records one scenario, and ${paths.length} were given.`);
  }
  let failed = 0;
  for (const scenario of loadAll(paths)) {
    const trace =
      options.trace === undefined ? null : new TraceWriter(options.trace, scenario.config.program);
    const outcome = runScenario(scenario, (change) => trace?.add(change));
    trace?.close(outcome.endMs);
    print(report(scenario, outcome));
    if (outcome.failure) failed++;
  }
  print(`${paths.length - failed} passed, ${failed} failed`);
  return failed > 0 ? EXIT.failed : EXIT.ok;
}

/** Loads every scenario first, so that none runs while any file has a mistake. */
function loadAll(paths: readonly string[]): Scenario[] {
  const mistakes = new Set<string>();
  const scenarios = paths.flatMap((path) => {
    try {
      return [loadScenario(path)];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      mistakes.add(error.message);
      return [];
    }
  });
  if (mistakes.size > 0) throw new UserError([...mistakes].join('\n'));
  return scenarios;
}

function report({ name, path }: Scenario, { endMs, parts, failure }: Outcome): string {
  if (!failure) return `PASS ${name} (${formatDuration(endMs)} simulated, parts: ${parts})`;
  const { line, reasons, lastChanges } = failure;
  const changes = lastChanges.map(
    ({ ms, signal, value }) => `${String(ms).padStart(10)} ms  ${signal} ${String(value)}`,
  );
  return [
    `FAIL ${name}`,
    `${path}${line === null ? '' : `:${line}`}: at ${endMs} ms`,
    ...reasons,
    ...(changes.length > 0 ? ['Last signal changes:', ...changes] : []),
  ].join('\n  ');
}
