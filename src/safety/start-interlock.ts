import { disarmed, followArming, isArmed, type ArmingMemory } from './arming.js';
import { forgetHands, freshPress, type HandsMemory } from './two-hand-control.js';
import type { Machine, Scan } from '../model/machine.js';
import type { RunRules, StartRule } from '../model/rulebook.js';
import { followLimits, limitReached, noLimits, type LimitsMemory } from './run-limits.js';
import type { Bits } from '../model/signals.js';
import { text, type Text } from '../model/text.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';

export const FRESH_PRESS_RULE = text(
  'motion starts only on a fresh press, and ends with its conditions',
  'el movimiento solo empieza con una pulsación nueva, y termina con sus condiciones',
);

export interface FreshPressMemory extends HandsMemory {
  /** The rule that a fresh press has met, until its run is over; or -1. */
  granted: number;
  /** The outputs that have left their safe state on that press, and are still out of it. */
  begun: Bits;
  /** The mode of that press, until the run's own output is on. */
  pressedIn: string | null;
  /** How long nothing has come of it. */
  unused: Timer;
  warmUp: Timer;
  arming: ArmingMemory;
  limits: LimitsMemory;
}

export function noPress(): FreshPressMemory {
  const timers = { unused: newTimer(), warmUp: newTimer(), firstHand: newTimer() };
  const options = { arming: disarmed(), limits: noLimits() };
  return { armed: 0, granted: -1, begun: 0, pressedIn: null, ...timers, ...options };
}

/** Whether the machine is on its `top`, and whether it came there in this scan. */
export interface Top {
  readonly onTop: boolean;
  readonly atTop: boolean;
}

interface Start {
  readonly rule: StartRule;
  readonly lead: Bits;
  /** All that may leave the safe state in this run. */
  readonly outputs: Bits;
}

/** Lets a run begin only on a fresh press, and last only while its conditions hold. */
export class FreshPress {
  private readonly starts: readonly Start[];
  private readonly leads: Bits;
  private readonly moving: Bits;
  private readonly brake: Bits;

  constructor(
    private readonly machine: Machine,
    private readonly runs: RunRules,
  ) {
    const { outputs } = machine;
    this.moving = outputs.moving;
    this.brake = outputs.safeOn;
    this.leads = outputs.bits(runs.starts.map(({ output }) => output));
    this.starts = runs.starts.map((rule) => ({
      rule,
      lead: outputs.bit(rule.output),
      outputs: outputs.bits([rule.output, ...(rule.others ?? [])]) | this.brake,
    }));
  }

  /** The rule that `next` breaks, or null. Call once a scan: it also follows the buttons. */
  check(
    memory: FreshPressMemory,
    next: Bits,
    previous: Bits,
    scan: Scan,
    stopped: boolean,
    { onTop, atTop }: Top,
  ): Text | null {
    const before = this.grantedIn(memory);
    const wasRunning = (previous & this.leads) !== 0;
    const limit = before && wasRunning && limitReached(memory.limits, before.rule, scan, atTop);
    if (before && (stopped || limit || !this.lasts(memory, before.rule, scan))) end(memory);
    const hadBegun = memory.begun !== 0;
    const atRest = this.isWarm(memory, scan) && !stopped && !wasRunning && !hadBegun;
    this.followArming(memory, scan, atRest && (this.brake & ~previous) === 0);
    if (atRest) this.followButtons(memory, scan);
    else forgetHands(memory);

    const start = this.grantedIn(memory);
    const starting = (next ^ this.brake) & ~(previous ^ this.brake);
    const refused = ((starting & this.moving) | (next & this.leads)) & ~(start?.outputs ?? 0);
    if (start && !refused)
      this.followRun(memory, start, (next ^ this.brake) & start.outputs, starting);
    const goingOn = memory.begun ? start?.rule : undefined;
    followLimits(memory.limits, goingOn, scan, (next & this.leads) !== 0, onTop && hadBegun);
    return refused ? limit || this.ruleFor(memory, refused, scan) : null;
  }

  private grantedIn({ granted }: FreshPressMemory): Start | undefined {
    // An index of -1 would send V8 down a slow path in every idle scan.
    return granted < 0 ? undefined : this.starts[granted];
  }

  private lasts(memory: FreshPressMemory, rule: StartRule, scan: Scan): boolean {
    if (rule.holds?.(scan) === false) return false;
    if (memory.pressedIn !== null && memory.pressedIn !== this.machine.mode(scan.inputs))
      return false;
    if (memory.begun) return true;
    const limitMs = scan.setup.timersMs[this.runs.startWithin] ?? 0;
    return rule.permits(scan) && !onDelay(memory.unused, true, limitMs, scan.clock);
  }

  private isWarm(memory: FreshPressMemory, scan: Scan): boolean {
    const { warmUp } = this.runs;
    if (!warmUp) return true;
    const presetMs = scan.setup.timersMs[warmUp.timer] ?? Infinity;
    return onDelay(memory.warmUp, warmUp.runsWhile(scan), presetMs, scan.clock);
  }

  private followArming(memory: FreshPressMemory, scan: Scan, isBraked: boolean): void {
    for (const rule of this.runs.starts) {
      if (rule.arming && scan.setup.fitted[rule.arming.option])
        followArming(memory.arming, rule.arming, isBraked && rule.permits(scan), scan);
    }
  }

  private followButtons(memory: FreshPressMemory, scan: Scan): void {
    const { starts, bothHandsWithin } = this.runs;
    const windowMs = bothHandsWithin ? (scan.setup.timersMs[bothHandsWithin] ?? 0) : 0;
    const pressed = freshPress(memory, starts, windowMs, scan, (way) =>
      lacksArming(memory, way, scan),
    );
    if (pressed >= 0) settle(memory, pressed, 0, this.machine.mode(scan.inputs));
  }

  /** A run is over when its own output drops, or when all that began ahead of it has. */
  private followRun(memory: FreshPressMemory, { lead }: Start, active: Bits, starting: Bits): void {
    const { begun } = memory;
    const still = active & lead || (begun === lead ? 0 : active & (begun | starting));
    if (still) settle(memory, memory.granted, still, still === lead ? null : memory.pressedIn);
    else if (begun) end(memory);
  }

  private ruleFor(memory: FreshPressMemory, refused: Bits, scan: Scan): Text {
    const meant = this.starts.find(
      ({ rule, outputs }) => outputs & refused && rule.holds?.(scan) !== false,
    );
    if (!meant) return FRESH_PRESS_RULE;
    const { rule, arming } = meant.rule;
    return arming && lacksArming(memory, meant.rule, scan) ? arming.rule : rule;
  }
}

function lacksArming(memory: FreshPressMemory, { arming }: StartRule, { setup }: Scan): boolean {
  return arming !== undefined && setup.fitted[arming.option] === true && !isArmed(memory.arming);
}

function settle(memory: FreshPressMemory, granted: number, begun: Bits, mode: string | null): void {
  memory.granted = granted;
  memory.begun = begun;
  memory.pressedIn = mode;
  memory.unused.sinceMs = null;
  memory.unused.done = false;
}

function end(memory: FreshPressMemory): void {
  settle(memory, -1, 0, null);
}
