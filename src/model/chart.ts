import type { AnyMachineSnapshot, AnyStateMachine, EventObject } from 'xstate';
import type { MachineTypes, Scan, Setup } from './scan.js';
import type { Levels } from './signals.js';
import type { Text } from './text.js';

/** The one event a chart receives: this scan's view, and the done bits of its timers. */
export interface ScanEvent<T extends MachineTypes = MachineTypes> {
  readonly type: 'scan';
  readonly scan: Scan<T>;
  readonly done: Partial<Levels>;
}

/** Makes a guard of a condition on this scan's inputs and timers. */
export function when<T extends MachineTypes>(
  condition: (scan: Scan<T>, done: ScanEvent['done']) => boolean | undefined,
): (args: { event: EventObject | ScanEvent<T> }) => boolean {
  return ({ event }) => 'scan' in event && condition(event.scan, event.done) === true;
}

/** A state's transitions. In each scan, the first whose guard holds is taken. */
export function onScan<const T>(transitions: T): { scan: T } {
  return { scan: transitions };
}

export interface ChartTimer<T extends MachineTypes = MachineTypes> {
  /** For a timer that no key of the configuration describes. */
  readonly about?: Text;
  /** The chart sees the timer run out a scan late. */
  readonly isLate?: boolean;
  /** `tags` are those of the active states, where the timer runs. */
  presetMs(setup: Setup<T>, tags?: ReadonlySet<string>): number;
  /** Whether this change of state restarts a timer that was already running. */
  restarts?(before: AnyMachineSnapshot, after: AnyMachineSnapshot): boolean;
  runsWhile(tags: ReadonlySet<string>, event: ScanEvent<T>): boolean;
}

interface StateWords {
  readonly title: Text;
  /** Optional signals without which the chart never enters the state, or never moves inside it. */
  readonly needs?: readonly string[];
}

export interface GuardWords {
  readonly yes: Text;
  readonly no: Text;
  /** What the guard always gives without an optional signal, and with it if that is fixed too. */
  readonly option?: { readonly signal: string; readonly without: boolean; readonly with?: boolean };
}

/** The words for drawing a chart. The scan never reads them. */
export interface ChartWords {
  /** By path, such as `cycle.running.cut`. */
  readonly states: Readonly<Record<string, StateWords>>;
  /** By name, and by type for an event that the chart raises itself. */
  readonly guards: Readonly<Record<string, GuardWords>>;
}

/** A machine's logic. A state switches an output on by carrying its name as a tag. */
export interface Chart<T extends MachineTypes = MachineTypes> {
  readonly states: AnyStateMachine;
  readonly timers: Readonly<Record<string, ChartTimer<T>>>;
  /** A described machine has no words, as it is drawn as a GRAFCET. */
  readonly words?: ChartWords;
  /** The outputs that are on by a condition, and not by a tag. */
  conditionalOutputs?(scan: Scan<T>, tags: ReadonlySet<string>): readonly T['output'][];
}
