// The networks for the transitions. Each step has a bit, and a scan takes at most one transition.
import { all, any, not, spelt, type Condition } from '../../../model/condition.js';
import { RUNTIME_BITS } from '../../../model/ladder-spec.js';
import { TRAVEL_TIMER } from '../../../model/sequence-timers.js';
import type { Sequence } from '../../../model/sequence.js';
import { IDLE, type Transition, type Step } from '../../../model/steps.js';
import {
  compare,
  line,
  iterationWord,
  reset,
  set,
  stepBit,
  timesOperand,
  type Listing,
  type Symbols,
} from './listing.js';
import type { Start } from './starting.js';

export class Steps {
  constructor(
    private readonly listing: Listing,
    private readonly symbols: Symbols,
    private readonly sequence: Sequence,
    private readonly start: Start,
  ) {}

  write(): void {
    const { listing, sequence, start } = this;
    const { inCycle, homing, stopped, isStepped, press } = start;
    const inPlace = listing.coil(
      'InPlace',
      'every cylinder is where it was sent',
      all(inCycle, not(stopped), this.symbols.of(sequence.steps[0]?.inPlace ?? true)),
    );
    this.writeStop(inPlace);
    const go = listing.bit('Go', 'a step may end in this scan');
    const inItsTime = any(not(isStepped), press.step);
    const mayGo = any(all(inPlace, inCycle, inItsTime), homing);
    listing.network('Go: a step may end', mayGo, line('=', go));

    for (const [at, step] of sequence.steps.entries()) this.writeStep(step, at, go);
    listing.network(
      'Start a cycle',
      press.cycle,
      ...set(inCycle),
      ...this.enter(sequence.intoCycle),
    );
    if (sequence.intoHoming) {
      listing.network(
        'Start homing',
        press.home,
        ...set(homing),
        ...reset(start.notHomed),
        ...this.enter(sequence.intoHoming),
      );
    }
  }

  private writeStop(inPlace: Condition): void {
    const { listing, sequence, start } = this;
    const { inCycle, homing, notHomed, mustHold, stopped, allPressed, isStepped } = start;
    const { steps, description } = sequence;
    const canWait = mustHold !== false && isStepped !== false;
    const waits = description.steps.map((_, at) => all(stepBit(at), this.endOf(at)));
    const isWaiting = listing.coil(
      'Waiting',
      'the step is done, and waits for a press',
      canWait && all(isStepped, inPlace, any(...waits)),
    );
    const letGo = mustHold !== false && all(mustHold, not(allPressed), not(isWaiting));
    listing.network(
      `A stop${mustHold ? ', or letting go too soon,' : ''} clears every step`,
      all(any(inCycle, homing), any(stopped, letGo)),
      line('R', stepBit(0), steps.length),
      ...[inCycle, homing, mustHold].flatMap(reset),
      ...set(notHomed),
    );
  }

  private writeStep(step: Step, at: number, go: string): void {
    const { listing, sequence, start } = this;
    const isOver = all(stepBit(at), go, this.endOf(at));
    const name = step.isHoming
      ? `Homing ${step.name}`
      : `${step.name} (${step.actions.join(' ') || 'wait'})`;
    if (at === sequence.description.start.holdThrough) {
      const isLast = all(...step.blocks.map((block) => not(this.hasIterationsLeft(block))));
      listing.network(
        `After ${step.name} the hands may come off`,
        all(isOver, isLast),
        ...reset(start.mustHold),
      );
    }
    const { dwell, travelMs } = step;
    const timers = [dwell?.timer.name ?? false, travelMs > 0 && TRAVEL_TIMER.name] as const;
    const until = step.until === true ? '' : `, until ${spelt(step.until)}`;
    for (const transition of step.transitions) {
      const latches = step.isHoming ? [start.homing] : [start.inCycle, start.mustHold];
      const ends = transition.to === IDLE ? latches : [];
      listing.network(
        `${name}${until}; then ${this.wayOf(transition)}`,
        all(isOver, this.opens(transition)),
        ...[stepBit(at), go, ...timers, ...ends].flatMap(reset),
        ...this.enter(transition),
      );
    }
  }

  /** What ends a step. In a cycle, the InPlace bit holds the conditions on the cylinders. */
  private endOf(at: number): Condition {
    const step = this.sequence.stepAt(at);
    if (!step) return false;
    const { dwell, travelMs, isHoming, inPlace, until } = step;
    const sensors = this.symbols.of(all(!isHoming || inPlace, until));
    return all(dwell?.timer.name ?? true, travelMs === 0 || TRAVEL_TIMER.name, sensors);
  }

  private opens({ repeats, isAgain }: Transition): Condition {
    if (repeats !== undefined) return this.hasIterationsLeft(repeats);
    const { mustHold, allPressed } = this.start;
    const again = this.symbols.of(this.sequence.description.again);
    return !isAgain || all(not(RUNTIME_BITS.finish), !mustHold || allPressed, again);
  }

  private hasIterationsLeft(block: number): Condition {
    const { description, words } = this.sequence;
    const times = timesOperand(description.blocks[block]?.times ?? 1, words);
    return compare(iterationWord(block), '<', times);
  }

  private enter({ to, repeats, opens }: Transition): string[] {
    const beginsCycle = to === 0 && repeats === undefined;
    return [
      ...set(to !== IDLE && stepBit(to)),
      ...set(beginsCycle && this.start.mustHold),
      ...(repeats === undefined ? [] : [line('INCW', iterationWord(repeats))]),
      ...opens.map((block) => line('MOVW', '+1', iterationWord(block))),
    ];
  }

  private wayOf({ to, repeats, isAgain }: Transition): string {
    const name = this.sequence.stepAt(to)?.name ?? 'idle';
    if (repeats !== undefined) return `another round from ${name}`;
    return isAgain ? 'the next cycle' : name;
  }
}
