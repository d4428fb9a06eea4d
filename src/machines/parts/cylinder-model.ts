import type { Cylinder, End } from '../../model/description.js';
import type { Levels } from '../../model/signals.js';
import { Actuator } from './actuator.js';

/** Of the stroke, which is 1. */
const REED = 0.02;
/** Of the travel time. */
const [RAMP, VALVE] = [0.1, 0.04];

/** A cylinder and its valve on the simulator. From coil to sensor it takes its travel time. */
export class CylinderModel {
  private readonly actuator: Actuator;
  /** Where the valve's spool sends the air. Null when it is centred. */
  private isOut: boolean | null = false;
  private outputs: Levels | null = null;

  constructor(readonly cylinder: Cylinder) {
    const { travelMs } = cylinder;
    const speedPerS = (1000 * (1 - REED)) / (travelMs * (1 - VALVE - RAMP / 2));
    const times = { rampMs: RAMP * travelMs, valveMs: VALVE * travelMs };
    this.actuator = new Actuator({ stroke: 1, speedPerS, ...times });
  }

  get position(): number {
    return this.actuator.position;
  }

  /** Returns whether a sensor changed. */
  advance(dtMs: number, outputs: Levels, air: number): boolean {
    if (outputs !== this.outputs) this.shiftSpool((this.outputs = outputs));
    const before = this.zone();
    this.actuator.advance(dtMs, this.isOut, air);
    return this.zone() !== before;
  }

  sense(levels: Record<string, boolean>): void {
    const { home, out } = this.cylinder.sensors;
    if (home !== null) levels[home] = this.zone() === 'home';
    if (out !== null) levels[out] = this.zone() === 'out';
  }

  private zone(): End | null {
    const { position } = this.actuator;
    return position <= REED ? 'home' : position >= 1 - REED ? 'out' : null;
  }

  private shiftSpool(outputs: Levels): void {
    const { valve, coils } = this.cylinder;
    const out = outputs[coils.out] === true;
    const home = coils.home === null ? !out : outputs[coils.home] === true;
    if (out !== home) this.isOut = out;
    else if (valve === 'centre-closed') this.isOut = null;
  }
}
