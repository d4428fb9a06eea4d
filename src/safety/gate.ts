import type { Fault } from '../model/fault.js';
import type { Machine } from '../model/machine.js';
import type { OutputRequest, Rule, Run } from '../model/rulebook.js';
import { interlockFault } from '../model/runtime-faults.js';
import type { Scan } from '../model/scan.js';
import { overlay, type Bits } from '../model/signals.js';
import { text } from '../model/text.js';
import { ClutchBrakeInterlock, DEAD_TIME_RULE, type DeadTimes } from './clutch-brake.js';

export const STOP_RULE: Rule = {
  rule: text('nothing moves during a stop', 'nada se mueve durante una parada'),
  remedy:
    'Put every stop contact in series with the coil, after its seal-in, or let a stop reset the step bits above the networks that use them.',
};

export interface GateMemory extends DeadTimes {
  /** The run interlock's memory, or null for a machine with no run interlock. */
  readonly run: Run | null;
}

/** What the logic made of one scan. */
export interface LogicResult {
  readonly demand: Bits;
  /** A fault that the logic found in itself. */
  readonly fault: Fault | null;
  /** The fault cut the logic's scan short, so the demand means nothing. */
  readonly isAborted: boolean;
  /** As `Logic.heeds`. */
  readonly heeds?: ((address: string) => boolean) | undefined;
}

/** What a logic that is not scanned asks for. */
export const SUSPENDED: LogicResult = { demand: 0, fault: null, isAborted: false };

export interface Verdict {
  /** The rule that the logic broke, where breaking it is a fault. */
  readonly broken: Rule | null;
  /** The fault to latch: the broken rule, or else the logic's own fault. */
  readonly fault: Fault | null;
  /** The logic ignored a stop request, and the gate is stopping the machine. That is no fault. */
  readonly isStopping: boolean;
  /** The logic no longer knows where the machine is, and must go back to its power-up state. */
  readonly restartsLogic: boolean;
  /** The outputs to write, unless an earlier fault is latched. */
  readonly outputs: Bits;
  /** The outputs to write under a latched fault. */
  readonly safe: Bits;
}

/** Enforces a machine's rulebook. The gate has the last word on every output, whichever logic runs. */
export class Gate {
  private readonly clutchBrake: ClutchBrakeInterlock;

  constructor(private readonly machine: Machine) {
    this.clutchBrake = new ClutchBrakeInterlock(machine);
  }

  initial(): GateMemory {
    return { ...this.clutchBrake.initial(), run: this.machine.runInterlock?.initial() ?? null };
  }

  /** Call once a scan, as the interlocks follow time and the buttons. The proof calls this too. */
  enforce(memory: GateMemory, logic: LogicResult, previous: Bits, scan: Scan): Verdict {
    const { machine } = this;
    const { run } = memory;
    const { isAborted } = logic;
    // Every interlock runs in every scan.
    const request = this.requestOf(memory, logic, previous, scan);
    const ofRun = run && machine.runInterlock?.check(run, request);
    const isStopping = run?.isStopping === true;
    const { mask = 0, on = 0 } = (run && machine.runInterlock?.overrideOf?.(run, request)) ?? {};

    // A logic that is being stopped is not judged, but outputs that the runtime drives always are.
    const isDropped = isStopping || isAborted;
    const demand = overlay(isDropped ? this.safe(memory, logic.demand) : logic.demand, mask, on);
    const isJudged = !isDropped || (on & machine.outputs.moving) !== 0;
    const broken = isJudged
      ? (this.brokenRule(run, { ...request, demand }) ?? ofRun ?? null)
      : null;
    const fault = broken ? interlockFault(broken) : logic.fault;
    // Under `logic: both`, a ladder that ignores a halt shows only as a difference between the logics.
    const hasIgnoredHalt = logic.fault !== null && scan.halt && run !== null;
    const restartsLogic = isDropped || hasIgnoredHalt;
    const safe = this.safe(memory, demand);
    const outputs = fault ? safe : isDropped ? demand : this.pass(memory, demand, previous);
    return { broken, fault, isStopping, restartsLogic, outputs, safe };
  }

  /** Whether the logic must not be scanned now. `enforce` then passes nothing that it demands. */
  suspendsLogic({ run }: GateMemory, scan: Scan): boolean {
    return run !== null && this.machine.runInterlock?.suspendsLogic?.(run, scan) === true;
  }

  /** Whether a fresh press lets the brake come off. */
  mayReleaseBrake({ run }: GateMemory): boolean {
    return run === null || this.machine.runInterlock?.mayReleaseBrake?.(run) !== false;
  }

  private requestOf(
    memory: GateMemory,
    { demand, heeds = () => true }: LogicResult,
    previous: Bits,
    scan: Scan,
  ): OutputRequest {
    const isTooSoon = (demand & this.clutchBrake.waiting(memory, scan)) !== 0;
    const isStopped = scan.halt || this.machine.stopReason(scan.inputs, scan.setup) !== null;
    return { demand, previous, scan, isStopped, isTooSoon, heeds };
  }

  /** Of several broken rules, the gravest is named. Those of the run interlock come after these. */
  private brokenRule(run: Run | null, request: OutputRequest): Rule | null {
    const { demand, previous, scan, isStopped, isTooSoon } = request;
    const { outputs, interlocks } = this.machine;
    if (isStopped && demand & outputs.moving) return STOP_RULE;
    const [next, before] = [outputs.levels(demand), outputs.levels(previous)];
    const interlock = interlocks.find((one) => one.isBroken(next, before, scan, run));
    return interlock ?? (isTooSoon ? DEAD_TIME_RULE : null);
  }

  /** The outputs for a demand that broke no rule. With no fresh press, a brake that is on stays on. */
  private pass(memory: GateMemory, demand: Bits, previous: Bits): Bits {
    return this.mayReleaseBrake(memory) ? demand : demand | (previous & this.clutchBrake.brake);
  }

  /** The safe state. The brake still waits for its dead time, and indicators follow the logic. */
  private safe({ driveOff }: GateMemory, demand: Bits): Bits {
    const { indicators, safeOn } = this.machine.outputs;
    const waiting = driveOff.done ? 0 : this.clutchBrake.brake;
    return (demand & indicators) | (safeOn & ~waiting);
  }
}
