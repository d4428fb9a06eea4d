import type { Controller } from '../../scan/controller.js';
import type { Fault } from '../../model/fault.js';
import { afterLag } from '../../io/faults.js';
import type { Io } from '../../io/io.js';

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
