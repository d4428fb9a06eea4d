// The registers of a Leadshine EM2RS or DM556RS in PR mode.
import { text, type Text } from '../../model/text.js';
import { wordsOf } from '../numbers/coding.js';
import type { StepperDrive } from '../wiring.js';

export const REGISTER = {
  pulsesPerTurn: 0x0001,
  /** At 1 the drive is enabled whatever its enable input says. */
  forcedEnable: 0x000f,
  status: 0x1003,
  position: 0x1014,
  control: 0x1801,
  alarm: 0x2203,
  trigger: 0x6002,
  path: 0x6200,
} as const;

export const TRIGGER = { runPath: 0x10, home: 0x20, makeZero: 0x21, quickStop: 0x40 } as const;
export const RESET_ALARM = 0x1111;
export const POSITION = { type: 'int32', isLowFirst: false } as const;
export const MOST_RPM = 5000;
const ABSOLUTE = 0x01;

/** The "done" bits are left out: those of the last move stay set for a while in the next. */
export interface Status {
  readonly hasAlarm: boolean;
  readonly isEnabled: boolean;
  readonly isRunning: boolean;
  readonly isHomed: boolean;
}

export function statusIn(word: number): Status {
  const bit = (at: number): boolean => (word & (1 << at)) !== 0;
  return { hasAlarm: bit(0), isEnabled: bit(1), isRunning: bit(2), isHomed: bit(6) };
}

/** The speed is rounded down, so the axis is never faster than its description says. */
export function rpmOf(speedMmS: number, pulsesPerMm: number, drive: StepperDrive): number {
  return Math.floor((60 * speedMmS * Math.abs(pulsesPerMm)) / drive.pulsesPerTurn + 1e-9);
}

/** The eight words at `REGISTER.path` that start a move to an absolute position. */
export function pathTo(pulses: number, rpm: number, { rampMs }: StepperDrive): number[] {
  return [ABSOLUTE, ...wordsOf(pulses, POSITION), rpm, rampMs, rampMs, 0, TRIGGER.runPath];
}

const ALARMS: Readonly<Partial<Record<number, Text>>> = {
  0x01: text('too much current', 'sobrecorriente'),
  0x02: text('too high a voltage', 'sobretensión'),
  0x80: text('the shaft is locked', 'eje bloqueado'),
};

export function wordsOfAlarm(code: number): Text {
  const hex = `0x${code.toString(16).toUpperCase().padStart(2, '0')}`;
  const known = ALARMS[code];
  return known
    ? text(`alarm ${hex}: ${known.en}`, `alarma ${hex}: ${known.es}`)
    : text(`alarm ${hex}`, `alarma ${hex}`);
}
