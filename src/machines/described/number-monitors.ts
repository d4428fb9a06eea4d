// Watches a described machine's numbers: that each can be true, that counters count, and its axes.
import { signalsIn } from '../../model/condition.js';
import type { CycleStep, Description } from '../../model/description.js';
import type { Fault } from '../../model/fault.js';
import type { NumericInput, Numerics } from '../../model/numerics.js';
import type { Scan } from '../../model/scan.js';
import type { Levels } from '../../model/signals.js';
import { text } from '../../model/text.js';
import { axisFaults, newAxisMemory, watchAxis, type AxisMemory } from '../parts/axis-monitor.js';
import type { DescribedProgress } from './tracker.js';

/** A counter stands still if it has not moved in this share of a step's `within`, or in this long. */
const STILL = { share: 0.5, longestMs: 3000 };

export interface NumberWatch {
  readonly axes: readonly AxisMemory[];
  /** For each numeric input, the least and the most that it has read since it last went outside them. */
  readonly bands: { low: number; high: number; sinceMs: number }[];
}

export function newNumberWatch({ inputs, axes }: Numerics): NumberWatch {
  const bands = inputs.map(() => ({ low: 0, high: 0, sinceMs: 0 }));
  return { axes: axes.map(newAxisMemory), bands };
}

export function numberFaults({ inputs, axes }: Pick<Numerics, 'inputs' | 'axes'>): Fault[] {
  return [...inputs.map(outOfRange), ...axes.flatMap(axisFaults)];
}

export function watchNumbers(
  memory: NumberWatch,
  { inputs, axes }: Numerics,
  { numbers, clock }: Scan,
  outputs: Levels,
  { running, step, isInSetup }: DescribedProgress,
): Fault | null {
  let fault: Fault | null = null;
  for (const [at, input] of inputs.entries()) {
    const [value = null, band] = [numbers?.values[at], memory.bands[at]];
    if (value === null) fault ??= outOfRange(input);
    else if (band) widen(band, value, input.hysteresis, clock.nowMs);
  }
  for (const [at, axis] of axes.entries()) {
    const [view, watch] = [numbers?.axes[at], memory.axes[at]];
    const isOn = outputs[axis.name] === true;
    const needsHome = running && step !== 'homing' && (isOn || !isInSetup);
    // The loop goes on after a fault, so that every axis's timer runs.
    const own = view && watch && watchAxis(watch, axis, view, { isOn, needsHome }, clock);
    fault ??= own ?? null;
  }
  return fault;
}

/** A wheel at rest may rock between two counts, so the first change of a reading is no movement. */
function widen(
  band: NumberWatch['bands'][number],
  value: number,
  hysteresis: number,
  nowMs: number,
): void {
  if (value >= band.low && value <= band.high) return;
  const [low, high] = [Math.min(band.low, value), Math.max(band.high, value)];
  const isRocking = band.low === band.high || high - low <= hysteresis;
  Object.assign(band, isRocking ? { low, high } : { low: value, high: value, sinceMs: nowMs });
}

/** The counters that a late step still waits for, and that stand still. */
export function stillCounters(
  { bands }: NumberWatch,
  { numerics: { inputs, comparisons } }: Description,
  { until, withinMs }: CycleStep,
  { inputs: levels, clock }: Scan,
): string[] {
  const awaited = comparisons
    .filter(({ name }) => signalsIn(until).includes(name) && !levels[name])
    .map(({ number }) => number);
  const stillMs = Math.min(STILL.longestMs, STILL.share * (withinMs ?? 0));
  return inputs.flatMap(({ name, kind }, at) => {
    const isStill = clock.nowMs - (bands[at]?.sinceMs ?? 0) >= stillMs;
    return kind === 'counter' && awaited.includes(name) && isStill ? name : [];
  });
}

/** Rewords a step's timeout, where these counters stand still. */
export function withStillCounters(fault: Fault, counters: readonly string[]): Fault {
  if (counters.length === 0) return fault;
  const names = counters.join(', ');
  return {
    ...fault,
    cause: text(
      `${fault.cause.en} ${names} stands still: the material or the wheel is not moving.`,
      `${fault.cause.es} ${names} no avanza: el material o la rueda no se mueven.`,
    ),
    remedy: text(
      "Switch off, and see whether the material has run out or is jammed. Check that the measuring wheel bears on it, and the encoder's coupling and cable.",
      'Apague y vea si el material se acabó o está atascado. Compruebe que la rueda de medición apoya sobre él, y revise el acople y el cable del encoder.',
    ),
  };
}

function outOfRange({ name }: NumericInput): Fault {
  return {
    code: `${name}-range`,
    sensors: [name],
    cause: text(
      `${name} reads outside its range, or is not a number. Its loop may be broken.`,
      `${name} da una lectura fuera de su rango, o que no es un número. Su lazo puede estar cortado.`,
    ),
    remedy: text(
      'Do not trust the reading: the pressure or heat may still be there. Check the sensor, its supply and its cable. "cutpress probe" shows the raw reading. Then reset.',
      'No se fíe de la lectura: puede seguir habiendo presión o calor. Revise el sensor, su alimentación y su cable. "cutpress probe" muestra la lectura en bruto. Después rearme.',
    ),
  };
}
