import { setTimeout as sleep } from 'node:timers/promises';
import { quirksOf, type UnitConfig } from '../wiring.js';

/** Modbus separates frames by 3.5 characters, and by a fixed time above 19200 baud. */
const GAP = { characters: 3.5, leastMs: 1.75 };
/** The time for a unit to answer a process that was just killed, and for USB to pass that on. */
const OPENING = { ms: 25, characters: 16 };
/** The bits in a character with parity, which a gateway's serial side may have. */
const GATEWAY_BITS = 11;
/** The wait is bounded, so that endless noise cannot keep the safe state from being sent. */
const LONGEST_WAIT = { times: 2, ms: 50 };

/** The time of one character, or 0 where the line is not known to be serial. */
export function characterMs(config: UnitConfig): number {
  if (config.driver === 'modbus-rtu-over-tcp') return (1000 * GATEWAY_BITS) / config.baud;
  if (config.driver !== 'modbus-rtu') return 0;
  return (1000 * (9 + config.stopBits + (config.parity === 'none' ? 0 : 1))) / config.baud;
}

/** The inter-frame delay before each request. A gateway keeps RTU's own delay by itself. */
export function gapMs(config: UnitConfig): number {
  const askedMs = quirksOf(config).gapMs ?? 0;
  if (config.driver !== 'modbus-rtu') return askedMs;
  return Math.max(askedMs, GAP.characters * characterMs(config), GAP.leastMs);
}

export function openingMs(config: UnitConfig): number {
  return OPENING.ms + OPENING.characters * characterMs(config);
}

/** Times how long a line must stay idle before the next request. */
export class InterFrameDelay {
  private openedAtMs = 0;
  private activityAtMs = 0;
  /** A longer delay than usual, which applies once, as when a late reply may be on its way. */
  private extendedMs = 0;
  private waitingSinceMs: number | null = null;

  opened(): void {
    this.openedAtMs = performance.now();
    this.extend(0);
  }

  noteActivity(): void {
    this.activityAtMs = performance.now();
  }

  extend(durationMs: number): void {
    this.extendedMs = Math.max(this.extendedMs, durationMs);
    this.waitingSinceMs = null;
    this.noteActivity();
  }

  /** Null if a request may be sent at once. Otherwise, ask again when the promise settles. */
  wait(gapMs: number, settleMs: number, flush: () => Promise<void>): Promise<void> | null {
    const durationMs = Math.max(gapMs, this.extendedMs);
    if (durationMs === 0 && settleMs === 0) return null;
    const nowMs = performance.now();
    this.waitingSinceMs ??= nowMs;
    const giveUpAtMs = this.waitingSinceMs + LONGEST_WAIT.times * durationMs + LONGEST_WAIT.ms;
    const silentAtMs = Math.min(this.activityAtMs + durationMs, giveUpAtMs);
    const leftMs = Math.max(silentAtMs, this.openedAtMs + settleMs) - nowMs;
    if (leftMs > 0) return sleep(Math.ceil(leftMs));
    this.waitingSinceMs = null;
    if (this.extendedMs === 0) return null;
    this.extendedMs = 0;
    return flush();
  }
}
