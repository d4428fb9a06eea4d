import type { Fault } from '../model/fault.js';
import { relayClosesWithinMs, type Program } from '../model/program.js';
import { heartbeatLate } from './faults.js';

/** The limit is just under the watchdog relay's setting: 5 × `heartbeat`, and at least 0.5 s. */
const LIMIT = { heartbeats: 4.5, leastMs: 450 };

/** The longest time allowed from one rising edge of Heartbeat to the next. */
export function heartbeatLimitMs({ heartbeatMs }: Program): number {
  return Math.max(LIMIT.leastMs, LIMIT.heartbeats * heartbeatMs);
}

/** Raises a fault when Heartbeat's rising edges come too far apart to hold the watchdog relay. */
export class HeartbeatWatch {
  private readonly limitMs: number;
  private readonly lastsMs: number;
  private readonly late: Fault;
  /** When the last edge was sent, which is the earliest that it can have arrived. */
  private edgeAtMs: number | null = null;
  private lateUntilMs = -Infinity;

  constructor(device: string, program: Program) {
    this.limitMs = heartbeatLimitMs(program);
    this.lastsMs = relayClosesWithinMs(program);
    this.late = heartbeatLate(device, String(this.limitMs));
  }

  /** Records that the device has acknowledged a rising edge. */
  arrived(sentAtMs: number, nowMs: number): void {
    this.check(nowMs);
    this.edgeAtMs = sentAtMs;
  }

  check(nowMs: number): Fault | null {
    if (nowMs - (this.edgeAtMs ?? nowMs) > this.limitMs) this.lateUntilMs = nowMs + this.lastsMs;
    return nowMs <= this.lateUntilMs ? this.late : null;
  }
}
