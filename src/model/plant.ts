import type { Fields, Values } from './fields.js';
import type { MachineTypes, Setup } from './scan.js';
import type { AxisTarget, DriveReading } from './setpoints.js';
import type { Levels } from './signals.js';
import type { Text } from './text.js';

export interface SimulatedDrive {
  reading(target: AxisTarget): DriveReading;
  /** A drive must be homed again after its link has been lost. */
  loseHome(): void;
}

/** The physics of a machine. It sees only the outputs and gives only the sensors. */
export interface Plant<T extends MachineTypes = MachineTypes> {
  readonly sensors: Partial<Levels<T['input']>>;
  /** The value of each numeric input. The simulator writes to it to hold one. */
  readonly numbers?: number[];
  /** The drive of each axis of a described machine. */
  readonly drives?: readonly SimulatedDrive[];
  /** The injected faults that are present, as keys of `PlantSpec.injectableFaults`. */
  readonly injectedFaults: Set<string>;
  /** `panel` is for switches that are wired to the machine itself, as a main switch is. */
  advance(
    dtMs: number,
    outputs: Levels<T['output']>,
    targets: readonly AxisTarget[],
    panel: Levels<T['input']>,
  ): void;
  /** The operator brings stock for `job`. */
  load(values: Values, job: T['job'] | null): void;
  /** Positions and counters, for drawings and for scenarios to check. */
  figures(): Readonly<Record<string, number>>;
}

/** What a person at the machine does next. */
export type OperatorMove =
  { readonly press: string } | { readonly set: Levels } | { readonly load: Values };

export interface PlantSpec<T extends MachineTypes = MachineTypes> {
  readonly fields: Fields;
  /** The field that says how much stock is loaded. */
  readonly stock: string;
  readonly injectableFaults: Readonly<Record<string, Text>>;
  /** Stop reasons after which the simulated operator starts again. */
  readonly routineStops: readonly string[];
  readonly demo: { readonly job: Values; readonly fitted: readonly string[] };
  create(values: Values, setup: Setup<T>): Plant<T>;
  /** The simulated operator's next move at an idle machine. */
  attend(inputs: Levels<T['input']>, waitingFor: readonly string[]): OperatorMove | null;
}
