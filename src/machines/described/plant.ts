import { holds } from '../../model/condition.js';
import type { Cylinder, DescribedInput, Description, End } from '../../model/description.js';
import { asWritten, leastValues, withDefaults, type Values } from '../../model/fields.js';
import type { Plant, PlantSpec } from '../../model/plant.js';
import type { Sequence } from '../../model/sequence.js';
import type { AxisTarget } from '../../model/setpoints.js';
import type { Levels } from '../../model/signals.js';
import { needsJob } from '../../model/steps.js';
import type { AxisModel } from '../parts/axis-model.js';
import { Actuator, AIR_FAULTS, airSupply } from '../parts/pneumatics.js';
import { NumberPlant, numberFaultsToInject } from './number-plant.js';
import { alarmPhrase } from './phrases.js';

/** A simulated described machine's injectable faults and operator. */
export function plantOf(sequence: Sequence): PlantSpec {
  const { description, buttons } = sequence;
  const alarms = description.alarms.map(({ code }) => alarmPhrase(code));
  const setButtons = (level: boolean): { set: Levels } => ({
    set: Object.fromEntries(buttons.map((button) => [button, level])),
  });
  const [first = ''] = buttons;
  const mustHold = buttons.length > 1 || description.start.holdThrough !== null;
  return {
    fields: {},
    stock: '',
    injectableFaults: {
      ...(description.cylinders.length > 0 && AIR_FAULTS),
      ...numberFaultsToInject(description.numerics),
    },
    routineStops: ['cycle done', 'batch done', 'homed', 'program', ...alarms],
    demo: { job: demoJobOf(description), fitted: [] },
    create: () => new DescribedPlant(description),
    attend(inputs, [next = '']) {
      if (sequence.isInSetup(inputs)) return null;
      if (buttons.some((button) => inputs[button])) return setButtons(false);
      if (next === 'ready' && description.ready !== null) return { press: description.ready };
      if (!['Start', 'Start to home', 'the program'].includes(next)) return null;
      return mustHold ? setButtons(true) : { press: first };
    },
  };
}

function demoJobOf(description: Description): Values {
  const { job } = description;
  return needsJob(description) ? asWritten(job, withDefaults(job, leastValues(job))) : {};
}

class DescribedPlant implements Plant {
  readonly sensors: Record<string, boolean> = {};
  readonly injectedFaults = new Set<string>();
  readonly numbers: number[];
  readonly drives: readonly AxisModel[];
  private readonly numberPlant: NumberPlant;
  private readonly cylinders: readonly CylinderModel[];
  /** The simulated sensors, each with the time for which its condition has held. */
  private readonly followers: readonly { input: DescribedInput; heldMs: number }[];

  constructor({ cylinders, inputs, numerics }: Description) {
    this.numberPlant = new NumberPlant(numerics, this.injectedFaults);
    ({ numbers: this.numbers, drives: this.drives } = this.numberPlant);
    this.cylinders = cylinders.map((cylinder) => new CylinderModel(cylinder));
    for (const model of this.cylinders) model.sense(this.sensors);
    this.followers = inputs.flatMap((input) =>
      input.simulated === null ? [] : { input, heldMs: 0 },
    );
    this.follow(0, () => false);
  }

  advance(dtMs: number, outputs: Levels, targets: readonly AxisTarget[], panel: Levels): void {
    const air = airSupply(this.injectedFaults);
    for (const model of this.cylinders) {
      if (model.advance(dtMs, outputs, air)) model.sense(this.sensors);
    }
    const levelOf = (name: string): boolean =>
      this.sensors[name] ?? outputs[name] ?? panel[name] ?? false;
    this.follow(dtMs, levelOf);
    this.numberPlant.advance(dtMs, levelOf, targets);
  }

  load(): void {
    // A described machine has no stock.
  }

  /** Each cylinder's position, from 0 at home to 1 when out, and each axis's in mm. */
  figures(): Record<string, number> {
    const ofCylinders = this.cylinders.map(({ cylinder, position }) => [cylinder.name, position]);
    return Object.fromEntries([...ofCylinders, ...this.numberPlant.positions()]) as Record<
      string,
      number
    >;
  }

  private follow(dtMs: number, levelOf: (name: string) => boolean): void {
    const { sensors } = this;
    for (const follower of this.followers) {
      const { name, simulated, simulatedAfterMs } = follower.input;
      const isHeld = holds(simulated ?? false, levelOf) === true;
      follower.heldMs = isHeld ? follower.heldMs + dtMs : 0;
      sensors[name] = isHeld && follower.heldMs >= simulatedAfterMs;
    }
  }
}

/** The share of the stroke, at each end, in which a reed switch is on. */
const REED = 0.02;
/** The shares of the travel time that the ramp and the valve take. */
const [RAMP, VALVE] = [0.1, 0.04];

/** A simulated cylinder and its valve. The time from coil to sensor is the travel time. */
class CylinderModel {
  private readonly actuator: Actuator;
  /** Where the valve's spool sends the air. Null when it is centred. */
  private isOut: boolean | null = false;

  constructor(readonly cylinder: Cylinder) {
    const { travelMs } = cylinder;
    const speedPerS = (1000 * (1 - REED)) / (travelMs * (1 - VALVE - RAMP / 2));
    const times = { rampMs: RAMP * travelMs, valveMs: VALVE * travelMs };
    this.actuator = new Actuator({ stroke: 1, speedPerS, ...times });
  }

  get position(): number {
    return this.actuator.position;
  }

  /** Returns whether a sensor changed. */
  advance(dtMs: number, outputs: Levels, air: number): boolean {
    this.shiftSpool(outputs);
    const before = this.zone();
    this.actuator.advance(dtMs, this.isOut, air);
    return this.zone() !== before;
  }

  sense(levels: Record<string, boolean>): void {
    const { home, out } = this.cylinder.sensors;
    if (home !== null) levels[home] = this.zone() === 'home';
    if (out !== null) levels[out] = this.zone() === 'out';
  }

  private zone(): End | null {
    const { position } = this.actuator;
    return position <= REED ? 'home' : position >= 1 - REED ? 'out' : null;
  }

  private shiftSpool(outputs: Levels): void {
    const { valve, coils } = this.cylinder;
    const out = outputs[coils.out] === true;
    const home = coils.home === null ? !out : outputs[coils.home] === true;
    if (out !== home) this.isOut = out;
    else if (valve === 'centre-closed') this.isOut = null;
  }
}
