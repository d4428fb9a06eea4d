// The networks for the transitions. Each step has a bit, and a scan takes at most one transition.
import { all, any, not, signalsIn, spelt, type Condition } from '../../../model/condition.js';
import type { Transition } from '../../../model/routes.js';
import { TRAVEL_TIMER } from '../../../model/sequence-timers.js';
import type { Sequence } from '../../../model/sequence.js';
import { IDLE, type Step } from '../../../model/steps.js';
import { choiceTerm, TERMS } from '../../../model/terms.js';
import {
  line,
  iterationWord,
  reset,
  resetSteps,
  set,
  stepBit,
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
    const { steps, intoCycle, intoHoming } = sequence;
    const { inCycle, homing, notHomed, stopped, isStepped, press } = start;
    const inPlace = listing.coil(
      'InPlace',
      'every cylinder is where it was sent',
      all(inCycle, not(stopped), this.symbols.of(steps[0]?.inPlace ?? true)),
    );
    this.writeStop(inPlace);
    const go = listing.bit('Go', 'a step may end in this scan');
    const inItsTime = any(not(isStepped), press.step);
    const mayGo = any(all(inPlace, inCycle, inItsTime), homing);
    listing.network('Go: a step may end', mayGo, line('=', go));
    const mayWait = listing.coil(
      'MayWait',
      'a step that is done must wait for a press',
      steps.some(({ waits }) => waits.length > 0) && all(inPlace, not(inItsTime)),
    );

    this.writeChoices();
    for (const [at, step] of steps.entries()) {
      for (const transition of step.transitions) this.writeTransition(step, at, transition, go);
      for (const wait of step.waits) this.writeTransition(step, at, wait, mayWait);
    }
    for (const first of intoCycle.transitions) {
      const title = `Start a cycle${first.when === true ? '' : `, with ${this.wayOf(first)}`}`;
      const isTaken = all(press.cycle, this.symbols.of(first.when));
      listing.network(title, isTaken, ...set(inCycle), ...this.enter(first));
    }
    for (const first of intoHoming?.transitions ?? []) {
      const latches = [...set(homing), ...reset(notHomed)];
      listing.network('Start homing', press.home, ...latches, ...this.enter(first));
    }
  }

  /** Each `if` gets a bit, which is worked out only in the steps that lead to it. */
  private writeChoices(): void {
    const { listing, symbols, sequence, start } = this;
    for (const [choice, condition] of sequence.description.choices.entries()) {
      const term = choiceTerm(choice);
      const decide = (transitions: readonly Transition[]): boolean =>
        transitions.some(({ when }) => signalsIn(when).includes(term));
      const isDue = any(
        decide(sequence.intoCycle.transitions) && start.press.cycle,
        ...sequence.steps.map(
          ({ transitions }, at) => decide(transitions) && stepBit(sequence, at),
        ),
      );
      const isChosen = all(isDue, symbols.of(condition));
      symbols.define(term, listing.coil(`If${choice + 1}`, `if ${spelt(condition)}`, isChosen));
    }
  }

  private writeStop(inPlace: Condition): void {
    const { listing, symbols, sequence, start } = this;
    const { inCycle, homing, notHomed, ready, stopped, allPressed, isStepped } = start;
    const held = [...sequence.steps.entries()].filter(([, step]) => step.mustHold !== false);
    const inSome = (conditionOf: (step: Step) => Condition): Condition =>
      any(...held.map(([at, step]) => all(stepBit(sequence, at), conditionOf(step))));
    const mustHold = listing.coil(
      'MustHold',
      'letting go is a stop',
      inSome((step) => symbols.of(step.mustHold)),
    );
    const isWaiting = listing.coil(
      'Waiting',
      'the step is done, and waits for a press',
      all(
        isStepped,
        inPlace,
        inSome((step) => this.doneOf(step)),
      ),
    );
    listing.network(
      `A stop${mustHold ? ', or letting go too soon,' : ''} clears every step`,
      all(any(inCycle, homing), any(stopped, all(mustHold, not(allPressed), not(isWaiting)))),
      ...resetSteps(sequence),
      ...[inCycle, homing, ready].flatMap(reset),
      ...set(notHomed),
    );
  }

  /** A transition resets the bit that enables it, so that no other follows in the same scan. */
  private writeTransition(step: Step, at: number, transition: Transition, enable: Condition): void {
    const { listing, symbols, sequence, start } = this;
    const { dwell, travelMs, isHoming } = step;
    const bit = stepBit(sequence, at);
    const timers = [dwell?.timer.name ?? false, travelMs > 0 && TRAVEL_TIMER.name] as const;
    const latch = transition.to === IDLE && (isHoming ? start.homing : start.inCycle);
    listing.network(
      `${titleOf(step, at)}; then ${this.wayOf(transition)}`,
      all(bit, enable, this.doneOf(step), symbols.of(transition.when)),
      ...[bit, typeof enable === 'string' && enable, ...timers, latch].flatMap(reset),
      ...this.enter(transition),
    );
  }

  /** In a cycle, the InPlace bit holds the conditions on the cylinders, so they are left out here. */
  private doneOf({ done, dwell, isHoming, inPlace }: Step): Condition {
    return this.symbols.of(done, {
      [TERMS.inPlace]: !isHoming || this.symbols.of(inPlace),
      [TERMS.dwell]: dwell?.timer.name ?? true,
      [TERMS.travel]: TRAVEL_TIMER.name,
    });
  }

  private enter({ to, repeats, opens }: Transition): string[] {
    return [
      ...set(to !== IDLE && stepBit(this.sequence, to)),
      ...(repeats === undefined ? [] : [line('INCW', iterationWord(repeats))]),
      ...opens.map((block) => line('MOVW', '+1', iterationWord(block))),
    ];
  }

  private wayOf({ to, repeats, endsCycle }: Transition): string {
    const step = this.sequence.stepAt(to);
    if (!step) return 'idle';
    if (step.place !== to) return 'wait for a press';
    if (repeats !== undefined) return `another round from ${step.name}`;
    return endsCycle ? 'the next cycle' : step.name;
  }
}

function titleOf({ name, actions, until, isHoming, place }: Step, at: number): string {
  if (isHoming) return `Homing ${name}`;
  if (place !== at) return `${name} is done`;
  return `${name} (${actions.join(' ') || 'wait'})${until === true ? '' : `, until ${spelt(until)}`}`;
}
