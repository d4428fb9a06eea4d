// The conditions of `while` and of alarms, which read the machine's state as well as its signals.
import { holds, signalsIn, spelt, substituted, type Condition } from './condition.js';
import type { Description } from './description.js';
import type { Scan } from './scan.js';
import type { Sequence } from './sequence.js';
import type { Bits, Levels } from './signals.js';
import { STATE_TERMS } from './terms.js';

export interface MachineState {
  readonly isReady: boolean;
  readonly running: boolean;
}

export function holdsInState(
  condition: Condition,
  { isReady, running }: MachineState,
  scan: Scan,
  outputs: Levels,
): boolean {
  const levelOf = (name: string): boolean | undefined => {
    switch (name) {
      case STATE_TERMS.ready:
        return isReady;
      case STATE_TERMS.running:
        return running;
      case STATE_TERMS.idle:
        return !running && !scan.faulted;
      case STATE_TERMS.faulted:
        return scan.faulted === true;
      default:
        return outputs[name] ?? scan.inputs[name];
    }
  };
  return holds(condition, levelOf) === true;
}

/**
 * The conditional outputs that are on, beside these `others`. One that moves something needs the
 * machine ready. In setup it must need nothing else, so that no sensor starts it under the setter's hands.
 */
export function conditionalOutputs(
  sequence: Sequence,
  state: MachineState,
  scan: Scan,
  others: Bits,
): Bits {
  const { outputs, description, conditional } = sequence;
  let on = others & ~conditional;
  for (const { name, when } of description.conditionals) {
    const bit = outputs.bit(name);
    const mayMove = (): boolean =>
      state.isReady && (when === STATE_TERMS.ready || !sequence.isInSetup(scan.inputs));
    if (bit & outputs.moving && !mayMove()) continue;
    if (holdsInState(when, state, scan, outputs.levels(on))) on |= bit;
  }
  return on & conditional;
}

/** Whether a conditional output needs to know of a latched fault. */
export function showsFaults({ conditionals }: Description): boolean {
  const terms = conditionals.flatMap(({ when }) => signalsIn(when));
  return terms.includes(STATE_TERMS.faulted) || terms.includes(STATE_TERMS.idle);
}

/** The condition as a user would write it, with the words for the machine's state. */
export function speltWithWords(condition: Condition): string {
  return spelt(substituted(condition, (name) => name.replace('#', '')));
}
