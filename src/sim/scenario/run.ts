import { machineOf } from '../../machines/index.js';
import { jobRefusal } from '../../machines/job.js';
import { formatDuration } from '../../model/fields.js';
import { withoutMonitors } from '../../model/machine.js';
import type { Command } from '../../scan/controller.js';
import { followEdges, type SignalChange } from '../../model/signals.js';
import { waitingFor } from '../../scan/status.js';
import { PRESS_MS } from '../actions.js';
import { SimulationRunner } from '../simulation-runner.js';
import { type Condition, isAsExpected, speltExpected } from './conditions.js';
import type { Scenario } from './load.js';
import type { Step } from './steps.js';

const CHANGES_KEPT = 10;

export interface Outcome {
  readonly endMs: number;
  readonly parts: number;
  readonly failure: Failure | null;
}

export interface Failure {
  /** The failed step's line, or null if no step could run. */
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
  const plantValues = scenario.hasPlant ? plant : null;
  const runner = new SimulationRunner(machine, program, plantValues, watchdogMs);
  const lastChanges: SignalChange[] = [];
  watchChanges(runner, (change) => {
    if (lastChanges.push(change) > CHANGES_KEPT) lastChanges.shift();
    onChange?.(change);
  });
  const outcome = (failure: Failure | null): Outcome => ({
    endMs: runner.nowMs,
    parts: runner.controller.memory.production.progress.parts,
    failure,
  });

  const refusal = jobRefusal(program);
  if (refusal) return outcome({ line: null, reasons: [refusal], lastChanges });
  for (const step of scenario.steps) {
    const reasons = perform(runner, step);
    if (reasons.length > 0) return outcome({ line: step.line, reasons, lastChanges });
  }
  return outcome(null);
}

/** Returns why the step failed, if it did. */
export function perform(runner: SimulationRunner, step: Step): string[] {
  switch (step.type) {
    case 'until':
      return until(runner, step.conditions, step.withinMs);
    case 'command':
      return command(runner, step.command);
    case 'wait':
      runner.wait(step.forMs);
      break;
    case 'stall':
      runner.stall(step.forMs);
      break;
    case 'lag':
      runner.simulator.lagMs = step.forMs;
      break;
    case 'unconfirmed': {
      const { simulator, controller } = runner;
      simulator.unconfirmed = controller.machine.outputs.with(simulator.unconfirmed, step.levels);
      break;
    }
    case 'restart':
      runner.restart();
      break;
    case 'press':
      press(runner, step.signal);
      break;
    default:
      runner.act(step);
  }
  return [];
}

function until(
  runner: SimulationRunner,
  conditions: readonly Condition[],
  withinMs: number,
): string[] {
  const holds = (condition: Condition): boolean => isAsExpected(condition, condition.read(runner));
  if (runner.until(() => conditions.every(holds), withinMs)) return [];
  const within = withinMs > 0 ? ` within ${formatDuration(withinMs)}` : '';
  const reasons = conditions
    .filter((condition) => !holds(condition))
    .map(
      (one) =>
        `${one.name}: expected ${speltExpected(one)}${within}, actual ${String(one.read(runner))}`,
    );
  return [...reasons, situation(runner)];
}

function situation({ controller }: SimulationRunner): string {
  const { latch, production } = controller.memory;
  if (latch.fault) return `Fault ${latch.fault.code}: ${latch.fault.cause.en}`;
  const wanted = waitingFor(controller).join(', ');
  return `The machine is in step ${production.progress.step}${wanted && `, waiting for: ${wanted}`}.`;
}

function command(runner: SimulationRunner, command: Command): string[] {
  if (command.type === 'job') {
    const { memory, program } = runner.controller;
    if (memory.production.progress.running)
      return ['The job cannot change while the machine runs.'];
    const refusal = jobRefusal(program, command.job);
    if (refusal) return [refusal];
  }
  runner.command(command);
  return [];
}

function press(runner: SimulationRunner, signal: string): void {
  runner.act({ type: 'set', levels: { [signal]: true } });
  runner.wait(PRESS_MS);
  // A sensor is handed back to the plant, because setting it false would force it off.
  const isSensor = runner.simulator.isSensor(signal);
  runner.act(isSensor ? { type: 'unstick', signal } : { type: 'set', levels: { [signal]: false } });
}

/** Reports each edge, starting from all signals false. Inputs are as read, before debouncing. */
function watchChanges(runner: SimulationRunner, onChange: (change: SignalChange) => void): void {
  const { controller } = runner;
  const inputs = followEdges(controller.machine.inputs, 0, onChange);
  const outputs = followEdges(controller.machine.outputs, 0, onChange);
  runner.onScan = (nowMs) => {
    inputs(nowMs, controller.sample.inputs);
    outputs(nowMs, controller.memory.outputs);
  };
}
