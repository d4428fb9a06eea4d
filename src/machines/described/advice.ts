import { spelt } from '../../model/condition.js';
import type { CycleStep, Description } from '../../model/description.js';

/** What is allowed but unwise. */
export function adviceOn({ start, steps, again, count }: Description): string[] {
  const isTwoHand = start.presses.some((buttons) => buttons.length > 1);
  const hasCycle = steps.length > 0;
  return [
    hasCycle &&
      isTwoHand &&
      start.holdThrough === null &&
      'both hands are free again as soon as the cycle starts. Name the last dangerous step as start.holdThrough.',
    hasCycle &&
      start.holdThrough !== null &&
      again !== false &&
      'with "again", cycles follow one another for as long as the buttons are held, or tied down. Take it out for one cycle a press.',
    !hasCycle &&
      (isTwoHand || start.when !== true) &&
      'with no cycle, "start" binds only the first motion after a power-up, a stop or a fault. To bind each one, add a rule with "onlyIf".',
    !hasCycle &&
      count === null &&
      'with no "count", no part is counted, and a batch never ends. Name the signal that shows a part.',
    ...steps.map(adviceOnStep),
  ].filter((line) => line !== false);
}

function adviceOnStep(step: CycleStep): string | false {
  const { name, moves, pulses, actions, until, withinMs } = step;
  if (until !== true && withinMs === null && actions.length > 0) {
    return `step ${name} waits for ${spelt(until)} with no limit, so a broken sensor raises no fault. Give it "within".`;
  }
  const isInstant = moves.length === 0 && until === true && step.for === null;
  if (!isInstant || pulses.length === 0) return false;
  return `step ${name} lasts one scan, too short for ${pulses.join(' and ')}. Give it "for" or "until", or write ${pulses[0] ?? ''}+ to hold it on.`;
}
