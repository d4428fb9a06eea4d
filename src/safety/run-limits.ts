// What ends a run that began well: the top, the time of a pulse, or a part that stayed in the die.
import type { Scan } from '../model/machine.js';
import { hasLeft, passageAfter, type Passage } from './part-out.js';
import type { StartRule } from '../model/rulebook.js';
import { text, type Text } from '../model/text.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';

export const ONE_STROKE_RULE = text(
  'in Manual a press gives one stroke',
  'en Manual cada pulsación da un solo golpe',
);

export interface LimitsMemory {
  pulse: Timer;
  /** Null until this run has been at the top: the part of a stroke that it resumes may be out. */
  passage: Passage | null;
}

export function noLimits(): LimitsMemory {
  return { pulse: newTimer(), passage: null };
}

/** The rule by which a run, whose own output was on, is over. `atTop` is the top's rising edge. */
export function limitReached(
  { pulse, passage }: LimitsMemory,
  rule: StartRule,
  scan: Scan,
  atTop: boolean,
): Text | null {
  if (rule.pulse && (atTop || onDelay(pulse, true, pulse.presetMs, scan.clock)))
    return rule.pulse.rule;
  if (!atTop) return null;
  if (rule.oneStroke) return ONE_STROKE_RULE;
  if (!rule.partOut || passage === null) return null;
  return hasLeft(passage, scan.inputs[rule.partOut.option] === true) ? null : rule.partOut.rule;
}

/** Call in each scan, with the rule of a run that goes on. */
export function followLimits(
  memory: LimitsMemory,
  rule: StartRule | undefined,
  { inputs, setup, clock }: Scan,
  isDriven: boolean,
  onTop: boolean,
): void {
  const { pulse, partOut } = rule ?? {};
  const pulseMs = pulse && isDriven ? setup.timersMs[pulse.timer] : undefined;
  onDelay(memory.pulse, pulseMs !== undefined, pulseMs ?? 0, clock);
  if (!partOut || !setup.fitted[partOut.option]) memory.passage = null;
  else if (onTop) memory.passage = 'awaitingClear';
  else memory.passage &&= passageAfter(memory.passage, onTop, inputs[partOut.option] === true);
}
