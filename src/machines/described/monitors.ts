import { holds, signalsIn, spelt } from '../../model/condition.js';
import {
  arrival,
  moveName,
  type CycleStep,
  type Cylinder,
  type Description,
} from '../../model/description.js';
import type { Fault } from '../../model/fault.js';
import { formatDuration } from '../../model/fields.js';
import type { Monitors } from '../../model/machine.js';
import { sourceOf, type Numerics } from '../../model/numerics.js';
import { EARLIER_FAULT } from '../../model/runtime-faults.js';
import type { MachineTypes, Scan } from '../../model/scan.js';
import type { Sequence } from '../../model/sequence.js';
import type { Levels } from '../../model/signals.js';
import { IDLE } from '../../model/steps.js';
import { text } from '../../model/text.js';
import { newTimer, onDelay, type Timer } from '../../model/timer.js';
import { GLITCH_MS } from '../../safety/input-filter.js';
import {
  FAULT_KINDS,
  cylinderFault,
  hasDiscrepancy,
  newCylinderMemory,
  notArrived,
  validatedOf,
  watchCylinder,
  type CylinderMemory,
} from '../parts/cylinder-monitor.js';
import { faultOfAlarm, newAlarmTimers, watchAlarms } from './alarms.js';
import {
  newNumberWatch,
  numberFaults,
  stillCounters,
  watchNumbers,
  withStillCounters,
  type NumberWatch,
} from './number-monitors.js';
import type { DescribedProgress } from './tracker.js';

export interface Memory {
  cylinders: CylinderMemory[];
  /** The current step, and how long that step has waited for its sensors. */
  at: number;
  waiting: Timer;
  readonly alarms: readonly Timer[];
  readonly numbers: NumberWatch;
}

export interface FaultSources extends Pick<Description, 'cylinders' | 'steps' | 'alarms'> {
  readonly numerics: Pick<Numerics, 'inputs' | 'axes'>;
}

export function faultsOf({
  cylinders,
  steps,
  alarms,
  numerics,
}: FaultSources): Record<string, Fault> {
  const faults = [
    EARLIER_FAULT,
    ...cylinders.flatMap((one) => FAULT_KINDS.map((kind) => cylinderFault(one, kind))),
    ...steps.filter(({ withinMs }) => withinMs !== null).map((step) => overdue(step, [])),
    ...numberFaults(numerics),
    ...alarms.filter(({ action }) => action === 'fault').map(faultOfAlarm),
  ];
  return Object.fromEntries(faults.map((fault) => [fault.code, fault]));
}

export function monitorsOf(sequence: Sequence): Monitors<MachineTypes, Memory> {
  const { cylinders, steps, alarms, numerics } = sequence.description;
  return {
    glitchMs: GLITCH_MS,
    initial: (latched) => ({
      ...{ cylinders: cylinders.map(newCylinderMemory), at: IDLE, waiting: newTimer() },
      alarms: newAlarmTimers(alarms, latched),
      numbers: newNumberWatch(numerics),
    }),

    check(memory, scan, outputs, _, given) {
      const progress = given as DescribedProgress;
      const hangsOn = (cylinder: Cylinder): boolean =>
        ruleHangsOn(sequence, cylinder, scan, outputs);
      // Causes come before their effects: a broken loop may raise an alarm, and low air a late cylinder.
      const ofNumbers =
        scan.numbers && watchNumbers(memory.numbers, numerics, scan, outputs, progress);
      const ofAlarms = watchAlarms(alarms, memory.alarms, progress, scan, outputs);
      let fault = ofNumbers ?? ofAlarms;
      for (let index = 0; index < cylinders.length; index++) {
        const [cylinder, watch] = [cylinders[index], memory.cylinders[index]];
        if (!cylinder || !watch) continue;
        const isAtRest = isLeftAlone(cylinder, progress, outputs);
        // The loop goes on after a fault, so that every cylinder's timers run.
        const kind = watchCylinder(watch, cylinder, scan, outputs, isAtRest, hangsOn);
        const step = isAtRest || progress.isInSetup ? null : progress.step;
        if (kind) fault ??= cylinderFault(cylinder, kind, watch.sent, step);
        // With no home sensor, a jog may begin in mid-stroke unseen, so it is not timed.
        if (progress.isInSetup && isAtRest && cylinder.sensors.home === null)
          watch.hasArrived = false;
      }
      return fault ?? watchStep(sequence, memory, scan, outputs, progress);
    },

    ...(alarms.length > 0 && {
      alarms: (memory) => alarms.filter((_, at) => memory.alarms[at]?.done),
    }),

    validated(memory) {
      if (!memory.cylinders.some(hasDiscrepancy)) return null;
      return cylinders.reduce<Levels>((levels, cylinder, index) => {
        const watch = memory.cylinders[index];
        if (!watch) return levels;
        // A program with no cycle may count a sensor's edges, so it is spared the bounce.
        const ofCycle = steps.length > 0 && notArrived(watch, cylinder);
        return { ...levels, ...validatedOf(watch, cylinder), ...ofCycle };
      }, {});
    },

    inDoubt: (memory) =>
      cylinders
        .filter((_, index) => memory.cylinders[index]?.isInDoubt)
        .flatMap(({ sensors }) => Object.values(sensors).filter((name) => name !== null)),

    travelsMs(memory) {
      const times = cylinders.flatMap((cylinder, index) =>
        (['out', 'home'] as const).flatMap((end) => {
          const timeMs = memory.cylinders[index]?.travelsMs[end];
          return timeMs === undefined ? [] : [[moveName({ cylinder, to: end }), timeMs] as const];
        }),
      );
      return Object.fromEntries(times);
    },
  };
}

/** In setup a cylinder is watched only while it is jogged or held, as the setter may move it by hand. */
function isLeftAlone(
  { name, coils }: Cylinder,
  { running, isPaused, isInSetup, selected }: DescribedProgress,
  outputs: Levels,
): boolean {
  if (!isInSetup) return !running && !isPaused;
  const isJogged = running && selected === `${name}-`;
  return !isJogged && !Object.values(coils).some((coil) => coil !== null && outputs[coil]);
}

/** Whether a `never` rule is kept, at these outputs, only if this cylinder's sensors are believed. */
function ruleHangsOn(
  { description }: Sequence,
  { sensors }: Cylinder,
  { inputs }: Scan,
  outputs: Levels,
): boolean {
  const isOwn = (name: string): boolean => name === sensors.home || name === sensors.out;
  const levelOf = (name: string): boolean | undefined =>
    isOwn(name) ? undefined : (outputs[name] ?? inputs[name]);
  return description.rules.some(
    (rule) => 'never' in rule && holds(rule.never, levelOf) === undefined,
  );
}

/** Times a step out. Once its sensors are met, waiting for its dwell or a press is no fault. */
function watchStep(
  sequence: Sequence,
  memory: Memory,
  scan: Scan,
  outputs: Levels,
  { at }: DescribedProgress,
): Fault | null {
  const { inputs, clock } = scan;
  if (at !== memory.at) memory.waiting = newTimer();
  memory.at = at;
  const step = sequence.stepAt(at);
  if (!step || step.withinMs === null) return null;
  const isWaiting = !sequence.isMet(step, inputs, outputs);
  if (!onDelay(memory.waiting, isWaiting, step.withinMs, clock)) return null;
  const late = step.moves.filter((move) => !sequence.isTrue(arrival(move), inputs));
  const fault = overdue(step, late, !sequence.isTrue(step.until, inputs, outputs));
  return withStillCounters(fault, stillCounters(memory.numbers, sequence.description, step, scan));
}

function overdue(step: CycleStep, late: CycleStep['moves'], lacksUntil = true): Fault {
  const limit = formatDuration(step.withinMs ?? 0);
  const lacking = (cylinder: string): string[] => [
    ...late.map((move) => `${spelt(arrival(move))} (${cylinder} ${move.cylinder.name})`),
    ...(lacksUntil && step.until !== true ? [spelt(step.until)] : []),
  ];
  const [en, es] = [lacking('cylinder').join(', '), lacking('cilindro').join(', ')];
  return {
    code: `${step.name}-timeout`,
    sensors: [...late.map(arrival), ...(lacksUntil ? [step.until] : [])]
      .flatMap(signalsIn)
      .map(sourceOf),
    cause: text(
      `Step ${step.name} did not end within ${limit}${en && `: it was waiting for ${en}`}.`,
      `El paso ${step.name} no terminó en ${limit}${es && `: esperaba ${es}`}.`,
    ),
    remedy: text(
      'Shut off the air and see what holds the machine up. Check the air pressure, the stock, and the position and cable of each sensor that the step waits for.',
      'Corte el aire y vea qué detiene la máquina. Revise la presión de aire, el material y la posición y el cable de cada sensor que espera el paso.',
    ),
  };
}
