import { clamp } from '../../model/numbers.js';

const RISE_MS = 30;
const FALL_MS = 50;
/** The share of its full current at which the plates touch. */
const TOUCH = 0.4;

/** From switching on until a coupling gives half its torque. */
export const GRIP_MS = (RISE_MS * (1 + TOUCH)) / 2;

/** An electromagnetic coupling. Its coil takes time to build its field, and longer to lose it. */
export class Coupling {
  private current = 0;

  /** From 0 to 1, its full torque. */
  get grip(): number {
    return Math.max(0, (this.current - TOUCH) / (1 - TOUCH));
  }

  advance(dtMs: number, fed: boolean): void {
    const change = fed ? dtMs / RISE_MS : -dtMs / FALL_MS;
    this.current = clamp(this.current + change, 0, 1);
  }
}
