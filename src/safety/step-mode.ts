import type { StepRule } from '../model/rulebook.js';
import type { Levels } from '../model/signals.js';

/** A step may be taken at any time when `free`, and once when `pressed`. */
export type Pace = 'free' | 'held' | 'released' | 'pressed';

/** Turning the selector back frees nothing: that takes the next fresh press. */
export function paceAfter(pace: Pace, { selector, button }: StepRule, inputs: Levels): Pace {
  if (pace === 'free') return inputs[selector] ? 'held' : 'free';
  if (!inputs[button]) return 'released';
  if (pace === 'released') return inputs[selector] ? 'pressed' : 'free';
  return inputs[selector] ? pace : 'held';
}
