import { overlay, withBits, type Bits, type SignalSet } from '../model/signals.js';

/** Bounces both shorter and longer than the default debounce, in a pattern that repeats. */
const CHATTER_EDGES_MS = [3, 5, 14, 16, 20, 31, 33, 47];
const CHATTER_PERIOD_MS = 47;

/** Signals that are stuck or chattering, whatever drives them. */
export class Overrides {
  private stuck: Bits = 0;
  private stuckOn: Bits = 0;
  private chattering: Bits = 0;

  constructor(private readonly signals: SignalSet) {}

  stick(name: string, on: boolean): void {
    this.unstick(name);
    this.stuck |= this.signals.bit(name);
    this.stuckOn = withBits(this.stuckOn, this.signals.bit(name), on);
  }

  chatter(name: string): void {
    this.unstick(name);
    this.chattering |= this.signals.bit(name);
  }

  unstick(name: string): void {
    this.stuck &= ~this.signals.bit(name);
    this.chattering &= ~this.signals.bit(name);
  }

  apply(bits: Bits, nowMs: number): Bits {
    const held = overlay(bits, this.stuck, this.stuckOn);
    if (this.chattering === 0) return held;
    const edges = CHATTER_EDGES_MS.findIndex((atMs) => nowMs % CHATTER_PERIOD_MS < atMs);
    return withBits(held, this.chattering, edges % 2 === 1);
  }

  list(): Record<string, boolean | 'chatter'> {
    const { signals } = this;
    const on = signals.levels(this.stuckOn);
    const list: Record<string, boolean | 'chatter'> = {};
    for (const name of signals.namesOf(this.stuck)) list[name] = on[name] === true;
    for (const name of signals.namesOf(this.chattering)) list[name] = 'chatter';
    return list;
  }
}
