import { clamp } from '../../model/numbers.js';
import type { MaintenanceTask } from '../../model/machine.js';
import { text } from '../../model/text.js';

export interface ActuatorSpec {
  /** In any unit, such as millimetres or degrees. */
  readonly stroke: number;
  readonly speedPerS: number;
  readonly rampMs: number;
  /** From the coil switching to the air moving the piston. */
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

  /** `air` scales the speed, from 1 down to 0 with none. `limit` is where something blocks it. */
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

export const AIR_TROUBLES = {
  'no-air': text('no compressed air', 'sin aire comprimido'),
  'low-air': text('low air pressure: everything is slower', 'poca presión: todo va más lento'),
};

/** What an actuator's speed is multiplied by. */
export function airSupply(troubles: ReadonlySet<string>): number {
  if (troubles.size === 0) return 1;
  if (troubles.has('no-air')) return 0;
  return troubles.has('low-air') ? 0.7 : 1;
}

export const AIR_UPKEEP: MaintenanceTask = {
  id: 'air',
  interval: { days: 7 },
  part: text('air supply', 'suministro de aire'),
  task: text(
    'Drain the filter, check the pressure and listen for leaks.',
    'Purgue el filtro, compruebe la presión y busque fugas.',
  ),
};

export const CYLINDER_UPKEEP: MaintenanceTask = {
  id: 'cylinders',
  interval: { months: 12 },
  part: text('cylinders and valves', 'cilindros y válvulas'),
  task: text('Check the seals and the hoses.', 'Revise las juntas y las mangueras.'),
};
