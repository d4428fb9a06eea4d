import { Gate, type GateMemory } from '../../safety/gate.js';
import type { Machine, Scan } from '../../model/machine.js';
import type { Run } from '../../model/rulebook.js';
import type { Bits } from '../../model/signals.js';
import { text, type Text } from '../../model/text.js';
import { copyOfTimer, newTimer, onDelay, type Timer } from '../../model/timer.js';
import { changeoverBits } from './environment.js';

export const BRAKE_RULE = text(
  'the brake is on whenever the drive is off',
  'el freno actúa siempre que el accionamiento está parado',
);

export interface JudgeMemory {
  readonly gate: GateMemory;
  /** How long drive and brake have both been off, with no dead time to wait for. */
  readonly unbraked: Timer;
  /** What the logic wanted of the brake. In a fault the gate may apply it sooner. */
  readonly braking: Bits;
}

export interface Ruling {
  readonly memory: JudgeMemory;
  readonly outputs: Bits;
  /** The outputs if a fault is latched. */
  readonly safe: Bits;
  /** The rule that the logic broke, or null. */
  readonly broken: Text | null;
  /** The gate kept the brake on against the logic. That is no fault, and no proof either. */
  readonly isHeld: boolean;
}

/** Runs production's gate over a logic's demand, and says whether it had to step in. */
export class Judge {
  private readonly gate: Gate;
  private readonly changeover: Bits;

  constructor(private readonly machine: Machine) {
    this.gate = new Gate(machine);
    this.changeover = changeoverBits(machine);
  }

  initial(): JudgeMemory {
    return {
      gate: this.gate.initial(),
      unbraked: newTimer(),
      braking: this.machine.outputs.safeOn,
    };
  }

  check(before: JudgeMemory, demand: Bits, previous: Bits, scan: Scan): Ruling {
    const { safeOn } = this.machine.outputs;
    const [gate, unbraked] = [copyOf(before.gate), copyOfTimer(before.unbraked)];
    const broken = this.gate.check(gate, demand, previous, scan);
    const memory = { gate, unbraked, braking: gate.stopping ? safeOn : demand & safeOn };
    const isUnbraked = this.isUnbraked(memory, demand, scan);
    const safe = this.gate.safe(gate, demand);
    if (gate.stopping) return { memory, outputs: safe, safe, broken: null, isHeld: false };
    const outputs = this.gate.pass(gate, demand, previous);
    const isHeld = (outputs & ~demand & before.braking) !== 0;
    return { memory, outputs, safe, broken: broken ?? (isUnbraked ? BRAKE_RULE : null), isHeld };
  }

  private isUnbraked({ gate, unbraked }: JudgeMemory, demand: Bits, scan: Scan): boolean {
    const { changeover } = this.machine;
    if (!changeover) return false;
    const isNeither = !(demand & this.changeover) && !gate.stopping;
    const isFree = gate.driveOff.done && (gate.press.granted < 0 || gate.brakeOff.done);
    const slackMs = scan.setup.timersMs[changeover.slack] ?? 0;
    return onDelay(unbraked, isNeither && isFree, slackMs, scan.clock);
  }
}

function copyOf({ driveOff, brakeOff, press, pace, onTop, stopping, run }: GateMemory): GateMemory {
  const { armed, granted, begun, pressedIn, arming, limits } = press;
  return {
    driveOff: copyOfTimer(driveOff),
    brakeOff: copyOfTimer(brakeOff),
    press: {
      armed,
      granted,
      begun,
      pressedIn,
      unused: copyOfTimer(press.unused),
      warmUp: copyOfTimer(press.warmUp),
      firstHand: copyOfTimer(press.firstHand),
      arming: { isReady: arming.isReady, window: copyOfTimer(arming.window) },
      limits: { pulse: copyOfTimer(limits.pulse), passage: limits.passage },
    },
    pace,
    onTop,
    stopping,
    ...(run && { run: copyOfRun(run) }),
  };
}

/** A conductor changes its timers in place, and replaces all else. */
function copyOfRun(run: Run): Run {
  const copy: Record<string, unknown> = { ...run };
  for (const [key, value] of Object.entries(copy)) {
    if (typeof value === 'object' && value !== null && 'sinceMs' in value) copy[key] = { ...value };
  }
  return copy as unknown as Run;
}
