import { readsIn } from '../logic/ladder/footprint.js';
import { formatDuration } from '../model/fields.js';
import type { ProofLimits } from '../model/ladder-spec.js';
import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import type { Rule } from '../model/rulebook.js';
import { signalSpecs, type Bits } from '../model/signals.js';
import { verbatim } from '../model/text.js';
import { STOP_RULE } from '../safety/gate.js';
import { JOG_RULES } from '../safety/setup-interlock.js';
import type { Counterexample } from './counterexample/counterexamples.js';
import { BRAKE_RULE } from './model/checker.js';
import type { Failure, System } from './model/system.js';
import type { Edge } from './search/graph.js';
import type { Trap } from './search/search.js';
import { whereOf } from './where.js';

function limitsOf({ proof }: Machine, { logic, ladder }: Program): ProofLimits {
  const isOwnProgram = logic === 'ladder' && ladder?.isShipped === false;
  return proof.limits?.(isOwnProgram) ?? { exceptions: [], remarks: {}, assumptions: [] };
}

/** What a proof of this program says. A claim that the moving parts can defeat says when. */
export function claimsOf(machine: Machine, program: Program): string[] {
  const { logic, fitted } = program;
  const { interlocks, clutchBrake, runInterlock, proof } = machine;
  const { exceptions, remarks } = limitsOf(machine, program);
  const claimOf = ({ rule, claim = rule.en }: Pick<Rule, 'rule' | 'claim'>): string => {
    const excepted = exceptions.filter((one) => one.rule === rule.en).map(({ when }) => when);
    const remark = remarks[rule.en];
    return [
      claim,
      excepted.length > 0 ? `, except ${excepted.join('; and ')}` : '',
      remark ? ` (${remark})` : '',
    ].join('');
  };
  const claims = (rules: readonly Rule[]): string[] =>
    rules.filter(({ option }) => !option || fitted.includes(option)).map(claimOf);
  return [
    ...(logic === 'both' ? ['the ladder and the statechart give the same outputs'] : []),
    ...claims(interlocks),
    ...(clutchBrake
      ? [
          `the dead time is kept, and the brake waits no more than timers.${clutchBrake.slack} beyond it`,
        ]
      : []),
    ...claims(runInterlock?.rulesFor(fitted) ?? []),
    ...(machine.jogMoves?.length ? Object.values(JOG_RULES) : []).map((rule) =>
      claimOf({ rule: verbatim(rule) }),
    ),
    claimOf({ rule: STOP_RULE.rule, claim: 'a stop always stops' }),
    `${proof.mayNeedStop ? 'a new start' : 'idle, and a new start,'} can always be reached, if timers and counts may end in any order`,
  ];
}

/** What the proof takes for granted, and so where its claims end. */
export function assumptionsOf(machine: Machine, program: Program, gapMs: number): string[] {
  const { fitted, retain } = program;
  const { clutchBrake } = machine;
  const specs = signalSpecs(machine);
  const options = fitted.filter((name) => specs[name]?.optional).join(', ') || 'none';
  return [
    `this configuration's timers, settings and options (${options}): verify again if they change`,
    'any job or none, and a new one at any time between runs',
    'any input may change, and halt may come, in any scan; finish in any scan of a run',
    ...(machine.description?.alarms.length
      ? [
          'an alarm may be raised in any scan, as a halt or a finish: its own condition is not proven',
        ]
      : []),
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
    ...limitsOf(machine, program).assumptions,
  ];
}

const REMEDY_FOR_DIFFERENCE =
  'Compare that network with the shipped program. If yours is meant to differ, set "logic: ladder" and verify with --rules-only.';

const TRAPS: Readonly<Record<Trap, readonly string[]>> = {
  idle: [
    'Idle cannot be reached again without a stop.',
    'To mend it: Give every step a way on, and let the last one end the run when there is no more to do.',
  ],
  start: [
    'The machine can never start again.',
    'To mend it: Look for a bit or a counter in the start conditions that is set and never reset.',
  ],
};

/** What went wrong, where in the program, and the usual remedy. */
export function explain(
  system: System,
  { last, waitingFor }: Counterexample,
  trap?: Trap,
): string[] {
  const failure = last?.to.failure;
  if (!failure) return trap ? [...TRAPS[trap]] : [];
  const { machine, program, ladder } = system;
  const { demand, differing, broken } = failure;
  const trace = system.traceOf(last.from.state, last.record ?? '');
  const list = (outputs: Bits): string => machine.outputs.namesOf(outputs).join(', ') || 'nothing';
  const sides = `the statechart has ${list(demand ^ differing)}; the ladder has ${list(demand)}`;
  return [
    broken && `A rule is broken: ${broken.rule.en}.`,
    differing && `The outputs differ: ${sides}.`,
    ...(program.logic === 'statechart'
      ? [`The outputs were then: ${list(demand)}.`]
      : whereOf(machine, ladder.source, trace, failure, differing || culpritsOf(machine, failure))),
    broken?.governs === 'start' &&
      waitingFor.length &&
      `The machine was waiting for: ${waitingFor.join(', ')}.`,
    ...(broken ? unreadOptions(system, last) : []),
    ladder.isRetentive &&
      'Its outputs depend on retained memory. Do not retain a step bit, or a bit that makes the machine run.',
    `To mend it: ${broken?.remedy ?? REMEDY_FOR_DIFFERENCE}`,
  ].filter((line) => typeof line === 'string');
}

/** Optional inputs that bear on this scan. One may have been fitted after the program was written. */
function unreadOptions(system: System, { from, record }: Edge): string[] {
  const answers = system.answersOf(from.state, record ?? '');
  const { fitted } = system.program;
  const isRead = readsIn(system.ladder.source);
  return Object.entries(system.machine.inputs.specs)
    .filter(
      ([name, { optional, arms }]) =>
        optional && (answers.has(name) || (arms && fitted.includes(name))),
    )
    .flatMap(([name, { address = '' }]) =>
      isRead(address) ? [] : [`${name} is fitted, but the program never reads ${address}.`],
    );
}

/** The outputs most likely to have broken the rule. */
function culpritsOf({ outputs }: Machine, { demand, previous, broken }: Failure): Bits {
  if (broken === BRAKE_RULE) return outputs.safeOn;
  const changed = (demand ^ previous) & ~outputs.indicators;
  if (broken === STOP_RULE) return demand & outputs.moving;
  if (broken?.governs === 'step') return changed & demand || changed;
  return changed & demand || demand & outputs.moving;
}
