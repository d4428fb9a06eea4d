import type { Description } from '../model/description.js';
import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import { cutter } from './cutter/index.js';
import { describedMachine, sequenceOf } from './described/index.js';
import { press } from './press/index.js';

/** The built-in machines. The first is the default demo. */
export const MACHINES: readonly [Machine, ...Machine[]] = [cutter, press];

export const SPANISH_NAMES: Readonly<Record<string, string>> = {
  cortadora: cutter.name,
  prensa: press.name,
};

const described = new WeakMap<Description, Machine>();

export function machineNamed(name: string): Machine {
  const machine = MACHINES.find((candidate) => candidate.name === name);
  if (!machine) throw new Error(`There is no machine called "${name}".`);
  return machine;
}

export function machineOf({
  machine: name,
  description,
}: Pick<Program, 'machine' | 'description'>): Machine {
  if (!description) return machineNamed(name);
  const machine = described.get(description) ?? describedMachine(sequenceOf(description));
  described.set(description, machine);
  return machine;
}
