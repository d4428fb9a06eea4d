import { holds, type Condition } from '../../model/condition.js';
import type { Description } from '../../model/description.js';
import type { Plant, PlantSpec } from '../../model/plant.js';
import type { Levels } from '../../model/signals.js';
import { AIR_TROUBLES, airSupply } from '../parts/air.js';
import { CylinderModel } from '../parts/cylinder-model.js';
import type { Sequence } from '../../model/sequence.js';

/** How a described machine is troubled and attended on the simulator. */
export function plantOf({ description, buttons, words, needsJob }: Sequence): PlantSpec {
  const hands = (level: boolean): { set: Levels } => ({
    set: Object.fromEntries(buttons.map((button) => [button, level])),
  });
  const [first = ''] = buttons;
  const mustHold = buttons.length > 1 || description.start.holdThrough !== null;
  const least = words.map((word) => {
    const value = word.valueIn(null);
    return [word.field, word.timer ? `${value}ms` : value] as const;
  });
  return {
    fields: {},
    stock: '',
    troubles: description.cylinders.length > 0 ? AIR_TROUBLES : {},
    routineStops: ['cycle done', 'batch done', 'homed', 'program'],
    demo: { job: needsJob ? Object.fromEntries(least) : {}, fitted: [] },
    create: () => new DescribedPlant(description),
    attend(inputs, [next = '']) {
      if (buttons.some((button) => inputs[button])) return hands(false);
      if (!['Start', 'Start to home', 'the program'].includes(next)) return null;
      return mustHold ? hands(true) : { press: first };
    },
  };
}

class DescribedPlant implements Plant {
  readonly sensors: Record<string, boolean> = {};
  readonly troubles = new Set<string>();
  private readonly cylinders: readonly CylinderModel[];
  private readonly followers: readonly (readonly [string, Condition])[];

  constructor({ cylinders, inputs }: Description) {
    this.cylinders = cylinders.map((cylinder) => new CylinderModel(cylinder));
    for (const model of this.cylinders) model.sense(this.sensors);
    this.followers = inputs.flatMap(({ name, simulated }) =>
      simulated === null ? [] : [[name, simulated] as const],
    );
    this.follow({}, {});
  }

  advance(dtMs: number, outputs: Levels, _: number | null, panel: Levels): void {
    const air = airSupply(this.troubles);
    for (const model of this.cylinders) {
      if (model.advance(dtMs, outputs, air)) model.sense(this.sensors);
    }
    this.follow(outputs, panel);
  }

  load(): void {
    // It has no stock.
  }

  /** Each cylinder's place, from 0 at home to 1 when out. */
  figures(): Record<string, number> {
    return Object.fromEntries(
      this.cylinders.map(({ cylinder, position }) => [cylinder.name, position]),
    );
  }

  private follow(outputs: Levels, panel: Levels): void {
    const { sensors } = this;
    const levelOf = (name: string): boolean =>
      sensors[name] ?? outputs[name] ?? panel[name] ?? false;
    for (const [name, condition] of this.followers)
      sensors[name] = holds(condition, levelOf) === true;
  }
}
