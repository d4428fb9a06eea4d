// The conditions that a scenario's `expect` and `until` steps can test.
import { z } from 'zod';
import {
  countIn,
  flag,
  mapping,
  numberIn,
  oneOf,
  optionalKeys,
  wanting,
} from '../../config/schema.js';
import { explainUnusable } from '../../config/signal-names.js';
import { withDefaults } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { round } from '../../model/numbers.js';
import { setupOf, type Program } from '../../model/program.js';
import { INTERLOCK, STALL } from '../../model/runtime-faults.js';
import { folded, spelling } from '../../model/written.js';
import { phrasesOf } from '../../scan/production.js';
import { alarmsWarnedOf, stateOf, STATES, statusOf } from '../../scan/status.js';
import { LINK_LOST } from '../actions.js';
import type { SimulationRunner } from '../simulation-runner.js';

const NONE = 'none';
const FIGURE_DECIMALS = 2;
const LARGEST_FIGURE = 1e9;

type Reading = boolean | number | string | undefined;

/** One value that a step compares. */
export interface Condition {
  readonly name: string;
  readonly expected: Reading;
  readonly read: (runner: SimulationRunner) => Reading;
}

/** These readers give the status's values without the cost of a whole status in every scan. */
const READERS: Readonly<Record<string, Condition['read']>> = {
  step: ({ controller }) => controller.memory.production.progress.step,
  state: ({ controller }) => stateOf(controller),
  mode: ({ controller }) => controller.machine.mode(controller.view.inputs),
  fault: ({ controller }) => controller.memory.latch.fault?.code ?? NONE,
  parts: ({ controller }) => controller.memory.production.progress.parts,
  lastStop: ({ controller }) => controller.memory.production.lastStop ?? NONE,
  ready: ({ controller }) => statusOf(controller).ready,
  warning: ({ controller }) => alarmsWarnedOf(statusOf(controller))[0] ?? NONE,
};

export function conditionsSchema(machine: Machine, program: Program): z.ZodType<Condition[]> {
  const alarms = machine.description?.alarms.map(({ code }) => code);
  const ofDescribed = alarms && {
    ready: flag.optional(),
    warning: oneOf([NONE, ...alarms]).optional(),
  };
  // A signal keeps its name, in any letter case.
  const unclaimed = Object.entries(ofDescribed ?? {}).filter(
    ([key]) => !spelling(key, program.fitted),
  );
  const shape = {
    ...(Object.fromEntries(unclaimed) as object),
    ...optionalKeys(program.fitted, () => flag),
    step: oneOf(Object.keys(machine.steps)).optional(),
    state: oneOf(STATES).optional(),
    mode: z.string(wanting('the name of a mode')).overwrite(folded).optional(),
    fault: oneOf([NONE, ...Object.keys(machine.faults), INTERLOCK, LINK_LOST, STALL]).optional(),
    parts: countIn(0, LARGEST_FIGURE).optional(),
    lastStop: oneOf([NONE, ...Object.keys(phrasesOf(machine))]).optional(),
    plant: mapping(
      optionalKeys(figureNames(machine, program), () => numberIn(-LARGEST_FIGURE, LARGEST_FIGURE)),
    ).optional(),
  };
  return mapping(shape, explainUnusable(machine, program.fitted))
    .transform(({ plant = {}, ...rest }): Condition[] => [
      ...Object.entries(rest).map(([name, expected]) => ({
        name,
        expected,
        read:
          (program.fitted.includes(name) ? undefined : READERS[name]) ??
          signalReader(machine, name),
      })),
      ...Object.entries(plant).map(([name, expected]) => ({
        name: `plant.${name}`,
        expected: round(expected, FIGURE_DECIMALS),
        read: figureReader(name),
      })),
    ])
    .refine(({ length }) => length > 0, 'this checks nothing. Write, say, { state: idle }.');
}

function figureNames(machine: Machine, program: Program): string[] {
  const { plant } = machine;
  const model = plant.create(withDefaults(plant.fields, null), setupOf(machine, program));
  return Object.keys(model.figures());
}

function signalReader({ outputs }: Machine, name: string): Condition['read'] {
  const bit = outputs.bit(name);
  if (bit === 0) return ({ controller }) => controller.view.inputs[name];
  return ({ controller }) => (controller.memory.outputs & bit) !== 0;
}

function figureReader(name: string): Condition['read'] {
  return ({ simulator }) => {
    const figure = simulator.plant?.figures()[name];
    return figure === undefined ? undefined : round(figure, FIGURE_DECIMALS);
  };
}
