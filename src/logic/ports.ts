// What the runtime tells a ladder, and at which addresses.
import { RUNTIME_BITS } from '../model/ladder-spec.js';
import type { Machine } from '../model/machine.js';
import type { Scan } from '../model/scan.js';
import type { SignalSet } from '../model/signals.js';
import { operandsAt } from './ladder/address.js';
import { isWrittenIn } from './ladder/footprint.js';
import type { Ladder } from './ladder/syntax.js';

/** The V byte at which each copy of the I/O image begins. V8020.1 says that Q0.1 is live. */
export const V_BYTE = { fittedInputs: 8000, fittedOutputs: 8010, live: 8020 };

/** Every address that the runtime feeds, inputs included. */
export function fedAddresses(machine: Machine): string[] {
  return Object.keys({ ...fedBits(machine), ...machine.ladder.words });
}

/** The runtime's addresses that a program writes. It keeps them as its own memory, as on its CPU. */
export function ownedBy(ladder: Ladder, addresses: readonly string[]): string[] {
  const isWritten = isWrittenIn(ladder);
  return addresses.filter((at) => !at.startsWith('I') && operandsAt([at]).some(isWritten));
}

export function without<T>(
  ports: Readonly<Record<string, T>>,
  owned: readonly string[],
): Record<string, T> {
  return Object.fromEntries(Object.entries(ports).filter(([at]) => !owned.includes(at)));
}

export function liveBitOf(output: string): string {
  return inV(output, V_BYTE.live);
}

export function fedBits({
  inputs,
  outputs,
  ladder,
}: Machine): Record<string, (scan: Scan) => boolean> {
  const bits: Record<string, (scan: Scan) => boolean> = {
    [RUNTIME_BITS.halt]: ({ halt }) => halt,
    [RUNTIME_BITS.finish]: ({ finish }) => finish,
    [RUNTIME_BITS.job]: ({ setup }) => setup.job !== null,
    ...ladder.bits,
  };
  const fitted = (name: string, address: string, firstByte: number): void => {
    // From I10.0 or Q10.0 on, a fitted bit would overlap the next copy of the I/O image.
    if (/^\D\d\./.test(address))
      bits[inV(address, firstByte)] = ({ setup }) => setup.fitted[name] === true;
  };
  for (const [name, address] of addressed(inputs)) {
    const level = !inputs.specs[name]?.closed;
    bits[address] = (scan) => scan.inputs[name] === level;
    fitted(name, address, V_BYTE.fittedInputs);
  }
  for (const [name, address] of addressed(outputs)) {
    fitted(name, address, V_BYTE.fittedOutputs);
    bits[liveBitOf(address)] = ({ live }) => live[name] === true;
  }
  return bits;
}

export function addressed({ specs }: SignalSet): [name: string, address: string][] {
  return Object.entries(specs).flatMap(([name, { address }]) => (address ? [[name, address]] : []));
}

/** The addresses of the outputs that a stop switches off. */
export function movingAddresses({ outputs }: Machine): string[] {
  return addressed(outputs).flatMap(([name, at]) => (outputs.bit(name) & outputs.moving ? at : []));
}

function inV(address: string, firstByte: number): string {
  const [byte, bit] = address.slice(1).split('.');
  return `V${firstByte + Number(byte)}.${bit ?? ''}`;
}
