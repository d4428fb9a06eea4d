import { round } from '../../model/numbers.js';
import type { Bits, SignalSet } from '../../model/signals.js';

export interface SignalChange {
  readonly ms: number;
  readonly signal: string;
  readonly value: boolean;
}

/** Returns a function to call with each reading. It reports the signals that differ from the last. */
export function followEdges(
  signals: SignalSet,
  before: Bits,
  onChange: (change: SignalChange) => void,
): (nowMs: number, bits: Bits) => void {
  return (nowMs, bits) => {
    if (bits === before) return;
    for (const signal of signals.namesOf(bits ^ before)) {
      onChange({ ms: round(nowMs, 3), signal, value: (bits & signals.bit(signal)) !== 0 });
    }
    before = bits;
  };
}
