import { Gate, SUSPENDED } from '../../src/safety/gate.js';
import { play } from '../support/watch.js';

/**
 * Runs the gate alone, with no latch, over a script as `play` reads it. Each scan gives what
 * `describe` makes of the verdict, with the run interlock's memory, the demand and the outputs by name.
 * The logic heeds every stop but those at `given.unheeded`.
 */
export function enforced(machine, usual: string, script: string, describe, given = {}) {
  const { outputs } = machine;
  const gate = new Gate(machine);
  const memory = gate.initial();
  let previous = outputs.safeOn;
  const heeds = (address: string) => !given.unheeded?.includes(address);
  const each = (scan, named) => {
    const demand = outputs.bits(named);
    const isSuspended = gate.suspendsLogic(memory, scan);
    const logic = isSuspended ? SUSPENDED : { demand, fault: null, isAborted: false, heeds };
    const live = outputs.levels(previous);
    const verdict = gate.enforce(memory, logic, previous, { ...scan, live });
    previous = verdict.outputs;
    const on = outputs.namesOf(previous).join('+') || '-';
    return describe({ ...verdict, run: memory.run, demand, on });
  };
  return play(machine, script, given, each, usual);
}

/**
 * Each scan gives what `describe` makes of the rule broken and of the run interlock's memory, or
 * `taken` if the gate stops the machine, or `held` if it holds the brake on.
 */
export function verdictsOf(machine, usual: string, script: string, given, describe) {
  const shown = ({ isStopping, broken, outputs, demand, run }) => {
    if (isStopping) return 'taken';
    return broken || outputs === demand ? describe(broken, run) : 'held';
  };
  return enforced(machine, usual, script, shown, given);
}
