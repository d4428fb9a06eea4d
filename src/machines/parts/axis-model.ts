import { clamp } from '../../model/numbers.js';
import type { SimulatedDrive } from '../../model/plant.js';
import type { AxisTarget, DriveReading } from '../../model/setpoints.js';

interface AxisFigures {
  readonly speedMmS: number;
  /** The time from rest to full speed. */
  readonly rampS: number;
  readonly toleranceMm: number;
}

/** A simulated drive, which ramps towards its target while it is on, and to rest otherwise. */
export class AxisModel implements SimulatedDrive {
  positionMm = 0;
  private speedMmS = 0;
  private isHomed = true;

  constructor(private readonly figures: AxisFigures) {}

  reading(target: AxisTarget): DriveReading {
    const { positionMm, isHomed } = this;
    return { positionMm, isHomed, isAtRest: this.speedMmS === 0, isInPosition: this.isAt(target) };
  }

  isAt(target: AxisTarget): boolean {
    if (target === null || this.speedMmS !== 0) return false;
    if (target === 'home') return this.isHomed;
    return Math.abs(target - this.positionMm) <= this.figures.toleranceMm;
  }

  loseHome(): void {
    this.isHomed = false;
  }

  /** `target` is null while the axis is off. Its home is at 0. */
  advance(dtMs: number, target: AxisTarget): void {
    if (target === null && this.speedMmS === 0) return;
    const { speedMmS: fullMmS, rampS } = this.figures;
    const [dtS, accelerationMmS2] = [dtMs / 1000, fullMmS / rampS];
    const targetMm = target === 'home' ? 0 : target;
    const gapMm = targetMm === null ? 0 : targetMm - this.positionMm;
    const stoppable = Math.sqrt(2 * accelerationMmS2 * Math.abs(gapMm));
    const wanted = Math.sign(gapMm) * Math.min(fullMmS, stoppable);
    const change = accelerationMmS2 * dtS;
    this.speedMmS += clamp(wanted - this.speedMmS, -change, change);

    if (targetMm !== null && Math.abs(this.speedMmS * dtS) >= Math.abs(gapMm)) {
      this.positionMm = targetMm;
      this.speedMmS = 0;
      this.isHomed ||= target === 'home';
    }
    this.positionMm += this.speedMmS * dtS;
  }
}
