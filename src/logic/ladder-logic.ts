import type { Fault } from '../model/fault.js';
import type { Logic, Retention, SavableLogic } from '../model/logic.js';
import { RUNTIME_BITS } from '../model/ladder-spec.js';
import type { Machine } from '../model/machine.js';
import type { Scan } from '../model/scan.js';
import { filesOf, type Program } from '../model/program.js';
import { endlessScan, stoppedScan } from '../model/runtime-faults.js';
import type { Bits } from '../model/signals.js';
import type { Timer } from '../model/timer.js';
import { Abort } from './ladder/cpu.js';
import { remembersIn } from './ladder/influence.js';
import { parseLadder } from './ladder/parse.js';
import { Plc, type PlcOptions } from './ladder/plc.js';
import { RetainedCells } from './ladder/retention.js';
import type { Ladder } from './ladder/syntax.js';
import { addressed, fedAddresses, fedBits, movingAddresses, ownedBy, without } from './ports.js';
import { withPresets } from './presets.js';

/** Parses the program's ladder. A shipped ladder takes its presets from the configuration. */
export function ladderOf(machine: Machine, program: Program): Ladder {
  const { timersMs } = program;
  const ladder = program.ladder ?? machine.ladder.exported?.();
  if (!ladder) throw new Error('This program has no ladder.');
  const parsed = parseLadder(filesOf(ladder));
  return ladder.isShipped ? withPresets(parsed, machine, timersMs) : parsed;
}

export interface LadderOptions extends PlcOptions {
  /** The proof runs only a part of the program, on data of its own. */
  readonly part?: Ladder;
  /** The program is taken to heed every stop. */
  readonly heedsEveryStop?: boolean;
  /** The runtime feeds all of its addresses, even those that the program writes. */
  readonly feedsEveryAddress?: boolean;
}

/** A program cannot heed an address of the runtime's that it keeps as its own memory. */
function stopsHeededBy(machine: Machine, ladder: Ladder, owned: readonly string[]): Logic['heeds'] {
  const { inputs } = machine;
  const remembers = remembersIn(ladder, movingAddresses(machine));
  const addresses = [...Object.values(RUNTIME_BITS), ...addressed(inputs).map(([, at]) => at)];
  const heeded = new Set(addresses.filter((at) => !owned.includes(at) && remembers(at)));
  return (address) => heeded.has(address);
}

/** An S7-200 program, wired to a machine's signals and to what the runtime tells it. */
export class LadderLogic implements SavableLogic {
  readonly plc: Plc;
  readonly timers: ReadonlyMap<string, Timer>;
  readonly retention: Retention | undefined;
  readonly heeds: Logic['heeds'];
  fault: Fault | null = null;
  private readonly coils: readonly { bit: Bits; read: () => number }[];
  private view!: Scan;

  constructor(
    machine: Machine,
    { retain, ladder }: Program,
    readonly source: Ladder,
    { part = source, feedsEveryAddress, heedsEveryStop, ...ofPlc }: LadderOptions = {},
  ) {
    const owned = feedsEveryAddress ? [] : ownedBy(source, fedAddresses(machine));
    const bound = <From, T>(
      ports: Readonly<Record<string, (from: From) => T>>,
      from: () => From,
    ): Record<string, () => T> =>
      Object.fromEntries(
        Object.entries(without(ports, owned)).map(([at, read]) => [at, () => read(from())]),
      );
    const bits = bound(fedBits(machine), () => this.view);
    const words = bound(machine.ladder.words, () => this.view.setup);
    this.plc = new Plc(part, { bits, words }, ofPlc);
    this.timers = this.plc.timers;
    const isOwnProgram = machine.description !== undefined && ladder?.isShipped === false;
    this.heeds =
      isOwnProgram && !heedsEveryStop ? stopsHeededBy(machine, source, owned) : undefined;
    this.retention = retain && new RetainedCells(this.plc.data, part, retain);
    this.coils = addressed(machine.outputs).map(([name, address]) => ({
      bit: machine.outputs.bit(name),
      read: this.plc.reader(address),
    }));
  }

  get isAborted(): boolean {
    return this.fault !== null;
  }

  scan(scan: Scan): Bits {
    this.view = scan;
    this.fault = null;
    try {
      this.plc.scan(scan.clock);
    } catch (error) {
      if (!(error instanceof Abort)) throw error;
      this.fault = (error.reason === 'loop' ? endlessScan : stoppedScan)(error.where);
      return 0;
    }
    let outputs = 0;
    for (const { bit, read } of this.coils) if (read()) outputs |= bit;
    return outputs;
  }

  save(): unknown {
    return this.plc.save();
  }

  restore(saved: unknown): void {
    this.plc.restore(saved);
  }
}
