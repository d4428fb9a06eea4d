// What ends a run that began well: the top of the stroke, the end of an inching pulse, or a part
// that stayed in the die.
import type { Rule, StartRule } from '../model/rulebook.js';
import type { Scan } from '../model/scan.js';
import { text } from '../model/text.js';
import { hasRunOut, newTimer, onDelay, type Timer } from '../model/timer.js';

export const ONE_STROKE_RULE: Rule = {
  rule: text('in Manual a press gives one stroke', 'en Manual cada pulsación da un solo golpe'),
  remedy:
    'In Manual, drop the clutch on the rising edge (EU) of the cam, and start again only once the hands have been off.',
};

/** Part-out detection. Between two tops, the sensor must be seen off, then on, then off again. */
export type PartOut = 'awaitingClear' | 'awaitingPart' | 'partSeen';

export function partOutAfter(before: PartOut, isOnTop: boolean, isSensorOn: boolean): PartOut {
  if (isOnTop) return 'awaitingClear';
  if (before === 'awaitingClear') return isSensorOn ? before : 'awaitingPart';
  return isSensorOn ? 'partSeen' : before;
}

/** Ask in the scan that reaches the top, before `partOutAfter` begins the next stroke. */
export function hasPartLeft(partOut: PartOut, isSensorOn: boolean): boolean {
  return partOut === 'partSeen' && !isSensorOn;
}

export interface LimitsMemory {
  readonly pulse: Timer;
  /** Null until this run has been at the top, as the part of a resumed stroke may be out already. */
  partOut: PartOut | null;
}

export function newLimitsMemory(): LimitsMemory {
  return { pulse: newTimer(), partOut: null };
}

/** The rule that ends a run in this scan, or null. `reachesTop` is the top's rising edge. */
export function limitReached(
  { pulse, partOut }: LimitsMemory,
  rule: StartRule,
  { inputs, clock }: Scan,
  reachesTop: boolean,
): Rule | null {
  if (rule.pulse && (reachesTop || hasRunOut(pulse, clock))) return rule.pulse;
  if (!reachesTop) return null;
  if (rule.oneStroke) return ONE_STROKE_RULE;
  if (!rule.partOut || partOut === null) return null;
  return hasPartLeft(partOut, inputs[rule.partOut.option] === true) ? null : rule.partOut;
}

/** Call once a scan, with the rule of the run that is under way, if one is. */
export function followLimits(
  memory: LimitsMemory,
  rule: StartRule | undefined,
  { inputs, setup, clock }: Scan,
  isDriven: boolean,
  isOnTop: boolean,
): void {
  const { pulse, partOut } = rule ?? {};
  const pulseMs = pulse && isDriven ? setup.timersMs[pulse.timer] : undefined;
  onDelay(memory.pulse, pulseMs !== undefined, pulseMs ?? 0, clock);
  if (!partOut || !setup.fitted[partOut.option]) memory.partOut = null;
  else if (isOnTop) memory.partOut = 'awaitingClear';
  else memory.partOut &&= partOutAfter(memory.partOut, false, inputs[partOut.option] === true);
}
