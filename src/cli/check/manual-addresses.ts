import { addressesOf } from '../../config/manual-addresses.js';
import type { Table } from '../../io/modbus/layout.js';
import type { Wiring } from '../../io/wiring.js';

const TABLE_OF_DIGIT: Partial<Record<number, Table>> = {
  1: 'input',
  3: 'inputRegister',
  4: 'holding',
};
const PER_TABLE = 10_000;

export function manualAddressAdvice(wiring: Wiring | null): string[] {
  return addressesOf(wiring).flatMap(({ owner, key, value }) => {
    const table = TABLE_OF_DIGIT[Math.floor(value / PER_TABLE)];
    const address = (value % PER_TABLE) - 1;
    if (!table || address < 0) return [];
    const meant = `${key === 'register' ? key : table}: ${address}`;
    return `Warning: ${owner} has "${key}: ${value}", which looks like a manual's number. If it is, write "${meant}": addresses are those on the wire, from 0.`;
  });
}
