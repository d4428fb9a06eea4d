import { Gate } from '../../src/safety/gate.js';
import { play } from '../support/watch.js';

/**
 * Runs the gate alone, with no latch, over a script as `scansOf` reads it. Each scan gives what
 * `describe` makes of the rule broken and of the run interlock's memory, or `taken` if the gate stops
 * the machine, or `held` if it holds the brake on. The logic heeds every stop but those at `given.unheeded`.
 */
export function verdictsOf(machine, usual: string, script: string, given, describe) {
  const { outputs } = machine;
  const gate = new Gate(machine);
  const memory = gate.initial();
  let previous = outputs.safeOn;
  const heeds = (address: string) => !given.unheeded?.includes(address);
  const each = (scan, on) => {
    const logic = { demand: outputs.bits(on), fault: null, isAborted: false, heeds };
    const live = outputs.levels(previous);
    const verdict = gate.enforce(memory, logic, previous, { ...scan, live });
    previous = verdict.outputs;
    if (verdict.isStopping) return 'taken';
    return verdict.broken || previous === logic.demand
      ? describe(verdict.broken, memory.run)
      : 'held';
  };
  return play(machine, script, given, each, usual);
}
