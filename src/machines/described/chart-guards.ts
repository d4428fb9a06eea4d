import { and, not, or, stateIn } from 'xstate';
import type { ScanEvent } from '../../model/chart.js';
import { pressedOf } from '../../model/scan.js';
import { TWO_HAND_TIMER, SETTLE_TIMER, TRAVEL_TIMER } from '../../model/sequence-timers.js';
import type { Place, Sequence } from '../../model/sequence.js';
import type { Transition, Step } from '../../model/steps.js';

export interface Args {
  readonly context: Place;
  readonly event: ScanEvent;
}
export type Guard = (args: Args) => boolean;

/** What a press of the start buttons would do. At most one purpose is permitted at a time. */
export type Purpose = 'cycle' | 'home' | 'step';

// XState's own types are for guards that are known when the code is compiled.
const combined = (guard: unknown): Guard => guard as Guard;
export const both = (...guards: Guard[]): Guard => combined(and(guards as never[]));
export const either = (...guards: Guard[]): Guard => combined(or(guards as never[]));
export const unless = (guard: Guard): Guard => combined(not(guard as never));
const isIn = (id: string): Guard => combined(stateIn(`#${id}`));
const NEVER: Guard = () => false;

/** The conditions on a described machine's transitions. */
export class Guards {
  constructor(private readonly sequence: Sequence) {}

  readonly stopped: Guard = ({ event: { scan } }) =>
    scan.halt || this.sequence.stopIn(scan.inputs) !== null;
  readonly manual: Guard = ({ event }) => this.sequence.isManual(event.scan.inputs);
  readonly settled: Guard = ({ event }) => event.done[SETTLE_TIMER.name] === true;
  readonly isInTime: Guard = ({ event }) => event.done[TWO_HAND_TIMER.name] !== true;

  /** In Auto a step may end as soon as it is done; in Manual, only on a fresh press. */
  get go(): Guard {
    if (this.sequence.selector === null) return () => true;
    return either(unless(this.isStepped), this.pressed('step'));
  }

  may(purpose: Purpose): Guard {
    const { sequence } = this;
    if (purpose === 'step') return both(isIn('running'), unless(this.stopped), this.isStepped);
    const notHomed = sequence.settleMs > 0 ? isIn('unsure') : NEVER;
    const atRest = both(either(isIn('idle'), notHomed), unless(this.stopped));
    const atHome = both(either(unless(notHomed), this.settled), ({ event }) =>
      sequence.isTrue(sequence.atHome, event.scan.inputs),
    );
    if (purpose === 'home') return both(atRest, unless(atHome));
    return both(atRest, atHome, ({ event }) => sequence.isReady(event.scan));
  }

  pressed(purpose: Purpose): Guard {
    return both(isIn(`${purpose}Ready`), this.may(purpose), this.buttons('all'), this.isInTime);
  }

  buttons(wanted: ReturnType<typeof pressedOf>): Guard {
    return ({ event }) => pressedOf(this.sequence.buttons, event.scan) === wanted;
  }

  isDone(step: Step): Guard {
    const { sequence } = this;
    return ({ context, event: { scan, done } }) =>
      (step.dwell === null || done[step.dwell.timer.name] === true) &&
      (step.travelMs === 0 || done[TRAVEL_TIMER.name] === true) &&
      sequence.isMet(step, scan.inputs, sequence.outputs.levels(sequence.outputsAt(context)));
  }

  isOpen(transition: Transition): Guard {
    return ({ context, event }) => this.sequence.isOpen(transition, context, event.scan);
  }

  /** The buttons were released too soon. Step mode needs a release, so a finished step allows one. */
  letGo(step: Step): Guard {
    const isWaiting = both(this.isStepped, this.isDone(step));
    return both(({ context }) => context.mustHold, unless(this.buttons('all')), unless(isWaiting));
  }

  private get isStepped(): Guard {
    return this.sequence.selector === null ? NEVER : either(isIn('stepping'), this.manual);
  }
}
