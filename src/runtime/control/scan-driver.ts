import { performance } from 'node:perf_hooks';
import type { Command, Controller } from '../../scan/controller.js';
import type { Fault } from '../../model/fault.js';
import type { Io } from '../../io/io.js';
import { withFault, type Sample } from '../../model/scan.js';
import { ScanWatchdog } from '../../safety/scan-watchdog.js';
import { PulseLogic } from '../../scan/commissioning-pulse.js';
import type { SimulationRunner } from '../../sim/simulation-runner.js';
import type { Request, SimStatus } from './messages.js';
import type { ScanMeter } from './scan-meter.js';

type ScanListener = (nowMs: number, command?: Command) => void;

/** Runs a controller's scans against its I/O: real devices in real time, or the simulator. */
export interface ScanDriver {
  readonly controller: Controller;
  readonly io: Io;
  open(onScan: ScanListener): Promise<void>;
  /** Call once a scan period. `fault` comes from the runtime, and holds until the next tick. */
  tick(fault: Fault | null): void;
  serve(request: Request): void;
  simStatus(): SimStatus | null;
}

interface Reading {
  readonly nowMs: number;
  readonly sample: Sample;
}

/** Drives real devices. Besides the periodic scan, an input change or a command scans at once. */
export class FieldDriver implements ScanDriver {
  private readonly scanWatchdog: ScanWatchdog;
  private onScan: ScanListener | null = null;
  private fault: Fault | null = null;
  private originMs = 0;
  /** Work that waits until the outputs are on the wire. It runs before the next scan. */
  private deferred: (() => void) | null = null;

  constructor(
    readonly controller: Controller,
    readonly io: Io,
    private readonly meter: ScanMeter,
    watchdogMs: number,
  ) {
    this.scanWatchdog = new ScanWatchdog(controller.program, watchdogMs);
  }

  async open(onScan: ScanListener): Promise<void> {
    await this.io.open(() => this.scanOnInputChange());
    this.originMs = performance.now();
    this.onScan = onScan;
  }

  tick(fault: Fault | null): void {
    this.fault = fault;
    this.scan(this.read());
    this.io.poll();
    this.runDeferred();
  }

  serve(request: Request): void {
    const { logic } = this.controller;
    if (request.type === 'pulse' && logic instanceof PulseLogic) {
      logic.pulse(request.output, request.forMs);
    }
    this.scan(this.read(), request.type === 'command' ? request.command : undefined);
    this.runDeferred();
  }

  simStatus(): null {
    return null;
  }

  private scanOnInputChange(): void {
    const { controller, io } = this;
    const reading = this.read();
    if (!reading) return;
    const stopped = controller.stoppedBy(reading.sample);
    if (stopped) {
      // A stop does not wait for the logic, which can take milliseconds on a path it seldom runs.
      io.write(controller.memory.outputs & ~stopped, { ...controller.setpoints, values: [] });
      this.deferred = () => this.scan(reading);
    } else this.scan(reading);
    setImmediate(() => this.runDeferred());
  }

  /** Samples the inputs. Null until the driver is open. */
  private read(): Reading | null {
    if (!this.onScan) return null;
    this.runDeferred();
    const nowMs = Math.floor((performance.now() - this.originMs) * 1000) / 1000;
    const sample = withFault(this.io.read(nowMs), this.fault);
    // A stall also times links out and delays the heartbeat, so the stall is the fault to report.
    const stall = this.scanWatchdog.check(nowMs);
    return { nowMs, sample: stall ? { ...sample, fault: stall } : sample };
  }

  private scan(reading: Reading | null, command?: Command): void {
    if (!reading) return;
    const { controller, io } = this;
    const beganMs = performance.now();
    const outputs = controller.scan(reading.nowMs, reading.sample, command);
    const computeMs = performance.now() - beganMs;
    io.write(outputs, controller.setpoints);
    this.meter.compute.add(computeMs);
    this.deferred = () => this.onScan?.(reading.nowMs, command);
  }

  private runDeferred(): void {
    for (let work = this.deferred; work; work = this.deferred) {
      this.deferred = null;
      work();
    }
  }
}

/** Drives the simulator, whose virtual time follows the real clock at the chosen speed. */
export class SimulationDriver implements ScanDriver {
  readonly controller: Controller;
  readonly io: Io;
  private speed = 1;
  /** At a low speed, only a fraction of a scan falls due in each tick. */
  private scansDue = 0;

  constructor(
    private readonly runner: SimulationRunner,
    private readonly meter: ScanMeter,
  ) {
    this.controller = runner.controller;
    this.io = runner.simulator;
  }

  open(onScan: ScanListener): Promise<void> {
    this.runner.onScan = onScan;
    return this.io.open();
  }

  tick(fault: Fault | null): void {
    this.runner.outsideFault = fault;
    for (this.scansDue += this.speed; this.scansDue >= 1; this.scansDue--) {
      const beganMs = performance.now();
      this.runner.step();
      this.meter.compute.add(performance.now() - beganMs);
    }
  }

  serve(request: Request): void {
    if (request.type === 'command') this.runner.command(request.command);
    if (request.type === 'sim-action') this.runner.act(request.action);
    if (request.type === 'speed') this.speed = request.speed;
    if (request.type === 'step') {
      this.speed = 0;
      this.runner.step();
    }
  }

  simStatus(): SimStatus {
    return { ...this.runner.status(), speed: this.speed };
  }
}
