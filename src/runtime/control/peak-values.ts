import { signalsIn } from '../../model/condition.js';
import type { CycleStep } from '../../model/description.js';
import { round } from '../../model/numbers.js';
import { SHOWN_DECIMALS, sourceOf } from '../../model/numerics.js';
import type { Controller } from '../../scan/controller.js';
import { valuesOf } from '../../scan/number-scan.js';

/** Keeps the highest that each numeric input has reached in a cycle. */
export class PeakValues {
  private readonly inputs: { name: string; stale: readonly string[]; highest: number }[];

  constructor(private readonly controller: Controller) {
    const { numerics, description } = controller.machine;
    this.inputs = (numerics?.inputs ?? []).map(({ name }) => {
      return { name, stale: stepsBeforeZero(name, description?.steps ?? []), highest: -Infinity };
    });
  }

  /** Call after every scan of a run. */
  note(step: string): void {
    const { machine, memory, sample } = this.controller;
    if (!machine.numerics || !memory.numbers) return;
    const values = valuesOf(machine.numerics, sample, memory.numbers);
    for (const [at, input] of this.inputs.entries()) {
      if (!input.stale.includes(step))
        input.highest = Math.max(input.highest, values[at] ?? -Infinity);
    }
  }

  clear(): void {
    for (const input of this.inputs) input.highest = -Infinity;
  }

  /** An input that was never read is left out. */
  byName(): Record<string, number> {
    const read = this.inputs.filter(({ highest }) => highest > -Infinity);
    return Object.fromEntries(
      read.map(({ name, highest }) => [name, round(highest, SHOWN_DECIMALS)]),
    );
  }
}

/** The steps in which a counter still holds the length of the part before. */
function stepsBeforeZero(counter: string, steps: readonly CycleStep[]): string[] {
  const zeroedAt = steps.findIndex(({ numeric }) => numeric?.zeroes.includes(counter));
  const before = steps.slice(0, Math.max(0, zeroedAt));
  const isAwaited = before.some(({ until }) => signalsIn(until).map(sourceOf).includes(counter));
  return isAwaited || zeroedAt < 0 ? [] : ['idle', ...before.map(({ name }) => name)];
}
