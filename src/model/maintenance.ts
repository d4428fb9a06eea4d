import type { Text } from './text.js';

export type Interval = { readonly days: number } | { readonly months: number };

/** One line of a machine's maintenance schedule. */
export interface MaintenanceTask {
  /** Logbook entries refer to it, so it never changes. */
  readonly id: string;
  readonly interval: Interval;
  readonly part: Text;
  readonly task: Text;
}

/** A step that lasts as long as an actuator takes to reach its sensor, or a move such as `A+`. */
export interface TravelStep<Timer extends string = string> {
  readonly step: string;
  readonly actuator: Text;
  /** The timer, or the time in ms, that makes a late arrival a fault. */
  readonly limit: Timer | number;
  /** How far the time may move from its baseline with no warning. Above what sound work gives. */
  readonly tolerancePercent: number;
}
