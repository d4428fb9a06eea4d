import { clamp } from '../../model/numbers.js';

const SPEED_MM_S = 350;
const ACCELERATION_MM_S2 = SPEED_MM_S / 0.3;
const IN_POSITION_MM = 0.1;

/** The centring servo: it ramps towards its target while told to move, and to rest otherwise. */
export class Carriages {
  positionMm = 0;
  private speedMmS = 0;

  isAt(targetMm: number | null): boolean {
    if (targetMm === null || this.speedMmS !== 0) return false;
    return Math.abs(targetMm - this.positionMm) <= IN_POSITION_MM;
  }

  advance(dtMs: number, targetMm: number | null): void {
    if (targetMm === null && this.speedMmS === 0) return;
    const dtS = dtMs / 1000;
    const gapMm = targetMm === null ? 0 : targetMm - this.positionMm;
    const stoppable = Math.sqrt(2 * ACCELERATION_MM_S2 * Math.abs(gapMm));
    const wanted = Math.sign(gapMm) * Math.min(SPEED_MM_S, stoppable);
    const change = ACCELERATION_MM_S2 * dtS;
    this.speedMmS += clamp(wanted - this.speedMmS, -change, change);

    if (targetMm !== null && Math.abs(this.speedMmS * dtS) >= Math.abs(gapMm)) {
      this.positionMm = targetMm;
      this.speedMmS = 0;
    }
    this.positionMm += this.speedMmS * dtS;
  }
}
