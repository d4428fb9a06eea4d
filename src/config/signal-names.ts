import type { Axis, Machine } from '../model/machine.js';
import { type SignalSpec, signalSpecs } from '../model/signals.js';
import { text } from '../model/text.js';
import { spelling } from '../model/written.js';
import { inBoth } from './files/problems.js';
import type { Explain } from './schema.js';

/** Every signal that takes a terminal, numbers included. */
export function wiredSpecs(machine: Machine): Readonly<Record<string, SignalSpec>> {
  const { inputs = [], outputs = [] } = machine.numerics ?? {};
  const numbers = [...inputs, ...outputs].map(({ name, about }) => [name, { about }] as const);
  return { ...signalSpecs(machine), ...Object.fromEntries(numbers) };
}

/** The signals that a configuration may name: all but an axis's input, which its drive gives. */
export function listableSignals(machine: Machine): string[] {
  return Object.keys(wiredSpecs(machine)).filter((name) => !axisGiving(machine, name));
}

function axisGiving({ axes }: Machine, input: string): Axis | undefined {
  return axes?.find(({ arrived }) => arrived && spelling(input, [arrived]));
}

export function explainDerived(machine: Machine): Explain {
  return (name) => {
    const { arrived, move } = axisGiving(machine, name) ?? {};
    return move && `${arrived ?? ''} comes with ${move}, from its drive. Leave it out.`;
  };
}

/** Explains why a signal of this machine is refused: it is an output, or it is not fitted. */
export function explainUnusable(machine: Machine, fitted: readonly string[]): Explain {
  return (given) => {
    const name = spelling(given, Object.keys(signalSpecs(machine)));
    if (name === undefined) return undefined;
    const listed = axisGiving(machine, name)?.move ?? name;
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
