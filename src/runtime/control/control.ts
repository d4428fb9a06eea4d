import { createController, type Command, type Controller } from '../../scan/controller.js';
import type { RetainedMemory } from '../../model/logic.js';
import { RUNTIME_FAULTS } from '../../model/runtime-faults.js';
import { statusOf } from '../../scan/status.js';
import { createFieldIo } from '../../io/field-io.js';
import { createPulseController } from '../../scan/commissioning-pulse.js';
import { machineOf } from '../../machines/index.js';
import { canRecord, TraceBuffer } from '../../scan/recorder/trace-buffer.js';
import { SimulationRunner } from '../../sim/simulation-runner.js';
import { FieldDriver, SimulationDriver, type ScanDriver } from './scan-driver.js';
import { Journal } from './event-detector.js';
import { LogicWatch } from './online-monitor.js';
import { everyPeriod, RealTime } from './scan-loop.js';
import {
  beatMs,
  type ControlSetup,
  type FromControl,
  type Request,
  type Snapshot,
} from './messages.js';
import { Reporter } from './reporter.js';
import { ScanMeter } from './scan-meter.js';
import { Silence } from './process-watchdog.js';
import type { Fault } from '../../model/fault.js';
import { afterLag } from '../../io/faults.js';
import type { Io } from '../../io/io.js';

export type Send = (message: FromControl, sent?: () => void) => void;

/** Scans one machine, reports to the supervisor, and stops the machine if the supervisor hangs. */
export class Control {
  readonly supervisor: Silence;
  readonly logicWatch: LogicWatch | null;
  private readonly rig: ScanDriver;
  private readonly meter: ScanMeter;
  private readonly reporter: Reporter;
  private readonly blame: Blame;
  private readonly journal: Journal;
  private readonly tape: TraceBuffer | null;
  private shown = { view: {}, outputs: -1 };
  private memory: RetainedMemory | undefined;
  private closing = false;

  constructor(setup: ControlSetup, send: Send) {
    const { program, wiring, plant, watchdogMs } = setup;
    const create = setup.commissioning ? createPulseController : createController;
    const machine = machineOf(program);
    this.meter = new ScanMeter(program.scanMs);
    this.rig = wiring
      ? new FieldDriver(
          create(machine, program),
          createFieldIo(machine, program, wiring, watchdogMs),
          this.meter,
          watchdogMs,
        )
      : new SimulationDriver(new SimulationRunner(machine, program, plant), this.meter);
    this.supervisor = new Silence(watchdogMs, program.scanMs);
    this.reporter = new Reporter(
      beatMs(watchdogMs),
      () => ({
        snapshot: this.snapshot(),
        tape: this.tape?.take() ?? [],
        memory: this.newMemory(),
      }),
      send,
    );
    const { controller } = this.rig;
    if (setup.retained) controller.powerUp(setup.retained);
    this.tape = canRecord(controller) ? new TraceBuffer(controller) : null;
    this.logicWatch = setup.commissioning ? null : new LogicWatch(controller);
    this.blame = new Blame(controller, this.rig.io);
    this.journal = new Journal(controller, (event) => {
      const fault = this.blame.fault;
      this.reporter.noteEvent(event.type === 'fault' && fault ? { ...event, fault } : event);
    });
  }

  async run(): Promise<void> {
    const { rig, meter } = this;
    await rig.open((nowMs, command) => this.afterScan(nowMs, command));
    const time = new RealTime(rig.io);
    await everyPeriod(rig.controller.program.scanMs, time, meter, (nowMs) => {
      if (this.closing) return false;
      rig.tick(this.supervisor.isTooLong(nowMs) ? RUNTIME_FAULTS['supervisor-lost'] : null);
      this.reporter.flush(nowMs);
      return true;
    });
  }

  serve(request: Request): Snapshot {
    if (!this.closing) this.rig.serve(request);
    this.reporter.noteChange();
    return this.snapshot();
  }

  /** Resolves with whether every device took the safe state. */
  async close(orderly: boolean, patienceMs: number): Promise<boolean> {
    this.closing = true;
    // So that the records show how the run ended. After a crash the scan is not to be trusted.
    if (orderly) this.rig.serve({ type: 'command', command: { type: 'stop' } });
    const unreached = this.rig.io.close(patienceMs);
    if (orderly && this.meter.status().count > 0) this.reporter.flush(Infinity);
    return (await unreached).length === 0;
  }

  private afterScan(nowMs: number, command?: Command): void {
    const { view, memory } = this.rig.controller;
    this.blame.follow();
    this.journal.observe(nowMs);
    this.logicWatch?.follow();
    this.tape?.note(nowMs, command);
    if (!command && view === this.shown.view && memory.outputs === this.shown.outputs) return;
    this.shown = { view, outputs: memory.outputs };
    this.reporter.noteChange();
  }

  private newMemory(): RetainedMemory | undefined {
    const memory = this.rig.controller.logic.retention?.take();
    return memory === this.memory ? undefined : (this.memory = memory);
  }

  private snapshot(): Snapshot {
    const { rig, meter } = this;
    const { nowMs } = rig.controller.view.clock;
    return {
      ...statusOf(rig.controller),
      fault: this.blame.fault,
      nowMs,
      scan: meter.status(),
      devices: rig.io.devices?.() ?? {},
      sim: rig.simStatus(),
    };
  }
}

/** The latched fault as people are told it. The scan cannot know that a bus was late. */
export class Blame {
  fault: Fault | null;
  private latched: Fault | null;

  constructor(
    private readonly controller: Controller,
    private readonly io: Pick<Io, 'lag'>,
  ) {
    this.fault = this.latched = controller.memory.latch.fault;
  }

  /** Call after every scan. */
  follow(): void {
    const { fault } = this.controller.memory.latch;
    if (fault === this.latched) return;
    this.latched = fault;
    this.fault = fault && this.explain(fault);
  }

  private explain(fault: Fault): Fault {
    const { machine, program } = this.controller;
    const { stopMark, inputs, outputs } = machine;
    if (!stopMark?.faults.includes(fault.code)) return fault;
    const lag = this.io.lag?.(inputs.bit(stopMark.input), outputs.bit(stopMark.output));
    const withinMs = stopMark.withinMs(program.settings);
    // The wait for the next scan is none of the bus's doing.
    return lag && lag.lagMs - program.scanMs > withinMs ? afterLag(fault, lag, withinMs) : fault;
  }
}
