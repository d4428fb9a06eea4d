import type { StateValue } from 'xstate';
import type { Controller } from '../../scan/controller.js';
import type { Logic } from '../../model/logic.js';
import type { Scan } from '../../model/machine.js';
import type { Bits } from '../../model/signals.js';
import { StatechartLogic } from '../../logic/statechart.js';
import { uncertainNetworks } from '../../logic/ladder/flow.js';
import { runAddress, watchedIn, type Watched } from '../../logic/ladder/drawing/power.js';
import type { Ladder } from '../../logic/ladder/syntax.js';
import { BothLogics } from '../../logic/both.js';
import { createChart, createLadder } from '../../logic/index.js';
import { LadderLogic } from '../../logic/ladder-logic.js';

/** While nothing changes, the follower only has to keep its timers going. */
const FOLLOW = { scansAfterChange: 4, everyMs: 20 };

/** Bare numbers, as naming a large program's values would hold up the scan. */
export interface LogicValues {
  /** The active states and their parents, as paths such as `cycle.running.cut`. */
  readonly states: readonly string[];
  /** In the order of `watchedAddresses`. */
  readonly values: readonly number[];
}

/** The addresses that the ladder's drawing shows, and then the networks that a scan may leave out. */
export function watchedAddresses(ladder: Ladder): string[] {
  const ofRuns = ladder.blocks.flatMap((block) =>
    [...uncertainNetworks(block).keys()].map((network) => runAddress(block, network)),
  );
  return [...watchedOperands(ladder).keys(), ...ofRuns];
}

/** For the operator page. The logic that is not in control runs alongside, and drives nothing. */
export class LogicWatch {
  private readonly chart: StatechartLogic;
  private readonly ladder: LadderLogic;
  private readonly follower: Logic | undefined;
  private readonly operands: readonly (() => number)[];
  private readonly runs: readonly (() => number[])[];
  private followed: { view: Scan | null; outputs: Bits } = { view: null, outputs: 0 };
  private scansOwed = 0;
  private dueAtMs = 0;

  constructor(private readonly controller: Controller) {
    const { machine, program, logic } = controller;
    const inControl: Logic[] = logic instanceof BothLogics ? [logic.chart, logic.ladder] : [logic];
    this.chart = inControl.find((one) => one instanceof StatechartLogic) ?? createChart(machine);
    this.ladder =
      inControl.find((one) => one instanceof LadderLogic) ?? createLadder(machine, program);
    this.follower = [this.chart, this.ladder].find((one) => !inControl.includes(one));
    this.operands = operandReaders(this.ladder);
    this.runs = runReaders(this.ladder);
  }

  /** Call after every scan, once the outputs have been written. */
  follow(): void {
    const { view, memory } = this.controller;
    if (view !== this.followed.view || memory.outputs !== this.followed.outputs) {
      this.followed = { view, outputs: memory.outputs };
      this.scansOwed = FOLLOW.scansAfterChange;
    }
    if (this.scansOwed > 0) this.scansOwed--;
    else if (view.clock.nowMs < this.dueAtMs) return;
    this.dueAtMs = view.clock.nowMs + FOLLOW.everyMs;
    // One that has looped for too long would hold up every scan.
    if (!this.follower?.isAborted) this.follower?.scan(view);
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

/** For each network of a block that a scan may leave out, whether the last one ran it. */
function runReaders({ source, plc: { code } }: LadderLogic): (() => number[])[] {
  return source.blocks.map((block) => {
    const starts = [...uncertainNetworks(block).values()];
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
