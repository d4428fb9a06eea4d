// Lets a run of a built-in machine begin only on a fresh press, and last only while its conditions hold.
import type { OutputRequest, Rule, RunRules, StartRule } from '../model/rulebook.js';
import type { Scan } from '../model/scan.js';
import type { Bits, OutputSet } from '../model/signals.js';
import { text } from '../model/text.js';
import { newTimer, onDelay, resetTimer, type Timer } from '../model/timer.js';
import { disarmed, followArming, isArmed, type ArmingMemory } from './arming.js';
import { followLimits, limitReached, newLimitsMemory, type LimitsMemory } from './run-limits.js';
import { hasPermitExpired, noPermit, withdrawPermit, type StartPermit } from './start-permit.js';
import {
  forgetButtons,
  freshPress,
  newTwoHandMemory,
  NO_WAY,
  type TwoHandMemory,
  type WayToStart,
} from './two-hand-control.js';

export const FRESH_PRESS_RULE: Rule = {
  rule: text(
    'motion starts only on a fresh press, and ends with its conditions',
    'el movimiento solo empieza con una pulsación nueva, y termina con sus condiciones',
  ),
  claim: 'motion begins only on a fresh press',
  remedy:
    'Let a run end as soon as its conditions do, and start the next only from a button that was seen released.',
};

/**
 * - `idle`: no start is permitted.
 * - `permitted`: there was a fresh press, and every output is still in its safe state.
 * - `starting`: outputs lead the run output, as when the brake comes off before the clutch comes on.
 * - `running`: the run output is on.
 */
export type Phase = 'idle' | 'permitted' | 'starting' | 'running';

export interface StartMemory extends StartPermit, TwoHandMemory {
  phase: Phase;
  /** The outputs that keep the run going: those that lead while starting, and then the run output. */
  activeOutputs: Bits;
  /** The mode in which the press was made. Null while idle or running. */
  pressedIn: string | null;
  readonly warmUp: Timer;
  readonly arming: ArmingMemory;
  readonly limits: LimitsMemory;
}

export function newStartMemory(): StartMemory {
  return {
    ...newTwoHandMemory(),
    ...noPermit(),
    phase: 'idle',
    activeOutputs: 0,
    pressedIn: null,
    warmUp: newTimer(),
    arming: disarmed(),
    limits: newLimitsMemory(),
  };
}

/** Whether an output has left its safe state on the permit. */
export function isUnderWay({ phase }: StartMemory): boolean {
  return phase === 'starting' || phase === 'running';
}

/** Whether the machine is on its top sensor, and whether it got there in this scan. */
export interface Top {
  readonly isOnTop: boolean;
  readonly reachesTop: boolean;
}

interface Start {
  readonly rule: StartRule;
  readonly runOutput: Bits;
  /** Every output that may leave its safe state in this run. */
  readonly allowed: Bits;
}

export class StartInterlock {
  private readonly starts: readonly Start[];
  private readonly runOutputs: Bits;

  constructor(
    private readonly rules: RunRules,
    private readonly outputs: OutputSet,
  ) {
    this.runOutputs = outputs.bits(rules.starts.map(({ output }) => output));
    this.starts = rules.starts.map((rule) => ({
      rule,
      runOutput: outputs.bit(rule.output),
      allowed: outputs.bits([rule.output, ...(rule.others ?? [])]) | outputs.safeOn,
    }));
  }

  /** The rule that the request breaks, or null. Call once a scan. */
  check(memory: StartMemory, request: OutputRequest, { isOnTop, reachesTop }: Top): Rule | null {
    const { demand, previous, scan, isStopped } = request;
    const { moving, safeOn } = this.outputs;
    const wasDriven = (previous & this.runOutputs) !== 0;

    // 1. End the run, or withdraw the permit, if it is over.
    const before = this.starts[memory.permit]?.rule;
    const limit =
      before && wasDriven ? limitReached(memory.limits, before, scan, reachesTop) : null;
    if (before && (isStopped || limit || !this.permitHolds(memory, before, scan))) endRun(memory);
    const wasUnderWay = isUnderWay(memory);

    // 2. At rest, a fresh press gives a permit.
    const isAtRest = this.isWarm(memory, scan) && !isStopped && !wasDriven && !wasUnderWay;
    this.followArming(memory, scan, isAtRest && (previous & safeOn) === safeOn);
    if (isAtRest) this.followButtons(memory, scan);
    else forgetButtons(memory);

    // 3. No motion may begin, and no run output may be on, beyond what the permit allows.
    const start = this.starts[memory.permit];
    const active = demand ^ safeOn;
    const rising = active & ~(previous ^ safeOn);
    const driven = demand & this.runOutputs;
    const refused = ((rising & moving) | driven) & ~(start?.allowed ?? 0);

    // 4. Follow the outputs to the next phase.
    if (start && !refused) followOutputs(memory, start.runOutput, active & start.allowed, rising);
    const underWay = isUnderWay(memory) ? start?.rule : undefined;
    followLimits(memory.limits, underWay, scan, driven !== 0, isOnTop && wasUnderWay);
    return refused ? (limit ?? this.ruleAgainst(memory, refused, scan)) : null;
  }

  private permitHolds(memory: StartMemory, rule: StartRule, scan: Scan): boolean {
    if (rule.holds?.(scan) === false) return false;
    const isSameMode = (): boolean => memory.pressedIn === this.rules.mode(scan.inputs);
    switch (memory.phase) {
      case 'idle':
        return false;
      case 'permitted':
        return isSameMode() && rule.permits(scan) && !hasPermitExpired(memory, scan);
      case 'starting':
        return isSameMode();
      case 'running':
        return true;
    }
  }

  private isWarm(memory: StartMemory, scan: Scan): boolean {
    const { warmUp } = this.rules;
    if (!warmUp) return true;
    const presetMs = scan.setup.timersMs[warmUp.timer] ?? Infinity;
    return onDelay(memory.warmUp, warmUp.runsWhile(scan), presetMs, scan.clock);
  }

  private followArming(memory: StartMemory, scan: Scan, isBraked: boolean): void {
    for (const rule of this.rules.starts) {
      if (rule.arming && scan.setup.fitted[rule.arming.option])
        followArming(memory.arming, rule.arming, isBraked && rule.permits(scan), scan);
    }
  }

  private followButtons(memory: StartMemory, scan: Scan): void {
    const { starts, bothHandsWithin } = this.rules;
    const bothWithinMs = bothHandsWithin ? (scan.setup.timersMs[bothHandsWithin] ?? 0) : 0;
    const ways = starts.map((rule): WayToStart => ({
      buttons: rule.buttons,
      permits: () => !missingArming(memory, rule, scan) && rule.permits(scan),
    }));
    const way = freshPress(memory, ways, bothWithinMs, scan);
    if (way === NO_WAY) return;
    memory.permit = way;
    memory.pressedIn = this.rules.mode(scan.inputs);
    enter(memory, 'permitted', 0);
  }

  /** Names the rule of the start that the logic most likely meant to make. */
  private ruleAgainst(memory: StartMemory, refused: Bits, scan: Scan): Rule {
    const meant = this.starts.find(
      ({ rule, allowed }) => allowed & refused && rule.holds?.(scan) !== false,
    );
    return meant ? (missingArming(memory, meant.rule, scan) ?? meant.rule) : FRESH_PRESS_RULE;
  }
}

/** `active` are the outputs that are out of their safe state, and `rising` those that just left it. */
function followOutputs(memory: StartMemory, runOutput: Bits, active: Bits, rising: Bits): void {
  if (active & runOutput) {
    memory.pressedIn = null;
    enter(memory, 'running', runOutput);
    return;
  }
  const leading = active & (memory.activeOutputs | rising);
  switch (memory.phase) {
    case 'permitted':
      if (leading) enter(memory, 'starting', leading);
      break;
    case 'starting':
      if (leading) enter(memory, 'starting', leading);
      else endRun(memory);
      break;
    default:
      // A run ends with its run output, even if other outputs run on.
      endRun(memory);
  }
}

function enter(memory: StartMemory, phase: Phase, activeOutputs: Bits): void {
  memory.phase = phase;
  memory.activeOutputs = activeOutputs;
  resetTimer(memory.permitAge);
}

function endRun(memory: StartMemory): void {
  withdrawPermit(memory);
  memory.pressedIn = null;
  enter(memory, 'idle', 0);
}

/** The arming rule that bars this start, or null if the start is armed or needs no arming. */
function missingArming(memory: StartMemory, { arming }: StartRule, { setup }: Scan): Rule | null {
  return arming && setup.fitted[arming.option] && !isArmed(memory.arming) ? arming : null;
}
