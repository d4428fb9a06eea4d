import { createController, type Command, type Controller } from '../../scan/controller.js';
import type { RetainedMemory } from '../../model/logic.js';
import { RUNTIME_FAULTS } from '../../model/runtime-faults.js';
import { statusOf } from '../../scan/status.js';
import { createFieldIo } from '../../io/field-io.js';
import { createPulseController } from '../../scan/commissioning-pulse.js';
import { machineOf } from '../../machines/index.js';
import { canRecord, TraceBuffer } from '../../scan/recorder/recording.js';
import { SimulationRunner } from '../../sim/simulation-runner.js';
import type { Fault } from '../../model/fault.js';
import { afterLag } from '../../io/faults.js';
import type { Io } from '../../io/io.js';
import { FieldDriver, SimulationDriver, type ScanDriver } from './scan-driver.js';
import { EventDetector } from './event-detector.js';
import { OnlineMonitor } from './online-monitor.js';
import { everyPeriod, RealTime } from './scan-loop.js';
import {
  keepAliveMs,
  type ControlSetup,
  type FromControl,
  type Request,
  type Snapshot,
} from './messages.js';
import { Reporter } from './reporter.js';
import { ScanMeter } from './scan-meter.js';
import { ProcessWatchdog } from './process-watchdog.js';

export type Send = (message: FromControl, sent?: () => void) => void;

/** Scans one machine, reports to the supervisor, and stops the machine if the supervisor hangs. */
export class Control {
  readonly supervisorWatchdog: ProcessWatchdog;
  readonly onlineMonitor: OnlineMonitor | null;
  private readonly driver: ScanDriver;
  private readonly meter: ScanMeter;
  private readonly reporter: Reporter;
  private readonly diagnosis: FaultDiagnosis;
  private readonly eventDetector: EventDetector;
  private readonly traceBuffer: TraceBuffer | null;
  private reported = { view: {}, outputs: -1 };
  private memory: RetainedMemory | undefined;
  private closing = false;

  constructor(setup: ControlSetup, send: Send) {
    const { program, wiring, plant, watchdogMs } = setup;
    const create = setup.commissioning ? createPulseController : createController;
    const machine = machineOf(program);
    this.meter = new ScanMeter(program.scanMs);
    this.driver = wiring
      ? new FieldDriver(
          create(machine, program),
          createFieldIo(machine, program, wiring, watchdogMs),
          this.meter,
          watchdogMs,
        )
      : new SimulationDriver(new SimulationRunner(machine, program, plant), this.meter);
    this.supervisorWatchdog = new ProcessWatchdog(watchdogMs, program.scanMs);
    this.reporter = new Reporter(
      keepAliveMs(watchdogMs),
      () => ({
        snapshot: this.snapshot(),
        segments: this.traceBuffer?.take() ?? [],
        memory: this.changedMemory(),
      }),
      send,
    );
    const { controller } = this.driver;
    if (setup.retained) controller.powerUp(setup.retained);
    this.traceBuffer = canRecord(controller) ? new TraceBuffer(controller) : null;
    this.onlineMonitor = setup.commissioning ? null : new OnlineMonitor(controller);
    this.diagnosis = new FaultDiagnosis(controller, this.driver.io);
    this.eventDetector = new EventDetector(controller, (event) => {
      const fault = this.diagnosis.fault;
      this.reporter.noteEvent(event.type === 'fault' && fault ? { ...event, fault } : event);
    });
  }

  async run(): Promise<void> {
    const { driver, meter } = this;
    await driver.open((nowMs, command) => this.afterScan(nowMs, command));
    const time = new RealTime(driver.io);
    await everyPeriod(driver.controller.program.scanMs, time, meter, (nowMs) => {
      if (this.closing) return false;
      driver.tick(
        this.supervisorWatchdog.hasExpired(nowMs) ? RUNTIME_FAULTS['supervisor-lost'] : null,
      );
      this.reporter.flush(nowMs);
      return true;
    });
  }

  serve(request: Request): Snapshot {
    if (!this.closing) this.driver.serve(request);
    this.reporter.noteChange();
    return this.snapshot();
  }

  /** Resolves with whether every device took the safe state. */
  async close(orderly: boolean, patienceMs: number): Promise<boolean> {
    this.closing = true;
    // A stop command lets the records show how the run ended. After a crash no scan is trusted.
    if (orderly) this.driver.serve({ type: 'command', command: { type: 'stop' } });
    const unreachable = this.driver.io.close(patienceMs);
    if (orderly && this.meter.status().count > 0) this.reporter.flush(Infinity);
    return (await unreachable).length === 0;
  }

  private afterScan(nowMs: number, command?: Command): void {
    const { view, memory } = this.driver.controller;
    this.diagnosis.update();
    this.eventDetector.observe(nowMs);
    this.onlineMonitor?.update();
    this.traceBuffer?.note(nowMs, command);
    if (!command && view === this.reported.view && memory.outputs === this.reported.outputs) return;
    this.reported = { view, outputs: memory.outputs };
    this.reporter.noteChange();
  }

  private changedMemory(): RetainedMemory | undefined {
    const memory = this.driver.controller.logic.retention?.take();
    return memory === this.memory ? undefined : (this.memory = memory);
  }

  private snapshot(): Snapshot {
    const { driver, meter } = this;
    const { nowMs } = driver.controller.view.clock;
    return {
      ...statusOf(driver.controller),
      fault: this.diagnosis.fault,
      nowMs,
      scan: meter.status(),
      devices: driver.io.devices?.() ?? {},
      sim: driver.simStatus(),
    };
  }
}

/** The latched fault as it is reported, with bus lag added, which the scan cannot know of. */
class FaultDiagnosis {
  fault: Fault | null;
  private latched: Fault | null;

  constructor(
    private readonly controller: Controller,
    private readonly io: Pick<Io, 'lag'>,
  ) {
    this.fault = this.latched = controller.memory.latch.fault;
  }

  /** Call after every scan. */
  update(): void {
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
    // One scan period of the lag is the wait for the next scan, which the bus did not cause.
    return lag && lag.lagMs - program.scanMs > withinMs ? afterLag(fault, lag, withinMs) : fault;
  }
}
