import type { Values } from '../model/fields.js';
import type { Machine, MachineNumerics } from '../model/machine.js';
import {
  amountIn,
  exact,
  homedOf,
  inPositionOf,
  type Amount,
  type Numerics,
} from '../model/numerics.js';
import type { NumberView, Sample } from '../model/scan.js';
import { unlessSame, type Setpoints } from '../model/setpoints.js';
import type { Bits, Levels } from '../model/signals.js';
import { Comparators, type ComparatorMemory } from '../safety/comparators.js';
import type { DescribedRun } from '../safety/described-run.js';
import { newPositioner, position, type Motion, type Positioner } from '../safety/positioner.js';

/** With a sample, this gives every number's value. Each list is replaced, never changed. */
export interface NumberState {
  /** For each numeric input, its reading at its last `zero`. */
  origins: readonly number[];
  setpoints: Setpoints;
}

export interface NumberMemory extends NumberState, ComparatorMemory {
  /** For each numeric output, what a step last set in this cycle, or null. */
  readonly settings: (number | null)[];
  readonly positioners: readonly Positioner[];
}

/** The value of each of `allNumerics`, or null where it is not known. */
export function valuesOf(
  { inputs, outputs, axes }: Numerics,
  { numbers, drives }: Sample,
  { origins, setpoints }: NumberState,
): (number | null)[] {
  const sinceZero = (at: number): number | null => {
    const reading = numbers?.[at] ?? null;
    return reading === null ? null : exact(reading - (origins[at] ?? 0));
  };
  return [
    ...inputs.map((_, at) => sinceZero(at)),
    ...outputs.map((_, at) => setpoints.values[at] ?? 0),
    ...axes.map((_, at) => drives?.[at]?.positionMm ?? null),
  ];
}

/** The numbers' share of a scan: bits for the logic before it, and setpoints after the gate. */
export class NumberScan {
  private readonly comparators: Comparators;
  private derived: Levels = {};
  /** Each set of inputs with the derived ones added, so that `===` still detects a change. */
  private merged = new WeakMap<Levels, Levels>();

  constructor(
    private readonly machine: Machine,
    private readonly numerics: MachineNumerics,
    debounceMs: number,
  ) {
    this.comparators = new Comparators(numerics, machine.job, debounceMs);
  }

  initial(): NumberMemory {
    const { inputs, outputs, axes } = this.numerics;
    return {
      ...this.comparators.initial(),
      origins: inputs.map(() => 0),
      setpoints: { values: outputs.map(() => 0), targets: axes.map(() => null) },
      settings: outputs.map(() => null),
      positioners: axes.map(newPositioner),
    };
  }

  /** Works out the derived inputs, and returns what the monitors see. */
  sense(memory: NumberMemory, sample: Sample, job: Values | null, nowMs: number): NumberView {
    const { comparators, numerics } = this;
    const values = valuesOf(numerics, sample, memory);
    const derived = {
      ...comparators.signals.levels(comparators.update(memory, { values, job }, nowMs)),
    };
    const axes = numerics.axes.map(({ name }, at) => {
      const { target = null, refusedMm = null } = memory.positioners[at] ?? {};
      const drive = sample.drives?.[at] ?? null;
      derived[inPositionOf(name)] = target !== null && drive?.isInPosition === true;
      derived[homedOf(name)] = drive?.isHomed === true;
      return { drive, target, refusedMm };
    });
    if (unlessSame(this.derived, derived) !== this.derived) {
      [this.derived, this.merged] = [derived, new WeakMap()];
    }
    return { values, axes };
  }

  withDerived(inputs: Levels): Levels {
    const levels = this.merged.get(inputs) ?? { ...inputs, ...this.derived };
    this.merged.set(inputs, levels);
    return levels;
  }

  /**
   * Follows the gate's run. Every numeric output is 0 unless the machine is ready, so a stop or a
   * fault zeroes them all. `run` is null under a fault, and `allowed` are the outputs that are on.
   */
  act(
    memory: NumberMemory,
    run: DescribedRun | null,
    allowed: Bits,
    sample: Sample,
    job: Values | null,
  ): void {
    const { numerics, machine } = this;
    const valueOf = (amount: Amount | null): number =>
      (amount && amountIn(amount, machine.job, job)) ?? 0;
    const actions = run ? numerics.actions[run.at] : undefined;
    const isNew = run?.beginsNumericStep === true;
    if (!run?.running || run.hasCounted) memory.settings.fill(null);
    if (actions && isNew) {
      this.zero(memory, actions.zeroes, sample, job);
      for (const { output, amount } of actions.settings) {
        memory.settings[numerics.outputs.findIndex(({ name }) => name === output)] =
          valueOf(amount);
      }
    }
    const values = numerics.outputs.map(({ value }, at) =>
      run?.isReady ? (memory.settings[at] ?? valueOf(value)) : 0,
    );

    const jog = machine.jogMoves?.find(({ name }) => name === run?.setup?.selected);
    const motionOf = (axis: string): Motion | null => {
      if (jog?.actuator === axis) return { kind: 'jog', direction: jog.direction ?? 0 };
      const move = actions?.move;
      if (move?.axis !== axis) return null;
      return move.kind === 'home' ? move : { kind: move.kind, mm: valueOf(move.amount) };
    };
    const targets = numerics.axes.map((axis, at) => {
      const positioner = memory.positioners[at] ?? newPositioner();
      const [isOn, motion] = [
        (allowed & machine.outputs.bit(axis.name)) !== 0,
        motionOf(axis.name),
      ];
      position(positioner, axis, sample.drives?.[at] ?? null, { isOn, motion, isNew });
      return positioner.target;
    });
    memory.setpoints = unlessSame(memory.setpoints, { values, targets });
  }

  /** Call when a job is taken, as the targets have changed. */
  refresh(
    memory: NumberMemory,
    sample: Sample,
    job: Values | null,
    only?: readonly string[],
  ): void {
    const values = valuesOf(this.numerics, sample, memory);
    this.comparators.refresh(memory, { values, job }, only);
  }

  private zero(
    memory: NumberMemory,
    counters: readonly string[],
    sample: Sample,
    job: Values | null,
  ): void {
    if (counters.length === 0) return;
    memory.origins = this.numerics.inputs.map(
      ({ name }, at) => (counters.includes(name) ? sample.numbers?.[at] : memory.origins[at]) ?? 0,
    );
    this.refresh(memory, sample, job, counters);
  }
}
