import { jobRefusal } from '../../machines/job/check.js';
import type { Command } from '../../scan/controller.js';
import { formatDuration } from '../../model/fields.js';
import { withoutMonitors } from '../../model/machine.js';
import { waitingFor } from '../../scan/status.js';
import { machineOf } from '../../machines/index.js';
import type { SignalChange } from '../../scan/recorder/edges.js';
import { PRESS_MS } from '../actions.js';
import { Bench } from '../simulation-runner.js';
import { watchChanges } from './changes.js';
import type { Condition } from './conditions.js';
import type { Scenario } from './load.js';
import type { Step } from './steps.js';

const CHANGES_KEPT = 10;

export interface Outcome {
  readonly endMs: number;
  readonly parts: number;
  readonly failure: Failure | null;
}

export interface Failure {
  /** Null when no step could run. */
  readonly line: number | null;
  readonly reasons: readonly string[];
  readonly lastChanges: readonly SignalChange[];
}

/** Runs the steps in virtual time, up to the first that fails. */
export function runScenario(
  scenario: Scenario,
  onChange?: (change: SignalChange) => void,
): Outcome {
  const { program, plant, watchdogMs } = scenario.config;
  const named = machineOf(program);
  const machine = scenario.hasMonitors ? named : withoutMonitors(named);
  const bench = new Bench(machine, program, scenario.hasPlant ? plant : null, watchdogMs);
  const lastChanges: SignalChange[] = [];
  watchChanges(bench, (change) => {
    if (lastChanges.push(change) > CHANGES_KEPT) lastChanges.shift();
    onChange?.(change);
  });
  const outcome = (failure: Failure | null): Outcome => ({
    endMs: bench.nowMs,
    parts: bench.controller.memory.production.progress.parts,
    failure,
  });

  const refusal = jobRefusal(program);
  if (refusal) return outcome({ line: null, reasons: [refusal], lastChanges });
  for (const step of scenario.steps) {
    const reasons = perform(bench, step);
    if (reasons.length > 0) return outcome({ line: step.line, reasons, lastChanges });
  }
  return outcome(null);
}

/** Returns why the step failed, if it did. */
export function perform(bench: Bench, step: Step): string[] {
  switch (step.type) {
    case 'until':
      return until(bench, step.conditions, step.withinMs);
    case 'command':
      return command(bench, step.command);
    case 'wait':
      bench.wait(step.forMs);
      break;
    case 'stall':
      bench.stall(step.forMs);
      break;
    case 'lag':
      bench.simulator.lagMs = step.forMs;
      break;
    case 'unconfirmed': {
      const { simulator, controller } = bench;
      simulator.unconfirmed = controller.machine.outputs.with(simulator.unconfirmed, step.levels);
      break;
    }
    case 'restart':
      bench.restart();
      break;
    case 'press':
      press(bench, step.signal);
      break;
    default:
      bench.act(step);
  }
  return [];
}

function until(bench: Bench, conditions: readonly Condition[], withinMs: number): string[] {
  const holds = ({ read, expected }: Condition): boolean => read(bench) === expected;
  if (bench.until(() => conditions.every(holds), withinMs)) return [];
  const within = withinMs > 0 ? ` within ${formatDuration(withinMs)}` : '';
  const reasons = conditions
    .filter((condition) => !holds(condition))
    .map(
      ({ name, expected, read }) =>
        `${name}: expected ${String(expected)}${within}, actual ${String(read(bench))}`,
    );
  return [...reasons, situation(bench)];
}

function situation({ controller }: Bench): string {
  const { latch, production } = controller.memory;
  if (latch.fault) return `Fault ${latch.fault.code}: ${latch.fault.cause.en}`;
  const wanted = waitingFor(controller).join(', ');
  return `The machine is in step ${production.progress.step}${wanted && `, waiting for: ${wanted}`}.`;
}

function command(bench: Bench, command: Command): string[] {
  if (command.type === 'job') {
    const { memory, program } = bench.controller;
    if (memory.production.progress.running)
      return ['The job cannot change while the machine runs.'];
    const refusal = jobRefusal(program, command.job);
    if (refusal) return [refusal];
  }
  bench.command(command);
  return [];
}

function press(bench: Bench, signal: string): void {
  bench.act({ type: 'set', levels: { [signal]: true } });
  bench.wait(PRESS_MS);
  // A sensor goes back to the plant: setting it false would stick it.
  const isSensor = signal in (bench.simulator.plant?.sensors ?? {});
  bench.act(isSensor ? { type: 'unstick', signal } : { type: 'set', levels: { [signal]: false } });
}
