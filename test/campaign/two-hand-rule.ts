import type { Wires } from './rules.js';

const BOTH_HANDS_MS = 500;

/**
 * Follows a described machine's start buttons. With every permissive true they read released
 * together, and then each is pressed anew, within half a second of the other.
 */
export class TwoHandRule {
  private releasedMs = Infinity;

  constructor(private readonly buttons: readonly string[]) {}

  /** Whether this scan completes a fresh press. Call once a scan. */
  arePressed(wires: Wires, permitted: boolean) {
    const { nowMs, inputs } = wires;
    const pressedMs = this.buttons.map((name) => wires.downSinceMs(name));
    const [firstMs, lastMs] = [Math.min(...pressedMs), Math.max(...pressedMs)];
    const areAllAnew = firstMs >= this.releasedMs && lastMs < Infinity;
    if (!permitted || areAllAnew) this.releasedMs = Infinity;
    // One hand may come on as the other comes off, as long as each is really lifted.
    if (permitted && !this.buttons.some((name) => inputs[name] && wires.isDown(name)))
      this.releasedMs = Math.min(this.releasedMs, nowMs);
    return permitted && areAllAnew && lastMs - firstMs <= BOTH_HANDS_MS;
  }
}
