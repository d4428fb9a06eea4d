import { parseAddress, rangeMissed } from '../../logic/ladder/address.js';
import { quote, type Path } from '../files/problems.js';
import type { Reader } from './reader.js';

interface Placed {
  readonly name: string;
  readonly path: Path;
  readonly address?: string | undefined;
}

/** Each signal with the address that it was given, or else the lowest that is free. */
export function addressed<T extends Placed>(
  reader: Reader,
  area: 'I' | 'Q',
  signals: readonly T[],
): (T & { address: string })[] {
  const owners = new Map<string, T>();
  for (const signal of signals) {
    if (signal.address === undefined) continue;
    const address = bitIn(area, signal.address);
    const owner = owners.get(address ?? '');
    const path = [...signal.path, 'address'];
    if (address === null) {
      const range = `Write one from ${area}0.0 to ${area}15.7.`;
      reader.complain(path, `${quote(signal.address)} is not accepted. ${range}`);
    } else if (owner) {
      reader.complain(path, `${owner.name} is at ${address} already. Give each its own address.`);
    } else owners.set(address, signal);
  }
  let next = 0;
  const free = (): string => {
    const address = `${area}${next >> 3}.${next++ & 7}`;
    return owners.has(address) ? free() : address;
  };
  return signals.map((signal) => ({
    ...signal,
    address: [...owners].find(([, owner]) => owner === signal)?.[0] ?? free(),
  }));
}

function bitIn(area: string, written: string): string | null {
  const operand = parseAddress(written.trim().replace(',', '.'));
  if (operand?.kind !== 'bit' || operand.area !== area || rangeMissed(operand)) return null;
  return `${area}${operand.byte}.${operand.bit}`;
}
