import { clamp } from '../../model/numbers.js';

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
