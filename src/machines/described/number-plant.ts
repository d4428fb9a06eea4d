// A described machine's numbers and axes on the simulator.
import { holds } from '../../model/condition.js';
import { clamp, sum } from '../../model/numbers.js';
import type { Numerics } from '../../model/numerics.js';
import type { AxisTarget } from '../../model/setpoints.js';
import { text, type Text } from '../../model/text.js';
import { AxisModel } from '../parts/axis-model.js';

const DRIVE = { rampS: 0.05, toleranceMm: 1e-6 };

/** The names under which faults are injected. The simulator itself shows the last two. */
const slipOf = (counter: string): string => `${counter}-slips`;
const jamOf = (axis: string): string => `${axis}-jams`;
export const brokenLoopOf = (number: string): string => `${number}-range`;
export const driveAlarmOf = (axis: string): string => `${axis}-alarm`;

export function numberFaultsToInject({ inputs, axes }: Numerics): Record<string, Text> {
  const ofInputs = inputs.map(({ name, kind }): [string, Text] =>
    kind === 'counter'
      ? [slipOf(name), text(`the wheel of ${name} slips`, `la rueda de ${name} patina`)]
      : [
          brokenLoopOf(name),
          text(`the loop of ${name} is broken`, `el lazo de ${name} está cortado`),
        ],
  );
  const ofAxes = axes.flatMap(({ name }): [string, Text][] => [
    [jamOf(name), text(`axis ${name} is jammed`, `el eje ${name} está atascado`)],
    [
      driveAlarmOf(name),
      text(`the drive of ${name} is in alarm`, `el accionamiento de ${name} está en alarma`),
    ],
  ]);
  return Object.fromEntries([...ofInputs, ...ofAxes]);
}

export class NumberPlant {
  readonly numbers: number[];
  readonly drives: readonly AxisModel[];

  constructor(
    private readonly numerics: Numerics,
    private readonly injectedFaults: ReadonlySet<string>,
  ) {
    this.numbers = numerics.inputs.map(({ simulated }) => simulated?.from ?? 0);
    this.drives = numerics.axes.map(({ speedMmS }) => new AxisModel({ speedMmS, ...DRIVE }));
  }

  advance(dtMs: number, levelOf: (name: string) => boolean, targets: readonly AxisTarget[]): void {
    const { numerics, numbers, injectedFaults } = this;
    if (numbers.length + this.drives.length === 0) return;
    for (const [at, { name, simulated }] of numerics.inputs.entries()) {
      if (!simulated || injectedFaults.has(slipOf(name))) continue;
      const rate = sum(simulated.rates.map(({ when, perS }) => (holds(when, levelOf) ? perS : 0)));
      numbers[at] = clamp((numbers[at] ?? 0) + (rate * dtMs) / 1000, ...simulated.range);
    }
    for (const [at, { name }] of numerics.axes.entries()) {
      const isDriven = levelOf(name) && !injectedFaults.has(jamOf(name));
      this.drives[at]?.advance(dtMs, isDriven ? (targets[at] ?? null) : null);
    }
  }

  positions(): [axis: string, positionMm: number][] {
    return this.numerics.axes.map(({ name }, at) => [name, this.drives[at]?.positionMm ?? 0]);
  }
}
