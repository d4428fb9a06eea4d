import { DEVICE_FAULTS } from '../io/faults.js';
import { brokenLoopOf, driveAlarmOf } from '../machines/described/number-plant.js';
import type { Fault } from '../model/fault.js';
import { exact, homedOf, inPositionOf, type Numerics } from '../model/numerics.js';
import type { Plant } from '../model/plant.js';
import type { Sample } from '../model/scan.js';
import { unlessSame, type AxisTarget, type DriveReading } from '../model/setpoints.js';
import { text } from '../model/text.js';
import type { NumberValues } from './actions.js';

const INJECTED = text('simulated', 'simulado');

type Readings = Pick<Sample, 'numbers' | 'drives'>;

/** The simulator's numbers and drives: those of the plant, but for what the bench holds. */
export class SimulatedNumbers {
  /** With no plant, these stand for the drives: the bits that they would give, by name. */
  readonly driveBits = new Map<string, boolean>();
  private readonly values: number[];
  private readonly held = new Map<number, number>();
  private last: Readings | undefined;

  constructor(
    private readonly numerics: Numerics,
    private readonly plant: Plant | null,
    private readonly injectedFaults: ReadonlySet<string>,
  ) {
    this.values = plant?.numbers ?? numerics.inputs.map(() => 0);
  }

  /** The plant goes on from a held value once it is released. */
  hold(values: NumberValues): void {
    for (const [name, value] of Object.entries(values)) this.held.set(this.indexOf(name), value);
  }

  release(name: string): void {
    this.held.delete(this.indexOf(name));
  }

  /** The held numbers that the plant would otherwise move. */
  stuck(): NumberValues {
    const entries = this.numerics.inputs.flatMap(({ name, simulated }, at) => {
      const value = this.held.get(at);
      return simulated && value !== undefined ? [[name, value] as const] : [];
    });
    return Object.fromEntries(entries);
  }

  /** Counters count from power-up, and no axis is homed after it. */
  powerUp(): void {
    for (const [at, { kind }] of this.numerics.inputs.entries()) {
      if (kind !== 'counter') continue;
      this.values[at] = 0;
      if (this.held.has(at)) this.held.set(at, 0);
    }
    for (const drive of this.plant?.drives ?? []) drive.loseHome();
  }

  /** The fault of a drive that is in alarm. */
  fault(): Fault | null {
    const axis = this.numerics.axes.find(({ name }) => this.injectedFaults.has(driveAlarmOf(name)));
    return axis ? DEVICE_FAULTS['drive-fault'](axis.name, INJECTED) : null;
  }

  read(targets: readonly AxisTarget[], isLinkCut: boolean): Readings {
    const { numerics, values, injectedFaults, plant } = this;
    for (const [at, value] of this.held) values[at] = value;
    const numbers = numerics.inputs.map(({ name }, at) =>
      isLinkCut || injectedFaults.has(brokenLoopOf(name)) ? null : exact(values[at] ?? 0),
    );
    const drives = numerics.axes.map(({ name }, at) => {
      const drive = plant?.drives?.[at];
      if (!isLinkCut && !injectedFaults.has(driveAlarmOf(name)))
        return drive?.reading(targets[at] ?? null) ?? this.standIn(name);
      drive?.loseHome();
      return null;
    });
    return (this.last = unlessSame(this.last, { numbers, drives }));
  }

  private standIn(axis: string): DriveReading {
    const [isInPosition = false, isHomed = false] = [inPositionOf(axis), homedOf(axis)].map((bit) =>
      this.driveBits.get(bit),
    );
    return { positionMm: 0, isAtRest: true, isInPosition, isHomed };
  }

  private indexOf(name: string): number {
    return this.numerics.inputs.findIndex((input) => input.name === name);
  }
}
