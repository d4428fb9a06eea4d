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
import type { DescribedProgress } from './tracker.js';

export interface Memory {
  cylinders: CylinderMemory[];
  /** The current step, and how long that step has waited for its sensors. */
  at: number;
  waiting: Timer;
}

export function faultsOf({ cylinders, steps }: Description): Record<string, Fault> {
  const faults = [
    EARLIER_FAULT,
    ...cylinders.flatMap((one) => FAULT_KINDS.map((kind) => cylinderFault(one, kind))),
    ...steps.filter(({ withinMs }) => withinMs !== null).map((step) => overdue(step, [])),
  ];
  return Object.fromEntries(faults.map((fault) => [fault.code, fault]));
}

export function monitorsOf(sequence: Sequence): Monitors<MachineTypes, Memory> {
  const { cylinders, steps } = sequence.description;
  return {
    glitchMs: GLITCH_MS,
    initial: () => ({ cylinders: cylinders.map(newCylinderMemory), at: IDLE, waiting: newTimer() }),

    check(memory, scan, outputs, _, progress) {
      const isAtRest = !progress.running && !progress.isPaused;
      const hangsOn = (cylinder: Cylinder): boolean =>
        ruleHangsOn(sequence, cylinder, scan, outputs);
      let fault: Fault | null = null;
      for (let index = 0; index < cylinders.length; index++) {
        const [cylinder, watch] = [cylinders[index], memory.cylinders[index]];
        if (!cylinder || !watch) continue;
        // The loop goes on after a fault, so that every cylinder's timers run.
        const kind = watchCylinder(watch, cylinder, scan, outputs, isAtRest, hangsOn);
        if (kind)
          fault ??= cylinderFault(cylinder, kind, watch.sent, isAtRest ? null : progress.step);
      }
      return fault ?? watchStep(sequence, memory, scan, outputs, progress as DescribedProgress);
    },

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
  { inputs, clock }: Scan,
  outputs: Levels,
  { at }: DescribedProgress,
): Fault | null {
  if (at !== memory.at) memory.waiting = newTimer();
  memory.at = at;
  const step = sequence.stepAt(at);
  if (!step || step.withinMs === null) return null;
  const isWaiting = !sequence.isMet(step, inputs, outputs);
  if (!onDelay(memory.waiting, isWaiting, step.withinMs, clock)) return null;
  const late = step.moves.filter((move) => !sequence.isTrue(arrival(move), inputs));
  return overdue(step, late, !sequence.isTrue(step.until, inputs, outputs));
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
    sensors: [...late.map(arrival), ...(lacksUntil ? [step.until] : [])].flatMap(signalsIn),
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
