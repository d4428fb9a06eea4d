import type { CylinderInfo, Status } from '../../runtime/api/index.js';
import { clamp } from '../../model/numbers.js';

type Seen = Pick<Status, 'inputs' | 'outputs' | 'stale' | 'nowMs'>;

/** What a cylinder's signals have told of it so far. */
export interface Stroke {
  /** From 0 at home to 1 when out. */
  readonly position: number;
  /** Where its valve sends it: 1 out, -1 home, 0 nowhere or not known. */
  readonly drive: number;
  readonly atMs: number;
}

/** A piston is drawn this far short of a sensor until that sensor is on. */
const SHORT = 0.1;

/** Sensors place the piston. Between them it goes the way of its valve, in its travel time. */
export function strokeOf(cylinder: CylinderInfo, seen: Seen, before: Stroke | null): Stroke {
  const { valve, coils, sensors, travelMs } = cylinder;
  const { inputs, outputs, stale, nowMs } = seen;
  const isOn = (name: string | null): number =>
    Number(name !== null && (inputs[name] === true || outputs[name] === true));
  const sensed = isOn(sensors.out) - isOn(sensors.home);
  const pushed = isOn(coils.out) - (coils.home === null ? 1 - isOn(coils.out) : isOn(coils.home));
  const remembered = valve === 'bistable' ? (before?.drive ?? 0) || sensed : 0;
  const drive = pushed || remembered;

  const isUnread = stale.some((name) => name === sensors.home || name === sensors.out);
  if (isUnread) return { position: before?.position ?? 0.5, drive, atMs: nowMs };
  if (sensed !== 0) return { position: Number(sensed > 0), drive, atMs: nowMs };

  const isBlind = drive !== 0 && sensors[drive > 0 ? 'out' : 'home'] === null;
  const reckoned = before
    ? before.position + (before.drive * Math.max(0, nowMs - before.atMs)) / travelMs
    : 0.5 + (isBlind ? drive / 2 : 0);
  const [least, most] = [sensors.home === null ? 0 : SHORT, sensors.out === null ? 1 : 1 - SHORT];
  return { position: clamp(reckoned, least, most), drive, atMs: nowMs };
}
