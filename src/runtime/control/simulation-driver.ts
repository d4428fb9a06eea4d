import type { Controller } from '../../scan/controller.js';
import type { Fault } from '../../model/fault.js';
import type { Io } from '../../io/io.js';
import type { SimulationRunner } from '../../sim/simulation-runner.js';
import type { Request, SimStatus } from './messages.js';
import type { ScanDriver, ScanListener } from './scan-driver.js';
import type { ScanMeter } from './scan-meter.js';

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
