import { configFrom } from '../../src/config/load.js';
import type { Values } from '../../src/model/fields.js';
import { programOf, type Program } from '../../src/model/program.js';
import type { Levels } from '../../src/model/signals.js';
import { stateOf, statusOf } from '../../src/scan/status.js';
import { machineOf } from '../../src/machines/index.js';
import { PRESS_MS, type SimAction } from '../../src/sim/actions.js';
import { SimulationRunner } from '../../src/sim/simulation-runner.js';

/** With `plant: null`, only the test drives the inputs. */
export type RunnerOptions = Partial<Program> & { plant?: Values | null };

/** Signal levels, or `step`, `state`, `fault` (its code) and `parts`. */
type Wanted = Record<string, boolean | string | number | null>;

/** A machine at power-up, in virtual time. Time passes only in `scan`, `wait`, `press` and `until`. */
export function simulate(name: string, options: RunnerOptions = {}) {
  return new TestRunner(name, options);
}

/** The same for a configuration, as a file would have it. */
export function runnerOf(config: object, options: RunnerOptions = {}) {
  const { program } = configFrom(config);
  return new TestRunner(program.machine, { ...program, ...options });
}

export class TestRunner {
  /** Every change of an output, oldest first. */
  readonly changes: { ms: number; signal: string; value: boolean }[] = [];
  readonly runner: SimulationRunner;

  constructor(name: string, { plant = {}, ...given }: RunnerOptions) {
    const machine = machineOf({ machine: name, description: given.description });
    this.runner = new SimulationRunner(machine, programOf(machine, given), plant);
    const { memory } = this.runner.controller;
    let before = memory.outputs;
    this.runner.onScan = (ms) => {
      if (memory.outputs === before) return;
      const levels = machine.outputs.levels(memory.outputs);
      for (const signal of machine.outputs.namesOf(memory.outputs ^ before)) {
        this.changes.push({ ms, signal, value: levels[signal] });
      }
      before = memory.outputs;
    };
  }

  get nowMs() {
    return this.runner.nowMs;
  }

  get status() {
    return statusOf(this.runner.controller);
  }

  /** The code of the latched fault. */
  get fault() {
    return this.runner.controller.memory.latch.fault?.code ?? null;
  }

  /** The outputs that are on, in alphabetical order, as in "Lamp Y1". */
  get on() {
    const { machine, memory } = this.runner.controller;
    return machine.outputs.namesOf(memory.outputs).sort().join(' ');
  }

  get plant() {
    return this.runner.status().plant;
  }

  /** The times at which an output went to `value`. */
  edges(signal: string, value: boolean) {
    return this.changes.filter((c) => c.signal === signal && c.value === value).map((c) => c.ms);
  }

  act(action: SimAction) {
    this.runner.act(action);
    return this;
  }

  set(levels: Levels) {
    return this.act({ type: 'set', levels });
  }

  /** Holds numbers at these values. */
  hold(values: Record<string, number>) {
    return this.act({ type: 'set', levels: {}, values });
  }

  stick(levels: Levels) {
    return this.act({ type: 'stick', levels });
  }

  unstick(signal: string) {
    return this.act({ type: 'unstick', signal });
  }

  inject(fault: string) {
    return this.act({ type: 'inject', fault });
  }

  clear(fault: string) {
    return this.act({ type: 'clear', fault });
  }

  command(type: 'stop' | 'finish' | 'reset') {
    this.runner.command({ type });
    return this;
  }

  job(job: Values) {
    this.runner.command({ type: 'job', job });
    return this;
  }

  jog(move: string | null) {
    this.runner.command({ type: 'jog', move });
    return this;
  }

  /** Runs exactly one scan. */
  scan() {
    this.runner.step();
    return this;
  }

  wait(durationMs: number) {
    this.runner.wait(durationMs);
    return this;
  }

  /** Holds a button, lets go, and leaves as long again for the release to be seen. */
  press(signal: string, forMs = PRESS_MS) {
    this.set({ [signal]: true }).wait(forMs);
    return this.set({ [signal]: false }).wait(PRESS_MS);
  }

  /** Stops at the first scan in which all of `wanted` holds. Throws if there is none. */
  until(wanted: Wanted, withinMs = 60_000) {
    const entries = Object.entries(wanted);
    const holds = () => entries.every(([key, value]) => this.read(key) === value);
    if (this.runner.until(holds, withinMs)) return this;
    throw new Error(
      `No ${JSON.stringify(wanted)} in ${withinMs} ms: ${JSON.stringify(this.status)}`,
    );
  }

  private read(key: string) {
    const { controller } = this.runner;
    const { machine, memory, view } = controller;
    if (key === 'state') return stateOf(controller);
    if (key === 'fault') return this.fault;
    if (key === 'step' || key === 'parts') return memory.production.progress[key];
    return view.inputs[key] ?? machine.outputs.levels(memory.outputs)[key];
  }
}
