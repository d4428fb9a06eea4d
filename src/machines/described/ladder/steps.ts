// The networks that move from step to step: one bit is on for each, and one is taken in a scan.
import { all, any, not, spelt, type Condition } from '../../../model/condition.js';
import { RUNTIME_BITS } from '../../../model/ladder-spec.js';
import type { Sequence } from '../../../model/sequence.js';
import { IDLE, type Transition, type Step } from '../../../model/steps.js';
import { TRAVEL_TIMER } from '../../../model/sequence-timers.js';
import {
  compare,
  line,
  roundWord,
  stepBit,
  timesOperand,
  type Listing,
  type Symbols,
} from './listing.js';
import type { Start } from './starting.js';

const set = (bit: string | null): string[] => (bit ? [line('S', bit, 1)] : []);
const reset = (bit: string | null): string[] => (bit ? [line('R', bit, 1)] : []);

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
    const mayGo = any(all(inPlace, inCycle, inItsTime), homing ?? false);
    listing.network('Go: a step may end', mayGo, line('=', go));

    for (const [at, step] of sequence.steps.entries()) this.writeStage(step, at, go);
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
        ...reset(start.unsure),
        ...this.enter(sequence.intoHoming),
      );
    }
  }

  private writeStop(inPlace: Condition): void {
    const { listing, sequence, start } = this;
    const { inCycle, homing, unsure, mustHold, stopped, hands, isStepped } = start;
    const { steps: stages, description } = sequence;
    const canWait = mustHold !== null && isStepped !== false;
    const waits = description.steps.map((_, at) => all(stepBit(at), this.endOf(at)));
    const isWaiting = listing.coil(
      'Waiting',
      'the step is done, and waits for a press',
      canWait && all(isStepped, inPlace, any(...waits)),
    );
    const letGo = mustHold !== null && all(mustHold, not(hands), not(isWaiting));
    listing.network(
      `A stop${mustHold ? ', or letting go too soon,' : ''} clears every step`,
      all(any(inCycle, homing ?? false), any(stopped, letGo)),
      line('R', stepBit(0), stages.length),
      ...[inCycle, homing, mustHold].flatMap(reset),
      ...set(unsure),
    );
  }

  private writeStage(step: Step, at: number, go: string): void {
    const { listing, sequence, start } = this;
    const isOver = all(stepBit(at), go, this.endOf(at));
    const name = step.isHoming
      ? `Homing ${step.name}`
      : `${step.name} (${step.actions.join(' ') || 'wait'})`;
    if (at === sequence.description.start.holdThrough) {
      const isLast = all(...step.blocks.map((block) => not(this.hasRounds(block))));
      listing.network(
        `After ${step.name} the hands may come off`,
        all(isOver, isLast),
        ...reset(start.mustHold),
      );
    }
    const timers = [step.dwell?.timer.name ?? null, step.travelMs > 0 ? TRAVEL_TIMER.name : null];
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

  /** In a cycle, the cylinders' part of this is in InPlace. */
  private endOf(at: number): Condition {
    const step = this.sequence.stepAt(at);
    if (!step) return false;
    const { dwell, travelMs, isHoming, inPlace, until } = step;
    const sensors = this.symbols.of(all(!isHoming || inPlace, until));
    return all(dwell?.timer.name ?? true, travelMs === 0 || TRAVEL_TIMER.name, sensors);
  }

  private opens({ repeats, isAgain }: Transition): Condition {
    if (repeats !== undefined) return this.hasRounds(repeats);
    const { mustHold, hands } = this.start;
    const again = this.symbols.of(this.sequence.description.again);
    return !isAgain || all(not(RUNTIME_BITS.finish), mustHold === null || hands, again);
  }

  private hasRounds(block: number): Condition {
    const { description, words } = this.sequence;
    return compare(
      roundWord(block),
      '<',
      timesOperand(description.blocks[block]?.times ?? 1, words),
    );
  }

  private enter({ to, repeats, opens }: Transition): string[] {
    const beginsCycle = to === 0 && repeats === undefined;
    return [
      ...set(to === IDLE ? null : stepBit(to)),
      ...set(beginsCycle ? this.start.mustHold : null),
      ...(repeats === undefined ? [] : [line('INCW', roundWord(repeats))]),
      ...opens.map((block) => line('MOVW', '+1', roundWord(block))),
    ];
  }

  private wayOf({ to, repeats, isAgain }: Transition): string {
    const name = this.sequence.stepAt(to)?.name ?? 'idle';
    if (repeats !== undefined) return `another round from ${name}`;
    return isAgain ? 'the next cycle' : name;
  }
}
