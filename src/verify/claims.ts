import { formatDuration } from '../model/fields.js';
import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import type { Rule } from '../model/rulebook.js';
import { signalSpecs } from '../model/signals.js';

/** What a proof of this program says. */
export function claimsOf(machine: Machine, { logic, fitted }: Program): string[] {
  const { interlocks, clutchBrake, runInterlock, proof } = machine;
  const claims = (rules: readonly Rule[]): string[] =>
    rules
      .filter(({ option }) => !option || fitted.includes(option))
      .map(({ rule, claim }) => claim ?? rule.en);
  return [
    ...(logic === 'ladder' ? [] : ['the ladder and the statechart give the same outputs']),
    ...claims(interlocks),
    ...(clutchBrake
      ? [
          `the dead time is kept, and the brake waits no more than timers.${clutchBrake.slack} beyond it`,
        ]
      : []),
    ...claims(runInterlock?.rulesFor(fitted) ?? []),
    'a stop always stops',
    `${proof.mayNeedStop ? 'a new start' : 'idle, and a new start,'} can always be reached, if timers and counts may end in any order`,
  ];
}

/** What the proof takes for granted, and so where its claims end. */
export function assumptionsOf(
  machine: Machine,
  { fitted, retain }: Program,
  gapMs: number,
): string[] {
  const { clutchBrake } = machine;
  const specs = signalSpecs(machine);
  const options = fitted.filter((name) => specs[name]?.optional).join(', ') || 'none';
  return [
    `this configuration's timers, settings and options (${options}): verify again if they change`,
    'any job or none, and a new one at any time between runs',
    'any input may change, and halt may come, in any scan; finish in any scan of a run',
    gapMs === Infinity
      ? 'scans may come at any time, several at one instant or long apart'
      : `scans may come at any time, at most ${formatDuration(gapMs)} apart: a longer gap is the fault stall`,
    'a device may take any time to confirm that an output is off',
    ...(clutchBrake
      ? [
          `no device reports ${clutchBrake.drive} or ${clutchBrake.brake} on by itself: that is the fault outputs-lost`,
        ]
      : []),
    ...(retain
      ? [
          `the power may fail at any time, and what is retained (${retain.join(', ')}) is then as this program left it`,
        ]
      : []),
    'cutpress runs the program, and stops it if it ignores M31.0 or M31.1',
  ];
}
