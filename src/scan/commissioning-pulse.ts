import type { Logic } from '../model/logic.js';
import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import type { Scan } from '../model/scan.js';
import type { Bits } from '../model/signals.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';
import { ClutchBrakeInterlock, type DeadTimes } from '../safety/clutch-brake.js';
import { Controller } from './controller.js';

/**
 * For commissioning, where a typed confirmation stands for the fresh press. The monitors are off,
 * as they would take a lone valve for a broken cycle.
 */
export function createPulseController(machine: Machine, program: Program): Controller {
  return new Controller(
    {
      ...machine,
      monitors: { glitchMs: 0, initial: () => null, check: () => null },
      runInterlock: null,
    },
    program,
    new PulseLogic(machine),
  );
}

/** Holds the safe state, but for one output at a time, which it reverses for a moment. */
export class PulseLogic implements Logic {
  private readonly timer = newTimer();
  readonly timers = new Map<string, Timer>([['pulse', this.timer]]);
  private readonly clutchBrake: ClutchBrakeInterlock;
  private readonly deadTimes: DeadTimes;
  private wanted: { output: Bits; demand: Bits; forMs: number } | null = null;

  constructor(private readonly machine: Machine) {
    this.clutchBrake = new ClutchBrakeInterlock(machine);
    this.deadTimes = this.clutchBrake.initial();
  }

  /** A pulse that is asked for while another lasts is ignored. */
  pulse(name: string, forMs: number): void {
    const { outputs, clutchBrake } = this.machine;
    const output = outputs.bit(name);
    const released = name === clutchBrake?.drive ? outputs.bit(clutchBrake.brake) : 0;
    const needed = outputs.bit(outputs.specs[name]?.needs ?? '');
    this.wanted ??= { output, demand: (outputs.safeOn ^ output ^ released) | needed, forMs };
  }

  scan(scan: Scan): Bits {
    const allowed = ~this.clutchBrake.waiting(this.deadTimes, scan);
    if (scan.halt || this.machine.stopReason(scan.inputs, scan.setup) !== null) this.wanted = null;
    const { output = 0, forMs = 0 } = this.wanted ?? {};
    if (onDelay(this.timer, (output & allowed) !== 0, forMs, scan.clock)) this.wanted = null;
    return (this.wanted?.demand ?? this.machine.outputs.safeOn) & allowed;
  }
}
