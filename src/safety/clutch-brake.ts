import type { Machine } from '../model/machine.js';
import type { Rule } from '../model/rulebook.js';
import type { Scan } from '../model/scan.js';
import type { Bits } from '../model/signals.js';
import { text } from '../model/text.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';

export const DEAD_TIME_RULE: Rule = {
  rule: text(
    'drive and brake each wait the dead time after the other drops',
    'accionamiento y freno esperan el tiempo muerto tras caer el otro',
  ),
  remedy:
    "Time each dead time from the other output's live bit (V8020), not from its coil, with a preset of at least the configuration's deadTime.",
};

/** How long the drive and the brake have each been off at their terminals. */
export interface DeadTimes {
  readonly driveOff: Timer;
  readonly brakeOff: Timer;
}

/** Keeps a dead time between the drive and the brake. On a machine with neither, it holds nothing back. */
export class ClutchBrakeInterlock {
  readonly drive: Bits;
  readonly brake: Bits;

  constructor(private readonly machine: Machine) {
    const { outputs, clutchBrake } = machine;
    this.drive = clutchBrake ? outputs.bit(clutchBrake.drive) : 0;
    this.brake = clutchBrake ? outputs.bit(clutchBrake.brake) : 0;
  }

  /** Every device is brought to the safe state, dead time included, before the first scan. */
  initial(): DeadTimes {
    return { driveOff: { ...newTimer(), done: true }, brakeOff: newTimer() };
  }

  /** Runs both dead times, and returns the outputs that may not be on yet. */
  waiting({ driveOff, brakeOff }: DeadTimes, { live, setup, clock }: Scan): Bits {
    const { clutchBrake } = this.machine;
    if (!clutchBrake) return 0;
    const deadMs = setup.timersMs[clutchBrake.deadTime] ?? Infinity;
    const mayBrake = onDelay(driveOff, !live[clutchBrake.drive], deadMs, clock);
    const mayDrive = onDelay(brakeOff, !live[clutchBrake.brake], deadMs, clock);
    return (mayBrake ? 0 : this.brake) | (mayDrive ? 0 : this.drive);
  }
}
