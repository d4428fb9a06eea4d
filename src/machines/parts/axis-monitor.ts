// Checks that an axis is homed, is sent only within its limits, and arrives in time.
import type { Fault } from '../../model/fault.js';
import type { DescribedAxis } from '../../model/numerics.js';
import type { AxisView } from '../../model/scan.js';
import type { AxisTarget } from '../../model/setpoints.js';
import { text } from '../../model/text.js';
import { newTimer, onDelay, type Clock, type Timer } from '../../model/timer.js';

/** A move may take this many times its distance at full speed, and this long more for ramps and the link. */
const MOVE = { times: 1.5, moreMs: 2000 };
/** A drive seeks its home at a slow speed of its own. */
const HOMING = { times: 10, moreMs: 30_000 };

export interface AxisMemory {
  target: AxisTarget;
  moving: Timer;
}

export function newAxisMemory(): AxisMemory {
  return { target: null, moving: newTimer() };
}

export function axisFaults(axis: DescribedAxis): Fault[] {
  return [late(axis), ...(axis.limits ? [unhomed(axis), beyondLimits(axis, null)] : [])];
}

/** `needsHome` is true while the machine relies on the axis's position. */
export function watchAxis(
  memory: AxisMemory,
  axis: DescribedAxis,
  { drive, target, refusedMm }: AxisView,
  { isOn, needsHome }: { isOn: boolean; needsHome: boolean },
  clock: Clock,
): Fault | null {
  if (target !== memory.target) Object.assign(memory, { target, moving: newTimer() });
  const { moving } = memory;
  const isUnderWay = isOn && !(target !== null && drive?.isInPosition);
  const limitMs =
    moving.sinceMs === null ? limitOf(axis, target, drive?.positionMm ?? 0) : moving.presetMs;
  const isLate = onDelay(moving, isUnderWay, limitMs, clock);
  if (axis.limits && needsHome && !drive?.isHomed) return unhomed(axis);
  if (refusedMm !== null) return beyondLimits(axis, refusedMm);
  return isLate ? late(axis) : null;
}

function limitOf({ speedMmS, limits }: DescribedAxis, target: AxisTarget, atMm: number): number {
  const [fromMm, toMm] = target === 'home' ? (limits ?? [0, 0]) : [atMm, target ?? atMm];
  const { times, moreMs } = target === 'home' ? HOMING : MOVE;
  return moreMs + (times * 1000 * Math.abs(toMm - fromMm)) / speedMmS;
}

function late({ name }: DescribedAxis): Fault {
  return {
    code: `${name}-late`,
    sensors: [name],
    cause: text(`Axis ${name} did not arrive in time.`, `El eje ${name} no llegó a tiempo.`),
    remedy: text(
      'Switch its drive off, and check that the axis is free and that its home switch works. Check that "speed" is the speed that it really has. Then reset.',
      'Apague su accionamiento y compruebe que el eje esté libre y que funcione su interruptor de origen. Compruebe que "speed" es su velocidad real. Después rearme.',
    ),
  };
}

function unhomed({ name }: DescribedAxis): Fault {
  return {
    code: `${name}-unhomed`,
    sensors: [name],
    cause: text(
      `Axis ${name} no longer knows where it is: its drive was disabled or restarted.`,
      `El eje ${name} ya no sabe dónde está: su accionamiento se deshabilitó o se reinició.`,
    ),
    remedy: text(
      "Check the drive's supply and its enable input. Then reset: the next start homes it.",
      'Revise la alimentación del accionamiento y su entrada de habilitación. Después rearme: el siguiente arranque busca el origen.',
    ),
  };
}

function beyondLimits({ name, limits }: DescribedAxis, targetMm: number | null): Fault {
  const [minMm = 0, maxMm = 0] = limits ?? [];
  const target = targetMm === null ? '' : ` (${targetMm} mm)`;
  return {
    code: `${name}-limit`,
    sensors: [name],
    cause: text(
      `Axis ${name} was not moved: its target${target} is not between ${minMm} and ${maxMm} mm.`,
      `El eje ${name} no se movió: su destino${target} no está entre ${minMm} y ${maxMm} mm.`,
    ),
    remedy: text(
      'Shorten the move in the job, or bring the axis back first. Then reset.',
      'Acorte el movimiento en el trabajo, o haga retroceder antes el eje. Después rearme.',
    ),
  };
}
