// What the numbers in the register map stand for.
import type { Machine } from '../../model/machine.js';
import {
  endlessScan,
  INTERLOCK,
  logicsDiffer,
  RUNTIME_FAULTS,
  STALL,
  stoppedScan,
} from '../../model/runtime-faults.js';
import { text } from '../../model/text.js';
import { DEVICE_FAULTS, heartbeatLate } from '../../io/faults.js';
import { faultNumber } from './register-map.js';

/** Those of the faults that any machine can have. */
export const COMMON_CODES = [
  ...Object.values(DEVICE_FAULTS).map((fault) => fault('', text('', '')).code),
  heartbeatLate('', '').code,
  INTERLOCK,
  STALL,
  ...[logicsDiffer, endlessScan, stoppedScan].map((fault) => fault('').code),
  ...Object.keys(RUNTIME_FAULTS),
];

export const NUMBERING_HEADINGS = ['Number', 'Step', 'Input bit', 'Output bit'];

export function numberingOf({ steps, inputs, outputs }: Machine): string[][] {
  const lists = [Object.keys(steps), inputs.names, outputs.names];
  const length = Math.max(...lists.map((list) => list.length));
  return Array.from({ length }, (_, at) => [String(at), ...lists.map((list) => list[at] ?? '')]);
}

/** A row for each number that the machine's own faults have. Users' names may chance on the same one. */
export function faultNumbersOf({ faults }: Machine): string[][] {
  const own = Object.keys(faults);
  const codes = [...new Set([...own, ...COMMON_CODES])];
  const numbers = [...new Set(own.map(faultNumber))].sort((a, b) => a - b);
  return numbers.map((number) => [
    String(number),
    codes.filter((code) => faultNumber(code) === number).join(' or '),
  ]);
}
