// What `check` says of a machine's numbers against their wiring.
import { scaleOf } from '../../io/numbers/coding.js';
import type { Wiring } from '../../io/wiring.js';
import { holds, signalsIn } from '../../model/condition.js';
import type { CycleStep, Description } from '../../model/description.js';
import type { Machine } from '../../model/machine.js';
import { sum } from '../../model/numbers.js';
import {
  amountIn,
  isMetBy,
  senseOf,
  withUnit,
  type Comparison,
  type NumericInput,
} from '../../model/numerics.js';

/** Two figures are enough for a worst case that rests on assumed times. */
const roughly = (value: number): number => Number(value.toPrecision(2));

/** How far each awaited number, and each axis, runs on in the worst delay of the buses. */
export function runOnsOf(
  { description }: Machine,
  delayMsOf: (number: string) => number | null,
  stopMs: number,
): string[] {
  if (!description) return [];
  const { steps, numerics } = description;
  const ofSteps = steps.flatMap((step, at) =>
    numerics.comparisons
      .filter(({ name }) => signalsIn(step.until).includes(name))
      .flatMap((comparison) => {
        const input = numerics.inputs.find(({ name }) => name === comparison.number);
        const delayMs = delayMsOf(comparison.number);
        if (!input || delayMs === null) return [];
        const { name, unit } = input;
        const speed = speedIn(description, steps.slice(0, at + 1), input, comparison);
        const start = `Step ${step.name} ends up to ${Math.ceil(delayMs)} ms after ${comparison.name}`;
        if (speed === 0)
          return `${start}. With "simulated" rates for ${name}, this would say how far it runs in that time.`;
        return `${start}: at its simulated ${withUnit(speed, `${unit}/s`)}, ${name} runs ${withUnit(roughly((speed * delayMs) / 1000), unit)} further, before any braking.`;
      }),
  );
  const ofAxes = numerics.axes.map(
    ({ name, speedMmS }) =>
      `After a stop, ${name} runs up to ${roughly((speedMmS * stopMs) / 1000)} mm before its drive begins to brake.`,
  );
  return [...ofSteps, ...ofAxes];
}

/** The fastest that a number may near its target in the last of these steps, with the default job. */
function speedIn(
  { numerics, job, outputs, conditionals }: Description,
  steps: readonly CycleStep[],
  { simulated }: NumericInput,
  awaited: Comparison,
): number {
  const levelOf = (name: string): boolean | undefined => {
    const comparison = numerics.comparisons.find((one) => one.name === name);
    if (comparison) {
      const settings = steps.flatMap(({ numeric }) => numeric?.settings ?? []);
      const set = settings.findLast(({ output }) => output === comparison.number)?.amount;
      const [value, target] = [set, comparison.target].map(
        (one) => one && amountIn(one, job, null),
      );
      return typeof value === 'number' && typeof target === 'number'
        ? isMetBy(comparison, value, target)
        : undefined;
    }
    const isSwitched = (step: CycleStep): boolean => [...step.sets, ...step.resets].includes(name);
    const isOn =
      steps.at(-1)?.pulses.includes(name) || steps.findLast(isSwitched)?.sets.includes(name);
    const isOfCycle =
      outputs.some((one) => one.name === name) && !conditionals.some((one) => one.name === name);
    return isOfCycle ? isOn === true : undefined;
  };
  const rates = (simulated?.rates ?? []).map(({ when, perS }) => {
    const [isRunning, towards] = [holds(when, levelOf), senseOf(awaited) * perS];
    return isRunning === undefined ? Math.max(0, towards) : isRunning ? towards : 0;
  });
  return Math.max(0, sum(rates));
}

/** Warns of a comparison that the sensor's scale rules out, and of an endless axis that has an end. */
export function numberHazards({ description }: Machine, { terminals, devices }: Wiring): string[] {
  if (!description) return [];
  const { numerics, job } = description;
  const terminalOf = (name: string): Wiring['terminals'][number] | undefined =>
    terminals.find(({ signal }) => signal === name);
  const unreachable = numerics.comparisons.flatMap((comparison) => {
    const { coding } = terminalOf(comparison.number) ?? {};
    const target = amountIn(comparison.target, job, null);
    if (!coding?.rawRange || target === null) return [];
    const scale = scaleOf(coding);
    if (scale.some((end) => isMetBy(comparison, end, target))) return [];
    return `${comparison.name} can never be true, as the scale of ${comparison.number} goes from ${scale.join(' to ')}. Correct one of the two.`;
  });
  const finite = numerics.axes
    .filter(
      ({ name, limits }) => !limits && devices[terminalOf(name)?.device ?? '']?.driver === 'fhpp',
    )
    .map(
      ({ name }) =>
        `${name} is endless, but an fhpp drive counts only to 32 bits. At the end of them it stops with a fault, until it is switched off and on.`,
    );
  return [...unreachable, ...finite];
}
