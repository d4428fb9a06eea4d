import type { StateValue } from 'xstate';
import type { Controller } from '../../scan/controller.js';
import type { Logic } from '../../model/logic.js';
import type { Scan } from '../../model/scan.js';
import type { Bits } from '../../model/signals.js';
import { StatechartLogic } from '../../logic/statechart.js';
import { skippableNetworks } from '../../logic/ladder/flow.js';
import { runAddress, watchedIn, type Watched } from '../../logic/ladder/drawing/power.js';
import type { Ladder } from '../../logic/ladder/syntax.js';
import { BothLogics } from '../../logic/both.js';
import { createChart, createLadder } from '../../logic/index.js';
import { LadderLogic } from '../../logic/ladder-logic.js';

/** While nothing changes, the shadow logic is scanned only to keep its timers going. */
const SHADOW = { scansAfterChange: 4, everyMs: 20 };

/** The values carry no names, because naming those of a large program would delay the scan. */
export interface LogicValues {
  /** The active states and their parents, as paths such as `cycle.running.cut`. */
  readonly states: readonly string[];
  /** The ladder's values, in the order of `watchedAddresses`. */
  readonly values: readonly number[];
}

/** The addresses that the ladder's drawing shows, and then the networks that a scan may leave out. */
export function watchedAddresses(ladder: Ladder): string[] {
  const ofRuns = ladder.blocks.flatMap((block) =>
    [...skippableNetworks(block).keys()].map((network) => runAddress(block, network)),
  );
  return [...watchedOperands(ladder).keys(), ...ofRuns];
}

/**
 * Gives the page a live view of both logics. The one not in control is a shadow: it drives nothing.
 */
export class OnlineMonitor {
  private readonly chart: StatechartLogic;
  private readonly ladder: LadderLogic;
  private readonly shadow: Logic | undefined;
  private readonly operands: readonly (() => number)[];
  private readonly runs: readonly (() => number[])[];
  private lastSeen: { view: Scan | null; outputs: Bits } = { view: null, outputs: 0 };
  private scansDue = 0;
  private dueAtMs = 0;

  constructor(private readonly controller: Controller) {
    const { machine, program, logic } = controller;
    const inControl: Logic[] = logic instanceof BothLogics ? [logic.chart, logic.ladder] : [logic];
    this.chart = inControl.find((one) => one instanceof StatechartLogic) ?? createChart(machine);
    this.ladder =
      inControl.find((one) => one instanceof LadderLogic) ?? createLadder(machine, program);
    this.shadow = [this.chart, this.ladder].find((one) => !inControl.includes(one));
    this.operands = operandReaders(this.ladder);
    this.runs = runReaders(this.ladder);
  }

  /** Call after every scan, once the outputs have been written. */
  update(): void {
    const { view, memory } = this.controller;
    if (view !== this.lastSeen.view || memory.outputs !== this.lastSeen.outputs) {
      this.lastSeen = { view, outputs: memory.outputs };
      this.scansDue = SHADOW.scansAfterChange;
    }
    if (this.scansDue > 0) this.scansDue--;
    else if (view.clock.nowMs < this.dueAtMs) return;
    this.dueAtMs = view.clock.nowMs + SHADOW.everyMs;
    // A shadow logic that was aborted for looping too long would delay every scan.
    if (!this.shadow?.isAborted) this.shadow?.scan(view);
  }

  status(): LogicValues {
    const values = this.operands.map((read) => read()).concat(...this.runs.map((read) => read()));
    return { states: pathsIn(this.chart.value), values };
  }
}

function watchedOperands({ blocks }: Ladder): Map<string, Watched> {
  return watchedIn(blocks.flatMap(({ networks }) => networks));
}

function operandReaders({ source, plc: { data } }: LadderLogic): (() => number)[] {
  return [...watchedOperands(source).values()].map(({ operand, isBit }) =>
    isBit ? data.bitReader(operand) : data.numberReader(operand),
  );
}

/** Reads, for each network that a scan may skip, whether the last scan ran it. */
function runReaders({ source, plc: { code } }: LadderLogic): (() => number[])[] {
  return source.blocks.map((block) => {
    const starts = [...skippableNetworks(block).values()];
    return () => {
      const reached = code.reached(block);
      return starts.map((at) => (reached[at] ? 1 : 0));
    };
  });
}

function pathsIn(value: StateValue | undefined): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value ?? {}).flatMap(([key, inner]) => [
    key,
    ...pathsIn(inner).map((path) => `${key}.${path}`),
  ]);
}
