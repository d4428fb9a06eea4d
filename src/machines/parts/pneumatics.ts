// Compressed air: a simulated actuator, the faults of its supply, and their maintenance.
import type { MaintenanceTask } from '../../model/machine.js';
import { clamp } from '../../model/numbers.js';
import { text } from '../../model/text.js';

interface ActuatorSpec {
  /** The stroke may be in any unit, such as millimetres or degrees. */
  readonly stroke: number;
  readonly speedPerS: number;
  readonly rampMs: number;
  /** The delay from the coil switching to the air moving the piston. */
  readonly valveMs: number;
}

/** A pneumatic actuator, which its valve sends out or home, or holds where it is. */
export class Actuator {
  position = 0;
  private speedPerS = 0;
  private driven: boolean | null = false;
  private switchingMs = 0;

  constructor(private readonly spec: ActuatorSpec) {}

  get isHome(): boolean {
    return this.position === 0;
  }

  get isOut(): boolean {
    return this.position === this.spec.stroke;
  }

  /** `air` scales the speed, from 1 down to 0. `limit` is where something blocks the stroke. */
  advance(dtMs: number, isOut: boolean | null, air: number, limit = this.spec.stroke): void {
    const { speedPerS, rampMs, valveMs } = this.spec;
    this.switchingMs = isOut === this.driven ? 0 : this.switchingMs + dtMs;
    if (this.switchingMs >= valveMs) this.driven = isOut;

    const wanted = this.driven === null ? 0 : (this.driven ? speedPerS : -speedPerS) * air;
    const change = (speedPerS * dtMs) / rampMs;
    this.speedPerS += clamp(wanted - this.speedPerS, -change, change);

    const free = this.position + (this.speedPerS * dtMs) / 1000;
    this.position = clamp(free, 0, Math.max(limit, this.position));
    if (this.position !== free) this.speedPerS = 0;
  }
}

export const AIR_FAULTS = {
  'no-air': text('no compressed air', 'sin aire comprimido'),
  'low-air': text('low air pressure: everything is slower', 'poca presión: todo va más lento'),
};

/** The factor on an actuator's speed. */
export function airSupply(injectedFaults: ReadonlySet<string>): number {
  if (injectedFaults.has('no-air')) return 0;
  return injectedFaults.has('low-air') ? 0.7 : 1;
}

export const AIR_MAINTENANCE: MaintenanceTask = {
  id: 'air',
  interval: { days: 7 },
  part: text('air supply', 'suministro de aire'),
  task: text(
    'Drain the filter, check the pressure and listen for leaks.',
    'Purgue el filtro, compruebe la presión y busque fugas.',
  ),
};

export const CYLINDER_MAINTENANCE: MaintenanceTask = {
  id: 'cylinders',
  interval: { months: 12 },
  part: text('cylinders and valves', 'cilindros y válvulas'),
  task: text('Check the seals and the hoses.', 'Revise las juntas y las mangueras.'),
};
