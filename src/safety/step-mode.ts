// In step mode, each step of a cycle needs a fresh press.
import type { StepRule } from '../model/rulebook.js';
import type { Levels } from '../model/signals.js';

/**
 * Step mode begins when the selector comes on. It ends only at a fresh press with the selector off,
 * so that turning the selector back moves nothing.
 */
export function isSteppingAfter(
  wasStepping: boolean,
  isFreshPress: boolean,
  selector: string,
  inputs: Levels,
): boolean {
  return (wasStepping && !isFreshPress) || inputs[selector] === true;
}

/**
 * Step mode on one button, whose press is good for one step for as long as it is held.
 * - `free`: not in step mode.
 * - `held`: the button must be released first.
 * - `released`: the next press is fresh.
 * - `pressed`: one step may be taken.
 */
export type StepButton = 'free' | 'held' | 'released' | 'pressed';

export function stepButtonAfter(before: StepButton, rule: StepRule, inputs: Levels): StepButton {
  const { selector, button } = rule;
  const isFreshPress = before === 'released' && inputs[button] === true;
  if (!isSteppingAfter(before !== 'free', isFreshPress, selector, inputs)) return 'free';
  if (before === 'free') return 'held';
  if (!inputs[button]) return 'released';
  return before !== 'held' && inputs[selector] ? 'pressed' : 'held';
}
