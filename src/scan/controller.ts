import { createLogic } from '../logic/index.js';
import type { Fault } from '../model/fault.js';
import type { Values } from '../model/fields.js';
import { InputFilter, type FilterMemory } from '../safety/input-filter.js';
import type { Gate, GateMemory } from '../safety/gate.js';
import { acknowledged, keptFault, newLatch, unlatch, type Latch } from '../safety/fault-latch.js';
import { isSavable, type Logic, type RetainedMemory, type SavableLogic } from '../model/logic.js';
import type { Machine, Scan, Setup } from '../model/machine.js';
import { finishDue, follow, isLive, type Production } from './production.js';
import { setupOf, type Program } from '../model/program.js';
import { INTERLOCK, interlockFault } from '../model/runtime-faults.js';
import type { Sample } from '../model/scan.js';
import type { Bits, Levels } from '../model/signals.js';
import { SteadyGate } from '../safety/steady-gate.js';
import { ScanClock } from '../model/timer.js';

export const BARE_COMMANDS = ['stop', 'finish', 'reset'] as const;

export type Command =
  | { readonly type: (typeof BARE_COMMANDS)[number] }
  /** A job begins a new batch, unless it only adjusts the one in hand. */
  | { readonly type: 'job'; readonly job: Values; readonly keepsCount?: true };

/** What outlives a restart. Plain data. */
export interface Retained {
  readonly job: Values | null;
  /** The operator's job was lost, and nothing may start until one is entered. */
  readonly awaitsJob?: boolean;
  /** The code of a fault of the machine's own. */
  readonly fault: string | null;
  /** Parts made in the job's batch. */
  readonly made: number;
  /** Without it, the logic keeps what it has. */
  readonly memory?: RetainedMemory | undefined;
}

/** All that the controller remembers, apart from its logic. Plain data. */
export interface Memory {
  job: Values | null;
  /** Halts the machine as a latched fault does, since many can run with no job at all. */
  awaitsJob: boolean;
  outputs: Bits;
  /** The outputs that the logic wanted, where the gate only kept the brake on. */
  asked: Bits;
  filter: FilterMemory;
  monitors: unknown;
  gate: GateMemory;
  latch: Latch;
  production: Production;
}

/**
 * The scan: filter, monitors, logic, gate. It is a function of the time, sample and command it is
 * handed, and of nothing else.
 */
export class Controller<L extends Logic = Logic> {
  readonly memory: Memory;
  /** The view that the logic had in the last scan. */
  view: Scan;
  setup: Setup;
  /** Where the machine's axis belongs for this job. */
  targetMm: number | null = null;
  /** The last scan's sample. */
  sample: Sample = { inputs: 0, stale: 0, live: 0, fault: null };

  /** The view that the monitors had, with the readings that they do not believe. */
  private sensed: Scan;
  private readonly clock = new ScanClock();
  private readonly filter: InputFilter;
  private readonly gate: Gate;
  private readonly logicAtPowerUp: unknown;
  private readonly fittedOutputs: Bits;
  private readonly faultLamp: Bits;
  private readonly heartbeat: Bits;

  constructor(
    readonly machine: Machine,
    readonly program: Program,
    readonly logic: L,
  ) {
    const { inputs, outputs, monitors } = machine;
    this.filter = new InputFilter(inputs, program.debounceMs, monitors.glitchMs);
    this.gate = new SteadyGate(machine);
    this.logicAtPowerUp = isSavable(logic) ? logic.save() : null;
    this.fittedOutputs = outputs.bits(program.fitted);
    this.faultLamp = outputs.bit('FaultLamp');
    this.heartbeat = outputs.bit('Heartbeat');

    this.memory = this.memoryAtPowerUp({ job: program.job, fault: null, made: 0 });
    this.setup = this.adopt(program.job);
    this.view = this.sensed = {
      inputs: inputs.levels(0),
      live: outputs.levels(0),
      halt: false,
      finish: false,
      setup: this.setup,
      clock: this.clock,
    };
  }

  scan(nowMs: number, sample: Sample, command?: Command): Bits {
    const { machine, memory, gate } = this;
    const { latch, production } = memory;
    const previous = machine.outputs.levels(memory.outputs);
    this.clock.nowMs = nowMs;
    this.sample = sample;

    const halted = latch.fault !== null || memory.awaitsJob || command?.type === 'stop';
    const cause = this.sense(sample, halted, previous);
    if (command?.type === 'finish') production.finishCommanded = isLive(production.progress);
    const halt = halted || cause !== null;
    const finish = sample.stale === 0 && finishDue(production, machine, this.view, previous);
    if (halt !== this.view.halt || finish !== this.view.finish) {
      this.view = { ...this.view, halt, finish };
    }

    const demand = this.logic.scan(this.view) & this.fittedOutputs;
    const broken = gate.check(memory.gate, demand, memory.outputs, this.view);
    const { stopping } = memory.gate;
    const { fault: ofLogic = null, isAborted } = this.logic;
    const wrong = broken && !stopping && !isAborted ? interlockFault(broken) : ofLogic;
    // Under `logic: both`, a ladder that ignores a halt shows only as a difference.
    if (stopping || isAborted || (halt && ofLogic && (machine.runs ?? machine.conductor)))
      this.restartLogic();
    latch.fault ??= wrong;
    const faulted = latch.fault !== null;
    const isSafe = faulted || stopping;
    const allowed = isSafe
      ? gate.safe(memory.gate, demand)
      : gate.pass(memory.gate, demand, memory.outputs);
    memory.asked = isSafe ? allowed : demand;
    follow(
      production,
      machine,
      this.view,
      machine.outputs.levels(allowed),
      faulted,
      memory.gate.run,
    );

    // These come last, so that the scan that clears a fault or takes a job starts nothing.
    const isAcknowledged = this.acknowledgedByHand() || command?.type === 'reset';
    const isRepeated = stopping && latch.fault?.code === INTERLOCK;
    if (isAcknowledged && !cause && !wrong && !isRepeated) unlatch(latch);
    if (command?.type === 'job' && !production.progress.running) {
      memory.job = command.job;
      memory.awaitsJob = false;
      if (!command.keepsCount) production.batchFrom = production.progress.parts;
      this.setup = this.adopt(command.job);
    }
    return (memory.outputs = allowed | this.runtimeOutputs(nowMs));
  }

  /** The outputs that a stopping input in `sample` drops. The gate sees to it, whatever the logic does. */
  stoppedBy({ inputs, stale }: Sample): Bits {
    const { machine } = this;
    const reason = machine.stopReason(machine.inputs.levels(inputs & ~stale), this.setup);
    return reason === null ? 0 : this.memory.outputs & machine.outputs.moving;
  }

  /** Goes on from a saved memory. The logic is restored by its owner. */
  resume(saved: Memory): void {
    Object.assign(this.memory, structuredClone(saved));
    this.setup = this.adopt(saved.job);
  }

  /** Begins again as after a power cut. */
  powerUp(retained: Retained): void {
    this.resume(this.memoryAtPowerUp(retained));
    this.restartLogic(retained.memory);
  }

  private memoryAtPowerUp({ job, awaitsJob = false, fault, made }: Retained): Memory {
    const { monitors, outputs, tracker } = this.machine;
    const latched = fault === null ? undefined : keptFault(this.machine, fault);
    const progress = tracker.initial();
    return {
      job,
      awaitsJob,
      outputs: outputs.safeOn,
      asked: outputs.safeOn,
      filter: this.filter.initial(),
      monitors: monitors.initial(latched?.code),
      gate: this.gate.initial(),
      latch: newLatch(latched ?? null),
      production: { progress, finishCommanded: false, batchFrom: 0 - made, lastStop: null },
    };
  }

  private restartLogic(retained = this.logic.retention?.take()): void {
    if (isSavable(this.logic)) this.logic.restore(this.logicAtPowerUp);
    if (retained) this.logic.retention?.put(retained);
  }

  /** Brings the view up to date, and latches and returns the fault whose cause is present. */
  private sense(sample: Sample, halted: boolean, previous: Levels): Fault | null {
    const { memory } = this;
    const { inputs, outputs, monitors } = this.machine;
    const { progress } = memory.production;
    const phase = halted ? 'halted' : progress.running ? 'running' : 'idle';
    const read = sample.inputs & ~sample.stale;
    const bits = this.filter.update(memory.filter, read, this.clock.nowMs, phase);
    const live = outputs.levels(sample.live | memory.outputs);
    this.sensed = this.showing(this.sensed, inputs.levels(bits), live);

    const asked = outputs.levels(memory.asked);
    const cause =
      sample.fault ?? monitors.check(memory.monitors, this.sensed, previous, asked, progress);
    memory.latch.fault ??= cause;
    if (memory.latch.fault) monitors.loseTrack?.(memory.monitors, memory.latch.fault.code);
    const believed = monitors.believed?.(memory.monitors);
    const shown = believed ? inputs.levels(inputs.with(bits, believed)) : this.sensed.inputs;
    this.view = this.showing(this.view, shown, live);
    return cause;
  }

  private showing(view: Scan, inputs: Levels, live: Levels): Scan {
    const { setup } = this;
    const isSame = inputs === view.inputs && live === view.live && setup === view.setup;
    return isSame ? view : { ...view, inputs, live, setup };
  }

  private acknowledgedByHand(): boolean {
    const { machine, sample } = this;
    // The filter draws a stop out by the debounce time, which could make a move of a glitch.
    const isTimed = machine.monitors.glitchMs > 0;
    const inputs = isTimed ? machine.inputs.levels(sample.inputs) : this.view.inputs;
    return acknowledged(this.memory.latch, machine, sample.stale ? null : inputs, this.clock);
  }

  private runtimeOutputs(nowMs: number): Bits {
    const lamp = this.memory.latch.fault ? this.faultLamp : 0;
    const beat = Math.floor(nowMs / this.program.heartbeatMs) & 1 ? this.heartbeat : 0;
    return (lamp | beat) & this.fittedOutputs;
  }

  private adopt(job: Values | null): Setup {
    const setup = setupOf(this.machine, this.program, job);
    this.targetMm = setup.job && (this.machine.axis?.targetMm(setup.job) ?? null);
    return setup;
  }
}

/** A controller at power-up, running the logic that `program` asks for. */
export function createController(machine: Machine, program: Program): Controller<SavableLogic> {
  return new Controller(machine, program, createLogic(machine, program));
}
