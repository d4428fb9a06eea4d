import type { Machine } from '../../model/machine.js';
import type { Rule } from '../../model/rulebook.js';
import type { Scan } from '../../model/scan.js';
import type { Bits } from '../../model/signals.js';
import { text } from '../../model/text.js';
import { newTimer, onDelay, type Timer } from '../../model/timer.js';
import { Gate, type GateMemory, type LogicResult, type Verdict } from '../../safety/gate.js';
import { driveAndBrakeBits } from './environment.js';

export const BRAKE_RULE: Rule = {
  rule: text(
    'the brake is on whenever the drive is off',
    'el freno actúa siempre que el accionamiento está parado',
  ),
  remedy:
    'Let the brake come off only on a fresh press, and come back on one dead time after the clutch has dropped, however the run ended.',
};

export interface CheckerMemory {
  readonly gate: GateMemory;
  /** How long drive and brake have both been off, with no dead time to wait for. */
  readonly unbraked: Timer;
  /** What the logic wanted of the brake. In a fault the gate may apply the brake sooner. */
  braking: Bits;
  /** The indexes of the interlocks that the moves under way may go on to break. */
  foreseen: readonly number[];
}

interface Checked {
  readonly verdict: Verdict;
  readonly memory: CheckerMemory;
  /** The rule that the gate found broken, or else `BRAKE_RULE`. */
  readonly broken: Rule | null;
  /** The gate kept the brake on against the logic. No fault follows, but the logic is not proven. */
  readonly isHeld: boolean;
  /** A sensor broke a rule by itself. The gate stops the machine, and the logic is not to blame. */
  readonly isBySensor: boolean;
}

/** Runs the scan's enforcing step over a logic's demand, and says whether the gate had to step in. */
export class Checker {
  private readonly gate: Gate;
  private readonly driveAndBrake: Bits;

  constructor(private readonly machine: Machine) {
    this.gate = new Gate(machine);
    this.driveAndBrake = driveAndBrakeBits(machine);
  }

  initial(): CheckerMemory {
    const braking = this.machine.outputs.safeOn;
    return { gate: this.gate.initial(), unbraked: newTimer(), braking, foreseen: [] };
  }

  suspendsLogic({ gate }: CheckerMemory, scan: Scan): boolean {
    return this.gate.suspendsLogic(gate, scan);
  }

  check(before: CheckerMemory, logic: LogicResult, previous: Bits, scan: Scan): Checked {
    const { safeOn } = this.machine.outputs;
    const { demand } = logic;
    const memory = copyOf(before);
    const verdict = this.gate.enforce(memory.gate, logic, previous, scan);
    const { isStopping, fault, outputs } = verdict;
    memory.braking = isStopping ? safeOn : demand & safeOn;
    const isNeitherOn = !(demand & this.driveAndBrake) && !isStopping;
    const isUnbraked = this.isUnbraked(memory, isNeitherOn, scan);
    const isHeld = !isStopping && !fault && (outputs & ~demand & before.braking) !== 0;
    const isBySensor = this.isBySensor(before, memory, verdict, previous, scan);
    const broken = isBySensor ? null : (verdict.broken ?? (isUnbraked ? BRAKE_RULE : null));
    const { interlocks, outputs: signals } = this.machine;
    memory.foreseen = interlocks.flatMap((one, at) =>
      one.blame?.leadsToBreach(signals.levels(outputs), scan) ? at : [],
    );
    return { verdict, memory, broken, isHeld, isBySensor };
  }

  /**
   * A sensor is to blame if it cannot be right, or if the rule is broken with the last scan's outputs
   * too, though their moves did not lead there.
   */
  private isBySensor(
    { foreseen }: CheckerMemory,
    { gate }: CheckerMemory,
    { broken }: Verdict,
    previous: Bits,
    scan: Scan,
  ): boolean {
    const { interlocks, outputs } = this.machine;
    const at = interlocks.findIndex((one) => one === broken);
    const interlock = interlocks[at];
    if (!interlock?.blame) return false;
    if (interlock.blame.isImplausible(scan)) return true;
    if (foreseen.includes(at)) return false;
    const unchanged = outputs.levels(previous);
    return interlock.isBroken(unchanged, unchanged, scan, gate.run);
  }

  /** In production a monitor finds a brake that stays off, and the proof runs no monitors. */
  private isUnbraked({ gate, unbraked }: CheckerMemory, isNeitherOn: boolean, scan: Scan): boolean {
    const { clutchBrake } = this.machine;
    if (!clutchBrake) return false;
    const isFree = gate.driveOff.done && (!this.gate.mayReleaseBrake(gate) || gate.brakeOff.done);
    const slackMs = scan.setup.timersMs[clutchBrake.slack] ?? 0;
    return onDelay(unbraked, isNeitherOn && isFree, slackMs, scan.clock);
  }
}

/** A deep copy that shares lists, which the gate never changes. `structuredClone` is far too slow here. */
export function copyOf<T extends object>(data: T): T {
  const copy = { ...data };
  for (const key in copy) {
    const value = copy[key];
    if (typeof value === 'object' && value && !Array.isArray(value)) copy[key] = copyOf(value);
  }
  return copy;
}
