import type { SavableLogic } from '../model/logic.js';
import type { Machine } from '../model/machine.js';
import type { Program } from '../model/program.js';
import { StatechartLogic } from './statechart.js';
import { BothLogics } from './both.js';
import { LadderLogic, ladderOf, type LadderOptions } from './ladder-logic.js';

export function createChart({ chart, outputs }: Machine): StatechartLogic {
  return new StatechartLogic(chart, outputs);
}

export function createLadder(
  machine: Machine,
  program: Program,
  options?: LadderOptions,
): LadderLogic {
  return new LadderLogic(machine, program, ladderOf(machine, program), options);
}

/** The logic that `program` asks for, at power-up. */
export function createLogic(
  machine: Machine,
  program: Program,
  options?: LadderOptions,
): SavableLogic {
  if (program.logic === 'statechart') return createChart(machine);
  const ladder = createLadder(machine, program, options);
  if (program.logic === 'ladder') return ladder;
  const { outputs } = machine;
  return new BothLogics(createChart(machine), ladder, outputs, outputs.bits(program.fitted));
}
