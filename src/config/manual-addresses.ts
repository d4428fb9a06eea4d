// Manuals count from 1 and put a digit for the table in front. The wire does neither.
import { TABLES } from '../io/modbus/layout.js';
import { isModbus, type Wiring } from '../io/wiring.js';
import type { Path, Problem, Source } from './files/problems.js';

interface Address {
  readonly owner: string;
  readonly path: Path;
  readonly key: string;
  readonly value: number;
}

/** YAML reads `00017` as 17, which is one terminal off. */
export function paddedAddresses(wiring: Wiring | null, source: Source): Problem[] {
  return addressesOf(wiring).flatMap(({ path, value }) => {
    const typed = source.typed?.(path) ?? '';
    if (value === 0 || !/^\s*\+?0\d/.test(typed)) return [];
    const message = `${typed} is ambiguous, as manuals count from 1 and the wire from 0. Write ${value - 1} if it is a manual's number, or ${value} if it is the address on the wire.`;
    return [{ path, message }];
  });
}

export function addressesOf(wiring: Wiring | null): Address[] {
  const { terminals = [], devices = {} } = wiring ?? {};
  const ofSignals = terminals
    .filter(({ kind }) => TABLES.some((table) => table === kind))
    .map(({ signal: owner, kind: key, address: value }) => ({
      owner,
      path: ['signals', owner, key],
      key,
      value,
    }));
  const ofDevices = Object.entries(devices).flatMap(([owner, device]) =>
    (isModbus(device) ? device.onConnect : []).map(({ register: value }, index) => ({
      owner,
      path: ['devices', owner, 'onConnect', index, 'register'],
      key: 'register',
      value,
    })),
  );
  return [...ofSignals, ...ofDevices];
}
