import { FreshPress, noPress, type FreshPressMemory } from './start-interlock.js';
import type { Machine, Scan } from '../model/machine.js';
import type { Run, RunRules } from '../model/rulebook.js';
import type { Bits } from '../model/signals.js';
import { paceAfter, type Pace } from './step-mode.js';
import { text, type Text } from '../model/text.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';

export const STOP_RULE = text('nothing moves during a stop', 'nada se mueve durante una parada');
export const DEAD_TIME_RULE = text(
  'drive and brake each wait the dead time after the other drops',
  'accionamiento y freno esperan el tiempo muerto tras caer el otro',
);

export interface GateMemory {
  /** How long each half of the changeover has been off at its terminal. */
  driveOff: Timer;
  brakeOff: Timer;
  press: FreshPressMemory;
  pace: Pace;
  onTop: boolean;
  /**
   * The logic went on when told to halt or finish, and the gate is stopping the machine for it.
   * That is no fault, but the logic must be started over.
   */
  stopping: boolean;
  /** For a machine with a conductor. */
  run?: Run;
}

/** Enforces a machine's rulebook. It has the last word on every output, whichever logic runs. */
export class Gate {
  private readonly freshPress: FreshPress | null;
  private readonly stepped: Bits;
  private readonly drive: Bits;
  private readonly brake: Bits;

  constructor(protected readonly machine: Machine) {
    const { outputs, changeover, runs } = machine;
    this.freshPress = runs && new FreshPress(machine, runs);
    this.stepped = outputs.bits(runs?.stepping?.outputs ?? []);
    this.drive = changeover ? outputs.bit(changeover.drive) : 0;
    this.brake = changeover ? outputs.bit(changeover.brake) : 0;
  }

  initial(): GateMemory {
    // Every device is brought to the safe state, dead time included, before it is scanned.
    const deadTimes = { driveOff: { ...newTimer(), done: true }, brakeOff: newTimer() };
    const run = this.machine.conductor?.initial();
    const marks = { pace: 'free', onTop: false, stopping: false } as const;
    return { ...deadTimes, press: noPress(), ...marks, ...(run && { run }) };
  }

  /** The rule that `demand` breaks, or null. Call once a scan: it follows time and the buttons. */
  check(memory: GateMemory, demand: Bits, previous: Bits, scan: Scan): Text | null {
    const { machine } = this;
    const tooSoon = demand & this.tooSoon(memory, scan);
    const stopped = scan.halt || machine.stopReason(scan.inputs, scan.setup) !== null;
    const { run } = memory;
    const ofRun = machine.runs
      ? this.checkRun(memory, machine.runs, demand, previous, scan, stopped)
      : ((run && machine.conductor?.check(run, demand, previous, scan, stopped)) ?? null);
    if (run) memory.stopping = run.stopping;
    if (machine.runs && scan.halt && tooSoon) memory.stopping = true;

    if (stopped && demand & machine.outputs.moving) return STOP_RULE;
    const next = machine.outputs.levels(demand);
    const before = machine.outputs.levels(previous);
    for (const interlock of machine.interlocks) {
      if (interlock.isBroken(next, before, scan, run)) return interlock.rule;
    }
    return tooSoon ? DEAD_TIME_RULE : ofRun;
  }

  /** The outputs for a demand that broke no rule. Only a fresh press takes the brake off. */
  pass({ press }: GateMemory, demand: Bits, previous: Bits): Bits {
    return this.freshPress && press.granted < 0 ? demand | (previous & this.brake) : demand;
  }

  /** The safe state. The brake still waits for its dead time; indicators are left to the logic. */
  safe(memory: GateMemory, demand: Bits): Bits {
    const { indicators, safeOn } = this.machine.outputs;
    const waiting = memory.driveOff.done ? 0 : this.brake;
    return (demand & indicators) | (safeOn & ~waiting);
  }

  /** The half of the changeover that must still wait. It runs the dead times. */
  tooSoon({ driveOff, brakeOff }: GateMemory, { live, setup, clock }: Scan): Bits {
    const { changeover } = this.machine;
    if (!changeover) return 0;
    const deadMs = setup.timersMs[changeover.deadTime] ?? Infinity;
    const mayBrake = onDelay(driveOff, !live[changeover.drive], deadMs, clock);
    const mayDrive = onDelay(brakeOff, !live[changeover.brake], deadMs, clock);
    return (mayBrake ? 0 : this.brake) | (mayDrive ? 0 : this.drive);
  }

  private checkRun(
    memory: GateMemory,
    runs: RunRules,
    demand: Bits,
    previous: Bits,
    scan: Scan,
    stopped: boolean,
  ): Text | null {
    const { outputs } = this.machine;
    const onTop = runs.top !== undefined && scan.inputs[runs.top] === true;
    const atTop = onTop && !memory.onTop;
    memory.onTop = onTop;

    const goesOn = demand & outputs.moving || memory.press.begun & this.brake & ~demand;
    const beginsPart = runs.beginsPart(
      outputs.levels(demand),
      outputs.levels(previous),
      scan,
      atTop,
    );
    const isUnbraked = (this.brake & ~previous) !== 0;
    memory.stopping =
      (memory.stopping && isUnbraked) || (goesOn !== 0 && scan.halt) || (beginsPart && scan.finish);

    const isOver = stopped || memory.stopping;
    const top = { onTop, atTop };
    const unpressed = this.freshPress?.check(memory.press, demand, previous, scan, isOver, top);
    return this.checkStep(memory, runs, demand, previous, scan) ?? unpressed ?? null;
  }

  private checkStep(
    memory: GateMemory,
    { stepping }: RunRules,
    demand: Bits,
    previous: Bits,
    scan: Scan,
  ): Text | null {
    if (!stepping) return null;
    const pace = (memory.pace = paceAfter(memory.pace, stepping, scan.inputs));
    const changed = demand ^ previous;
    const moves = changed & (this.stepped | (demand & this.machine.outputs.moving));
    if (!moves || pace === 'free') return null;
    if (pace === 'pressed') memory.pace = 'held';
    // A run's first step comes with its start, and its end drops every valve.
    const { begun } = memory.press;
    return pace === 'pressed' || !begun || begun & changed ? null : stepping.rule;
  }
}
