// Checks that a cylinder's end sensors agree with its valve, and measures the stroke time.
import { moveName, opposite, type Cylinder, type End } from '../../model/description.js';
import type { Fault } from '../../model/fault.js';
import { formatDuration } from '../../model/fields.js';
import type { TravelStep } from '../../model/machine.js';
import type { Scan } from '../../model/scan.js';
import type { Levels } from '../../model/signals.js';
import { text, type Text } from '../../model/text.js';
import { noDiscrepancy, outlastsBounce, type Discrepancy } from './discrepancy-timer.js';

/** A spring's return stroke can be twice as quick as the stroke that was timed. */
const SHORTEST_SHARE = 0.3;
const WEAR_PERCENT = 25;

export interface CylinderMemory extends Discrepancy {
  /** The end that the valve sends the cylinder to. Null while the cylinder may be anywhere. */
  sent: End | null;
  sinceMs: number;
  /** The stroke began at the other end, so its time is that of a whole stroke. */
  isTimed: boolean;
  hasArrived: boolean;
  /** In a run, the sensors are implausible, or have not been plausible again for long. */
  isInDoubt: boolean;
  /** The end sensors when they were last plausible. */
  lastValid: Record<End, boolean>;
  /** The latest stroke time to each end. */
  travelsMs: Partial<Record<End, number>>;
}

export function newCylinderMemory(): CylinderMemory {
  const move = { sent: null, sinceMs: 0, isTimed: false, hasArrived: false, isInDoubt: false };
  return { ...noDiscrepancy(), ...move, lastValid: { home: false, out: false }, travelsMs: {} };
}

/**
 * Call once a scan. While the machine is at rest, people may move the cylinder by hand. A bounce is
 * no fault, unless a rule `hangsOnSensors` at that moment.
 */
export function watchCylinder(
  memory: CylinderMemory,
  cylinder: Cylinder,
  { inputs, clock }: Scan,
  outputs: Levels,
  isAtRest: boolean,
  hangsOnSensors: (cylinder: Cylinder) => boolean,
): FaultKind | null {
  const { sensors } = cylinder;
  const home = sensors.home !== null && inputs[sensors.home] === true;
  const out = sensors.out !== null && inputs[sensors.out] === true;
  if (isAtRest) {
    const seen = home ? 'home' : out ? 'out' : null;
    send(memory, cylinder.valve === 'monostable' ? 'home' : seen, clock.nowMs, false);
  } else followCoils(memory, cylinder, outputs, clock.nowMs);

  const { sent, isTimed, hasArrived, lastValid } = memory;
  const [here, other] = sent === 'out' ? [out, home] : [home, out];
  const isSensed = sent !== null && sensors[sent] !== null;
  const isThere = sent !== null && (isSensed ? here : !other);
  const tookMs = clock.elapsedMs(memory.sinceMs);
  const isEarly = isTimed && isSensed && here && tookMs < SHORTEST_SHARE * cylinder.travelMs;
  const implausible =
    home && out ? 'both' : isEarly ? 'early' : hasArrived && !isThere ? 'left' : null;

  if (!implausible || isAtRest) [lastValid.home, lastValid.out] = [home, out];
  if (!implausible && isThere && !hasArrived) {
    memory.hasArrived = true;
    if (isTimed && isSensed) memory.travelsMs[sent] = Math.round(tookMs);
  }
  const isLasting = outlastsBounce(memory, implausible !== null, clock);
  memory.isInDoubt = !isAtRest && hasDiscrepancy(memory);
  if (isLasting || (implausible && !isAtRest && hangsOnSensors(cylinder))) return implausible;
  return sent && !memory.hasArrived && tookMs >= cylinder.limitMs ? 'late' : null;
}

function followCoils(
  memory: CylinderMemory,
  { valve, coils, sensors, travelMs }: Cylinder,
  outputs: Levels,
  nowMs: number,
): void {
  const driven = outputs[coils.out] ? 'out' : !coils.home || outputs[coils.home] ? 'home' : null;
  const sent = driven ?? (valve === 'bistable' || memory.hasArrived ? memory.sent : null);
  if (sent === memory.sent) return;
  // With no sensor at the end being left, only time shows that the cylinder had got there.
  const isSensed = memory.sent !== null && sensors[memory.sent] !== null;
  const hasSettled = isSensed || !memory.isTimed || nowMs - memory.sinceMs >= 0.9 * travelMs;
  send(memory, sent, nowMs, memory.hasArrived && hasSettled);
}

function send(memory: CylinderMemory, sent: End | null, nowMs: number, isTimed: boolean): void {
  memory.sent = sent;
  memory.sinceMs = nowMs;
  memory.isTimed = isTimed;
  memory.hasArrived = false;
}

export function hasDiscrepancy({ discrepancy }: CylinderMemory): boolean {
  return discrepancy.sinceMs !== null;
}

/** The last plausible levels, which the logic gets while the sensors are implausible. */
export function validatedOf(memory: CylinderMemory, { sensors }: Cylinder): Levels | null {
  if (!hasDiscrepancy(memory)) return null;
  const { lastValid } = memory;
  return {
    ...(sensors.home !== null && { [sensors.home]: lastValid.home }),
    ...(sensors.out !== null && { [sensors.out]: lastValid.out }),
  };
}

/** The levels by which a cylinder in doubt has not arrived, so that no step ends on its sensors. */
export function notArrived({ isInDoubt, sent }: CylinderMemory, { sensors }: Cylinder): Levels {
  if (!isInDoubt) return {};
  const levels = (['home', 'out'] as const).flatMap((end) => {
    const [sensor, showsOtherEnd] = [sensors[end], sensors[opposite(end)] === null];
    return sensor === null ? [] : [[sensor, showsOtherEnd && sent === opposite(end)] as const];
  });
  return Object.fromEntries(levels);
}

/** The strokes that are watched for wear: those to an end that has a sensor. */
export function travelsOf(cylinder: Cylinder): TravelStep[] {
  const { en, es } = nameOf(cylinder);
  const actuators = {
    out: text(`${en}, going out`, `${es}, al salir`),
    home: text(`${en}, going home`, `${es}, al volver`),
  };
  return (['out', 'home'] as const)
    .filter((end) => cylinder.sensors[end] !== null)
    .map((end) => ({
      step: moveName({ cylinder, to: end }),
      actuator: actuators[end],
      limit: cylinder.limitMs,
      tolerancePercent: WEAR_PERCENT,
    }));
}

export const FAULT_KINDS = ['late', 'early', 'both', 'left'] as const;
type FaultKind = (typeof FAULT_KINDS)[number];

const ENDS: Readonly<Record<End, Text>> = {
  home: text('home', 'en reposo'),
  out: text('out', 'afuera'),
};

export function nameOf({ name, about }: Pick<Cylinder, 'name' | 'about'>): Text {
  const named = (words: string): string => (words === name ? name : `${name} (${words})`);
  return text(named(about.en), named(about.es));
}

/** With no `sent`, the fault is worded as after a restart, when only its code is known. */
export function cylinderFault(
  cylinder: Cylinder,
  kind: FaultKind,
  sent: End | null = null,
  step: string | null = null,
): Fault {
  const { en, es } = nameOf(cylinder);
  const { cause, remedy } = wordsOf(cylinder, kind, sent);
  return {
    code: `${cylinder.name}-${kind}`,
    cause: text(
      `${step === null ? 'Cylinder' : `In step ${step}, cylinder`} ${en} ${cause.en}.`,
      `${step === null ? 'El' : `En el paso ${step}, el`} cilindro ${es} ${cause.es}.`,
    ),
    remedy,
    sensors: sensorsOf(cylinder, kind === 'both' ? null : sent),
  };
}

/** The sensors that show whether the cylinder is where it was sent. */
function sensorsOf({ sensors }: Cylinder, sent: End | null): string[] {
  const named = sent ? [sensors[sent] ?? sensors[opposite(sent)]] : [sensors.home, sensors.out];
  return named.filter((sensor) => sensor !== null);
}

function wordsOf(cylinder: Cylinder, kind: FaultKind, sent: End | null): Omit<Fault, 'code'> {
  const { sensors, coils, limitMs } = cylinder;
  const fitted = sensorsOf(cylinder, null);
  const isSensed = sent === null || sensors[sent] !== null;
  const sensor = sensorsOf(cylinder, sent).join('/');
  const valve = [coils.out, coils.home].filter((coil) => coil !== null).join('/');
  const end = sent ? ENDS[sent] : text('at its end', 'en su extremo');
  const limit = formatDuration(limitMs);
  switch (kind) {
    case 'late':
      return {
        cause: text(
          `was not ${end.en} within ${limit}: ${sensor} never ${isSensed ? 'came on' : 'went off'}`,
          `no quedó ${end.es} en ${limit}: ${sensor} no se ${isSensed ? 'activó' : 'desactivó'}`,
        ),
        remedy: text(
          `Shut off the air and clear its path. Check the air pressure, valve ${valve}, and the position and cable of ${sensor}.`,
          `Corte el aire y despeje su recorrido. Revise la presión de aire, la válvula ${valve} y la posición y el cable de ${sensor}.`,
        ),
      };
    case 'early':
      return {
        cause: text(
          `cannot be ${end.en} yet, but ${sensor} came on`,
          `aún no puede estar ${end.es}, pero ${sensor} se activó`,
        ),
        remedy: text(
          `Check ${sensor} and its cable for a short. If the cylinder really is that fast, throttle it or lower its travel.`,
          `Revise ${sensor} y que su cable no esté en corto. Si el cilindro de verdad es tan rápido, estrangúlelo o reduzca su travel.`,
        ),
      };
    case 'both':
      return {
        cause: text(
          `cannot be home and out at once, but ${fitted.join(' and ')} are both on`,
          `no puede estar en reposo y afuera a la vez, pero ${fitted.join(' y ')} están activos`,
        ),
        remedy: text(
          'See where it is. The sensor for the other end is stuck or its cable is shorted: replace it.',
          'Vea dónde está. El sensor del otro extremo está pegado o su cable en corto: cámbielo.',
        ),
      };
    case 'left':
      return {
        cause: text(
          `did not stay ${end.en}: ${sensor} ${isSensed ? 'went off' : 'came on'}`,
          `no se mantuvo ${end.es}: ${sensor} se ${isSensed ? 'desactivó' : 'activó'}`,
        ),
        remedy: text(
          `Shut off the air. If it has moved, check the air pressure and valve ${valve}. If not, check that ${sensor} is tight, and its cable.`,
          `Corte el aire. Si se movió, revise la presión de aire y la válvula ${valve}. Si no, revise que ${sensor} esté firme, y su cable.`,
        ),
      };
  }
}
