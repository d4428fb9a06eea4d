import type { Setup } from '../../model/machine.js';
import { sum } from '../../model/numbers.js';
import type { Sequence } from '../../model/sequence.js';

/** Each step takes its slowest move or its time, and waits for nothing. Null if that is no time at all. */
export function idealCycleMs(sequence: Sequence, setup: Setup): number | null {
  const stepsMs = sequence.steps
    .filter(({ isHoming }) => !isHoming)
    .map(({ moves, dwell, blocks }) => {
      const travelsMs = moves.map(({ cylinder }) => cylinder.travelMs);
      const onceMs = Math.max(dwell?.presetMs(setup) ?? 0, ...travelsMs);
      return blocks.reduce((ms, block) => ms * sequence.timesOf(block, setup.job), onceMs);
    });
  return sum(stepsMs) || null;
}
