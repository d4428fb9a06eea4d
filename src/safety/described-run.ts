// What the run interlocks of described machines share: their memory, the stop request, and ready.
import type { Condition } from '../model/condition.js';
import { RUNTIME_BITS } from '../model/ladder-spec.js';
import type { OutputRequest, Rule, Run, RunPosition } from '../model/rulebook.js';
import type { Scan } from '../model/scan.js';
import { TWO_HAND_MS } from '../model/sequence-timers.js';
import type { Sequence } from '../model/sequence.js';
import type { Bits } from '../model/signals.js';
import { finishesAtRest, IDLE } from '../model/steps.js';
import { text } from '../model/text.js';
import type { Timer } from '../model/timer.js';
import { freshPress, newTwoHandMemory, NO_WAY, type TwoHandMemory } from './two-hand-control.js';

export const READY_RULE: Rule = {
  rule: text(
    'a "while" output moves only while the machine is ready: after a fresh press, and until a stop',
    'una salida con "while" solo se mueve con la máquina lista: tras una pulsación nueva, y hasta una parada',
  ),
  remedy:
    'Put a Ready bit in series with it. Set that bit only on a fresh press, and let every stop reset it.',
};

/** What the gate remembers while the machine is being set up. */
export interface SetupMemory {
  isKeyOn: boolean;
  /** The name of the selected move. */
  selected: string | null;
  /** The outputs that jogging has on. */
  jogged: Bits;
  /** The cylinder that is being jogged has been seen away from the end that it is sent to. */
  wasAway: boolean;
  readonly stroke: Timer;
  /** Times the pause after the key is turned off. */
  readonly leaving: Timer;
}

export interface DescribedRun extends Run, RunPosition, TwoHandMemory {
  /** The index of the active step, or `IDLE`. */
  at: number;
  isStepping: boolean;
  /** A cylinder with no home sensor may be away from home. */
  isNotHomed: boolean;
  /** A part was finished in this scan. */
  hasCounted: boolean;
  /** A step that zeroes, sets or moves a number began in this scan. */
  beginsNumericStep: boolean;
  /** Why the run ended in this scan, as a key of the phrases, if no stop ended it. */
  ended: 'cycle done' | 'homed' | 'hands off' | 'program' | 'jogged' | 'setup key' | null;
  /** A halt or a finish ended the last run, and the logic may not have noticed. */
  isStopRequested: boolean;
  /** The logic cannot have noticed a stop, so it must be started over before anything else starts. */
  isRestartDue: boolean;
  isReady: boolean;
  /** The ready button was seen released in the last scan, with no stop. */
  isReadyArmed: boolean;
  /** Null unless the machine is being set up. */
  setup: SetupMemory | null;
}

export function runAtRest(): DescribedRun {
  return {
    ...newTwoHandMemory(),
    step: 'idle',
    running: false,
    isPaused: false,
    iterations: [],
    at: IDLE,
    isStepping: false,
    isNotHomed: false,
    hasCounted: false,
    beginsNumericStep: false,
    ended: null,
    isStopRequested: false,
    isRestartDue: false,
    isStopping: false,
    isReady: false,
    isReadyArmed: false,
    setup: null,
  };
}

/** Notes a halt, and any stop that the logic does not heed. Call first in each scan. */
export function followStops(
  run: DescribedRun,
  { description }: Sequence,
  { scan, isStopped, heeds }: OutputRequest,
): void {
  // An alarm that lets nothing start is a stop request too, which a program may not know of.
  if (!run.running && finishesAtRest(description)) run.isStopRequested ||= scan.finish;
  if (!isStopped) return;
  run.isStopRequested ||= scan.halt;
  run.isRestartDue ||=
    (scan.halt && !heeds(RUNTIME_BITS.halt)) ||
    description.inputs.some(
      ({ name, kind, address }) => kind === 'stop' && !heeds(address) && scan.inputs[name],
    );
}

/** Follows the start buttons where there are no steps: in a program, or a jog. Call at most once a scan. */
export function isFreshlyPressed(
  run: DescribedRun,
  sequence: Sequence,
  permissives: Condition,
  scan: Scan,
): boolean {
  const permits = (): boolean => sequence.permits(permissives, scan, run.isReady);
  const ways = sequence.description.start.presses.map((buttons) => ({ buttons, permits }));
  return freshPress(run, ways, TWO_HAND_MS, scan) !== NO_WAY;
}

/**
 * The machine is ready from a fresh press of its ready button until a stop. With no such button,
 * the fresh press that starts anything does it. Call once a scan, after the start buttons are followed.
 */
export function followReady(
  run: DescribedRun,
  { description: { ready: button } }: Sequence,
  { inputs }: Scan,
  { isStopped, isStarted }: { isStopped: boolean; isStarted: boolean },
): void {
  const wasArmed = run.isReadyArmed;
  run.isReadyArmed = button !== null && !isStopped && !run.isReady && !inputs[button];
  if (isStopped) run.isReady = false;
  else run.isReady ||= button === null ? isStarted : wasArmed && inputs[button] === true;
}

/** `READY_RULE`, if the machine has an output that it applies to. */
export function readyRulesOf({ outputs, conditional }: Sequence): Rule[] {
  return outputs.moving & conditional ? [READY_RULE] : [];
}

export function movesUnready(run: DescribedRun, sequence: Sequence, demand: Bits): boolean {
  return !run.isReady && (demand & sequence.conditional & sequence.outputs.moving) !== 0;
}

/**
 * Motion outside a run is uncommanded, which is a fault. The exception is the first such motion after
 * a stop request: the logic has only missed the request, so the gate stops it and starts it over.
 * A logic that does not heed a stop is also started over when that stop ends, moving or not.
 */
export function isUncommanded(
  run: DescribedRun,
  movesOutsideRun: boolean,
  isStopped: boolean,
): boolean {
  const restarts = run.isRestartDue && !isStopped;
  run.isStopping = restarts || (movesOutsideRun && run.isStopRequested);
  if (restarts) run.isRestartDue = false;
  if (movesOutsideRun) run.isStopRequested = false;
  return movesOutsideRun && !run.isStopping;
}
