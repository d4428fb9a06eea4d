import { holds, type Condition } from './condition.js';
import { atHome, type Description } from './description.js';
import type { Values } from './fields.js';
import { pressedOf, type Scan } from './scan.js';
import { countable, jobWordsOf, SETTLE_TIMER, type JobWord } from './sequence-timers.js';
import type { Bits, Levels, OutputSet } from './signals.js';
import { entryTo, IDLE, stepsOf, type Transition, type Step } from './steps.js';

/** Where a sequence stands. Plain data, which is replaced and never changed. */
export interface Place {
  readonly at: number;
  /** The outputs that stay on until a step says otherwise. */
  readonly held: Bits;
  readonly iterations: readonly number[];
  /** Letting go of the start buttons would be a stop. */
  readonly mustHold: boolean;
}

/** What a description means, for the statechart and the gate alike. */
export class Sequence {
  readonly steps: readonly Step[];
  readonly buttons: readonly string[];
  readonly stops: readonly string[];
  readonly selector: string | null;
  readonly words: readonly JobWord[];
  readonly needsJob: boolean;
  readonly atHome: Condition;
  readonly intoCycle: Transition;
  /** Null with no cylinders. */
  readonly intoHoming: Transition | null;
  /**
   * How long after a stop the cylinders with no home sensor are surely home: 0 if there are none,
   * and Infinity if one has no spring to bring it there.
   */
  readonly settleMs: number;
  private readonly switched: readonly Readonly<Record<'sets' | 'resets' | 'pulses', Bits>>[];

  constructor(
    readonly description: Description,
    readonly outputs: OutputSet,
  ) {
    const { inputs, cylinders, start, steps, homing, job } = description;
    const named = (wanted: string): string[] =>
      inputs.filter(({ kind }) => kind === wanted).map(({ name }) => name);
    this.steps = stepsOf(description);
    this.buttons = start.presses[0] ?? [];
    this.stops = named('stop');
    this.selector = named('manual')[0] ?? null;
    this.words = jobWordsOf(description);
    this.needsJob = Object.values(job).some((field) => field.default === undefined);
    this.atHome = atHome(cylinders);
    this.intoCycle = entryTo(description, 0);
    this.intoHoming = homing.length > 0 ? entryTo(description, steps.length) : null;
    const unseen = cylinders.filter(({ sensors }) => sensors.home === null);
    const timesMs = unseen.map((one) => (one.valve === 'monostable' ? one.travelMs : Infinity));
    this.settleMs = countable(Math.max(0, ...timesMs), SETTLE_TIMER);
    this.switched = this.steps.map(({ sets, resets, pulses }) => ({
      sets: outputs.bits(sets),
      resets: outputs.bits(resets),
      pulses: outputs.bits(pulses),
    }));
  }

  /** Whether time alone settles every cylinder after a stop, and some need it. */
  get settles(): boolean {
    return this.settleMs > 0 && this.settleMs < Infinity;
  }

  initial(): Place {
    return { at: IDLE, held: 0, iterations: this.description.blocks.map(() => 0), mustHold: false };
  }

  stepAt(at: number): Step | null {
    return at === IDLE ? null : (this.steps[at] ?? null);
  }

  stopIn(inputs: Levels): string | null {
    return this.stops.find((stop) => inputs[stop]) ?? null;
  }

  isManual(inputs: Levels): boolean {
    return this.selector !== null && inputs[this.selector] === true;
  }

  areButtonsHeld(scan: Scan): boolean {
    return pressedOf(this.buttons, scan) === 'all';
  }

  isTrue(condition: Condition, inputs: Levels, outputs = this.outputs.levels(0)): boolean {
    return holds(condition, (name) => outputs[name] ?? inputs[name]) === true;
  }

  /** The permissives of a start, apart from stops and the cylinders. */
  isReady({ inputs, setup }: Scan): boolean {
    return (
      (!this.needsJob || setup.job !== null) && this.isTrue(this.description.start.when, inputs)
    );
  }

  /** Whether all that a step waits for, apart from time, has come. */
  isMet({ inPlace, until }: Step, inputs: Levels, outputs: Levels): boolean {
    return this.isTrue(inPlace, inputs, outputs) && this.isTrue(until, inputs, outputs);
  }

  outputsAt({ at, held }: Pick<Place, 'at' | 'held'>): Bits {
    return at === IDLE ? 0 : held | (this.switched[at]?.pulses ?? 0);
  }

  isOpen({ repeats, isAgain }: Transition, place: Place, scan: Scan): boolean {
    if (repeats !== undefined) return !this.isLastIteration(repeats, place, scan);
    if (!isAgain) return true;
    const { again, start } = this.description;
    if (scan.finish || (start.holdThrough !== null && !this.areButtonsHeld(scan))) return false;
    return this.isTrue(again, scan.inputs, this.outputs.levels(this.outputsAt(place)));
  }

  heldAfter({ to }: Transition, { held }: Place): Bits {
    const switched = to === IDLE ? undefined : this.switched[to];
    return switched ? (held & ~switched.resets) | switched.sets : 0;
  }

  after(transition: Transition, place: Place, scan: Scan): Place {
    const { to, repeats, opens } = transition;
    const iterations = place.iterations.map((iteration, block) =>
      opens.includes(block) ? 1 : iteration + Number(block === repeats),
    );
    const mustHold = this.mustHoldAfter(transition, place, scan);
    return { at: to, held: this.heldAfter(transition, place), iterations, mustHold };
  }

  aborted({ iterations }: Place): Place {
    return { at: IDLE, held: 0, iterations, mustHold: false };
  }

  timesOf(block: number, job: Values | null): number {
    const { times = 1 } = this.description.blocks[block] ?? {};
    return this.words.find(({ field }) => field === times)?.valueIn(job) ?? Number(times);
  }

  private mustHoldAfter({ to, repeats }: Transition, place: Place, scan: Scan): boolean {
    const { holdThrough } = this.description.start;
    if (holdThrough === null || to === IDLE) return false;
    if (to === 0 && repeats === undefined) return true;
    if (!place.mustHold || place.at !== holdThrough) return place.mustHold;
    const blocks = this.stepAt(holdThrough)?.blocks ?? [];
    return !blocks.every((block) => this.isLastIteration(block, place, scan));
  }

  private isLastIteration(block: number, { iterations }: Place, scan: Scan): boolean {
    if (scan.isLastIteration) return scan.isLastIteration(block);
    return (iterations[block] ?? 0) >= this.timesOf(block, scan.setup.job);
  }
}
