import type { Command, Controller } from '../../scan/controller.js';
import type { Fault } from '../../model/fault.js';
import type { Io } from '../../io/io.js';
import type { Request, SimStatus } from './messages.js';
import { performance } from 'node:perf_hooks';
import { withFault, type Sample } from '../../model/scan.js';
import { StallWatch } from '../../safety/scan-watchdog.js';
import { PulseLogic } from '../../scan/commissioning-pulse.js';
import type { ScanMeter } from './scan-meter.js';
import type { SimulationRunner } from '../../sim/simulation-runner.js';

export type ScanListener = (nowMs: number, command?: Command) => void;

/** A controller and what it is wired to: real devices in real time, or the simulator. */
export interface ScanDriver {
  readonly controller: Controller;
  readonly io: Io;
  open(onScan: ScanListener): Promise<void>;
  /** One scan period has passed. `fault` comes from the runtime, and holds until the next tick. */
  tick(fault: Fault | null): void;
  serve(request: Request): void;
  simStatus(): SimStatus | null;
}

interface Reading {
  readonly nowMs: number;
  readonly sample: Sample;
}

/** Real devices. Besides the periodic scan, a changed input or a command gets one at once. */
export class FieldDriver implements ScanDriver {
  private readonly stalls: StallWatch;
  private onScan: ScanListener | null = null;
  private fault: Fault | null = null;
  private originMs = 0;
  /** Work that waits until the outputs are on the wire. It is done before any other scan. */
  private deferred: (() => void) | null = null;

  constructor(
    readonly controller: Controller,
    readonly io: Io,
    private readonly meter: ScanMeter,
    watchdogMs: number,
  ) {
    this.stalls = new StallWatch(controller.program, watchdogMs);
  }

  async open(onScan: ScanListener): Promise<void> {
    await this.io.open(() => this.scanOnNews());
    this.originMs = performance.now();
    this.onScan = onScan;
  }

  tick(fault: Fault | null): void {
    this.fault = fault;
    this.scan(this.read());
    this.io.poll();
    this.settle();
  }

  serve(request: Request): void {
    const { logic } = this.controller;
    if (request.type === 'pulse' && logic instanceof PulseLogic) {
      logic.pulse(request.output, request.forMs);
    }
    this.scan(this.read(), request.type === 'command' ? request.command : undefined);
    this.settle();
  }

  simStatus(): null {
    return null;
  }

  private scanOnNews(): void {
    const { controller, io } = this;
    const reading = this.read();
    if (!reading) return;
    const stopped = controller.stoppedBy(reading.sample);
    if (stopped) {
      // A stop does not wait for the logic, which can take milliseconds on a path it seldom runs.
      io.write(controller.memory.outputs & ~stopped, controller.targetMm);
      this.deferred = () => this.scan(reading);
    } else this.scan(reading);
    setImmediate(() => this.settle());
  }

  /** Null until the rig is open. */
  private read(): Reading | null {
    if (!this.onScan) return null;
    this.settle();
    const nowMs = Math.floor((performance.now() - this.originMs) * 1000) / 1000;
    const sample = withFault(this.io.read(nowMs), this.fault);
    // A stall makes links time out and heartbeats late, so it is the cause to name.
    const stall = this.stalls.check(nowMs);
    return { nowMs, sample: stall ? { ...sample, fault: stall } : sample };
  }

  private scan(reading: Reading | null, command?: Command): void {
    if (!reading) return;
    const { controller, io } = this;
    const beganMs = performance.now();
    const outputs = controller.scan(reading.nowMs, reading.sample, command);
    const computeMs = performance.now() - beganMs;
    io.write(outputs, controller.targetMm);
    this.meter.compute.add(computeMs);
    this.deferred = () => this.onScan?.(reading.nowMs, command);
  }

  private settle(): void {
    for (let work = this.deferred; work; work = this.deferred) {
      this.deferred = null;
      work();
    }
  }
}

/** The simulator, with its virtual time paced by the real clock. */
export class SimulationDriver implements ScanDriver {
  readonly controller: Controller;
  readonly io: Io;
  private speed = 1;
  /** Scans that are due, which at a low speed is a fraction. */
  private owed = 0;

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
    for (this.owed += this.speed; this.owed >= 1; this.owed--) {
      const beganMs = performance.now();
      this.runner.step();
      this.meter.compute.add(performance.now() - beganMs);
    }
  }

  serve(request: Request): void {
    if (request.type === 'command') this.runner.command(request.command);
    if (request.type === 'bench') this.runner.act(request.action);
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
