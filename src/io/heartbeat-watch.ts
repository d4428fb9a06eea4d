import type { Fault } from '../model/fault.js';
import { relayClosesWithinMs, type Program } from '../model/program.js';
import { heartbeatLate } from './faults.js';

/** Just short of the watchdog relay's setting: five times `heartbeat`, and at least half a second. */
const LIMIT = { heartbeats: 4.5, leastMs: 450 };

/** The longest time from one rising edge to the next. */
export function beatLimitMs({ heartbeatMs }: Program): number {
  return Math.max(LIMIT.leastMs, LIMIT.heartbeats * heartbeatMs);
}

/** Finds rising edges of Heartbeat that reach their device too late to have held its relay. */
export class HeartbeatWatch {
  private readonly limitMs: number;
  private readonly lastsMs: number;
  private readonly late: Fault;
  /** When the last edge was sent, which is the earliest that it can have arrived. */
  private edgeAtMs: number | null = null;
  private lateUntilMs = -Infinity;

  constructor(device: string, program: Program) {
    this.limitMs = beatLimitMs(program);
    this.lastsMs = relayClosesWithinMs(program);
    this.late = heartbeatLate(device, String(this.limitMs));
  }

  /** The device has confirmed an edge. */
  arrived(sentAtMs: number, nowMs: number): void {
    this.check(nowMs);
    this.edgeAtMs = sentAtMs;
  }

  check(nowMs: number): Fault | null {
    if (nowMs - (this.edgeAtMs ?? nowMs) > this.limitMs) this.lateUntilMs = nowMs + this.lastsMs;
    return nowMs <= this.lateUntilMs ? this.late : null;
  }
}
