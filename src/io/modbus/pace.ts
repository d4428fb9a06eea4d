// How long things take on a line.
import { quirksOf, type UnitConfig } from '../wiring.js';

/** Modbus separates frames by 3.5 characters, and by a fixed time above 19200 baud. */
const GAP = { characters: 3.5, leastMs: 1.75 };
/** Time for a unit to answer a process that has just been killed, and for USB to pass it on. */
const OPENING = { ms: 25, characters: 16 };
/** With parity, which a gateway's serial side may have. */
const GATEWAY_BITS = 11;

/** 0 where the line is not known to be serial. */
export function characterMs(config: UnitConfig): number {
  if (config.driver === 'modbus-rtu-over-tcp') return (1000 * GATEWAY_BITS) / config.baud;
  if (config.driver !== 'modbus-rtu') return 0;
  return (1000 * (9 + config.stopBits + (config.parity === 'none' ? 0 : 1))) / config.baud;
}

/** The silence before each request. A gateway keeps frames apart by itself. */
export function gapMs(config: UnitConfig): number {
  const askedMs = quirksOf(config).gapMs ?? 0;
  if (config.driver !== 'modbus-rtu') return askedMs;
  return Math.max(askedMs, GAP.characters * characterMs(config), GAP.leastMs);
}

export function openingMs(config: UnitConfig): number {
  return OPENING.ms + OPENING.characters * characterMs(config);
}
