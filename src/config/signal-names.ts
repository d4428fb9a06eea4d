import type { Machine } from '../model/machine.js';
import { signalSpecs } from '../model/signals.js';
import { text } from '../model/text.js';
import { spelling } from '../model/written.js';
import { inBoth } from './files/problems.js';
import type { Explain } from './schema.js';

/** The signals that a configuration may name: all but the axis's input, which its drive gives. */
export function listableSignals(machine: Machine): string[] {
  return Object.keys(signalSpecs(machine)).filter((name) => name !== machine.axis?.arrived);
}

export function explainDerived({ axis }: Machine): Explain {
  return (name) =>
    axis && spelling(name, [axis.arrived])
      ? `${axis.arrived} comes with ${axis.move}, from its drive. Leave it out.`
      : undefined;
}

/** Explains why a signal of this machine is refused: it is an output, or it is not fitted. */
export function explainUnusable(machine: Machine, fitted: readonly string[]): Explain {
  return (given) => {
    const name = spelling(given, Object.keys(signalSpecs(machine)));
    if (name === undefined) return undefined;
    const listed = name === machine.axis?.arrived ? machine.axis.move : name;
    const isOutput = text(
      `${name} is an output. Name an input, or use stick.`,
      `${name} es una salida. Indique una entrada, o use stick.`,
    );
    const isAbsent = text(
      `${name} is not fitted. Add ${listed} to the configuration's fitted or signals.`,
      `${name} no está instalada. Añada ${listed} a fitted o a signals en la configuración.`,
    );
    return inBoth(fitted.includes(name) ? isOutput : isAbsent);
  };
}
