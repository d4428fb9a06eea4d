import { FRESH_PRESS_RULE } from '../safety/start-interlock.js';
import { DEAD_TIME_RULE, STOP_RULE } from '../safety/gate.js';
import type { Machine } from '../model/machine.js';
import { rulesOf } from '../model/rulebook.js';
import { ONE_STROKE_RULE } from '../safety/run-limits.js';
import type { Bits } from '../model/signals.js';
import type { Text } from '../model/text.js';
import { readsIn } from '../logic/ladder/footprint.js';
import type { Example } from './counterexample/counterexamples.js';
import { BRAKE_RULE } from './model/checker.js';
import type { Failure, System } from './model/system.js';
import type { Edge } from './search/graph.js';
import type { Trap } from './search/search.js';
import { whereOf } from './where.js';

const MENDS = new Map<Text, string>([
  [
    STOP_RULE,
    'Put every stop contact in series with the coil, after its seal-in, or let a stop reset the step bits above the networks that use them.',
  ],
  [
    DEAD_TIME_RULE,
    "Time each dead time from the other output's live bit (V8020), not from its coil, with a preset of at least the configuration's deadTime.",
  ],
  [
    FRESH_PRESS_RULE,
    'Let a run end as soon as its conditions do, and start the next only from a button that was seen released.',
  ],
  [
    ONE_STROKE_RULE,
    'In Manual, drop the clutch on the rising edge (EU) of the cam, and start again only once the hands have been off.',
  ],
  [
    BRAKE_RULE,
    'Let the brake come off only on a fresh press, and come back on one dead time after the clutch has dropped, however the run ended.',
  ],
]);
const MEND_DIFFERENCE =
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

/** What went wrong, where in the program, and what usually mends it. */
export function explain(system: System, { last, waitingFor }: Example, trap?: Trap): string[] {
  const failure = last?.to.failure;
  if (!failure) return trap ? [...TRAPS[trap]] : [];
  const { machine, ladder } = system;
  const { demand, differing, broken } = failure;
  const acts = system.actsOf(last.from.state, last.record ?? '');
  const list = (outputs: Bits): string => machine.outputs.namesOf(outputs).join(', ') || 'nothing';
  const isOfStart =
    machine.runs?.starts.some(({ rule, arming }) => rule === broken || arming?.rule === broken) ===
    true;
  const sides = `the statechart has ${list(demand ^ differing)}; the ladder has ${list(demand)}`;
  return [
    broken && `A rule is broken: ${broken.en}.`,
    differing && `The outputs differ: ${sides}.`,
    ...whereOf(machine, ladder.source, acts, failure, differing || culpritsOf(machine, failure)),
    isOfStart && waitingFor.length && `The machine was waiting for: ${waitingFor.join(', ')}.`,
    ...(broken ? unreadOptions(system, last) : []),
    ladder.isRetentive &&
      'Its outputs depend on retained memory. Do not retain a step bit, or a bit that makes the machine run.',
    `To mend it: ${(broken && mendOf(machine, broken)) ?? MEND_DIFFERENCE}`,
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

function mendOf({ interlocks, runs, conductor }: Machine, broken: Text): string | undefined {
  const rules = [
    ...interlocks,
    ...(runs?.starts.flatMap(rulesOf) ?? []),
    runs?.stepping,
    ...(conductor?.rules ?? []),
  ];
  return rules.find((one) => one?.rule === broken)?.remedy ?? MENDS.get(broken);
}

function culpritsOf({ outputs, runs }: Machine, { demand, previous, broken }: Failure): Bits {
  if (broken === BRAKE_RULE) return outputs.safeOn;
  const changed = (demand ^ previous) & ~outputs.indicators;
  if (broken === STOP_RULE) return demand & outputs.moving;
  if (broken === runs?.stepping?.rule) return changed & demand || changed;
  return changed & demand || demand & outputs.moving;
}
