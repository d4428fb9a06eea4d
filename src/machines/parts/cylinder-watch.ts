// Holds a cylinder's sensors against its coils, and times it. It knows nothing of steps or programs.
import { moveName, type Cylinder, type End } from '../../model/description.js';
import type { Scan } from '../../model/machine.js';
import type { TravelStep } from '../../model/maintenance.js';
import type { Levels } from '../../model/signals.js';
import { text } from '../../model/text.js';
import { nameOf, type Complaint } from './cylinder-faults.js';
import { noDiscrepancy, outlastsBounce, type Discrepancy } from './discrepancy-timer.js';

/** A spring's return stroke can be twice as quick as the stroke that was timed. */
const SHORTEST_SHARE = 0.3;
const WEAR_PERCENT = 25;

export interface CylinderMemory extends Discrepancy {
  /** Null while it may be anywhere. */
  sent: End | null;
  sinceMs: number;
  /** It set off from the other end, so its time means something. */
  isTimed: boolean;
  hasArrived: boolean;
  /** Its sensors when they last made sense. */
  lastValid: Record<End, boolean>;
  /** Its latest time to each end. */
  travelsMs: Partial<Record<End, number>>;
}

export function newCylinderMemory(): CylinderMemory {
  const move = { sent: null, sinceMs: 0, isTimed: false, hasArrived: false };
  return { ...noDiscrepancy(), ...move, lastValid: { home: false, out: false }, travelsMs: {} };
}

/** Call once a scan. While the machine is at rest, people may move it by hand. */
export function watchCylinder(
  memory: CylinderMemory,
  cylinder: Cylinder,
  { inputs, clock }: Scan,
  outputs: Levels,
  isAtRest: boolean,
): Complaint | null {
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
  const odd = home && out ? 'both' : isEarly ? 'early' : hasArrived && !isThere ? 'left' : null;

  if (!odd || isAtRest) [lastValid.home, lastValid.out] = [home, out];
  if (!odd && isThere && !hasArrived) {
    memory.hasArrived = true;
    if (isTimed && isSensed) memory.travelsMs[sent] = Math.round(tookMs);
  }
  if (outlastsBounce(memory, odd !== null, clock)) return odd;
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
  // With no sensor at the end that it leaves, only time shows that it got there.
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

/** Whether watching it would show nothing new, so long as no signal changes. */
export function isSettled(memory: CylinderMemory): boolean {
  return memory.hasArrived && !hasDiscrepancy(memory);
}

/** The levels that the logic gets while the sensors make no sense. */
export function validatedOf(memory: CylinderMemory, { sensors }: Cylinder): Levels | null {
  if (!hasDiscrepancy(memory)) return null;
  const { lastValid } = memory;
  return {
    ...(sensors.home !== null && { [sensors.home]: lastValid.home }),
    ...(sensors.out !== null && { [sensors.out]: lastValid.out }),
  };
}

/** Its strokes to the ends that have a sensor. */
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
