import type { Transition } from '../model/routes.js';
import type { OutputRequest } from '../model/rulebook.js';
import type { Scan } from '../model/scan.js';
import type { Sequence, Situation, StepState } from '../model/sequence.js';
import type { Bits } from '../model/signals.js';
import { IDLE, type Step } from '../model/steps.js';
import { hasRunOut, newTimer, onDelay } from '../model/timer.js';
import { isTravelling, situationOf, type CycleRun } from './cycle-run.js';

/**
 * Follows a run through the step graph by its outputs, whatever program runs it: a step has ended
 * when the outputs are those of a later one. While the outputs stand still, the description says
 * when a step ends.
 */
export class StepFollower {
  private readonly moving: Bits;
  private readonly firstOutputs: Bits;
  /** For each step, the outputs that it and the steps still to come may switch on. */
  private readonly remainingOutputs: readonly Bits[];
  /** For each step of the cycle, whether nothing need have moved since a timed step began. */
  private readonly followsQuietTime: boolean[] = [];

  constructor(protected readonly sequence: Sequence) {
    const { outputs, description, steps, states } = sequence;
    this.moving = sequence.motion;
    this.firstOutputs = outputs.bits(description.steps[0]?.sets ?? []);
    this.remainingOutputs = steps.map(({ blocks: [outermost = -1], isHoming, place }) => {
      const from = description.blocks[outermost]?.first ?? place;
      const remaining = isHoming ? description.homing : description.steps.slice(from);
      return outputs.bits(remaining.flatMap(({ sets, pulses }) => [...sets, ...pulses]));
    });
    for (const [at, step] of description.steps.entries()) {
      const isQuiet = states.some((state) => state.at === at && !this.motionOf(state));
      const leadsHere = (before: number): boolean =>
        steps[before]?.transitions.some(({ to }) => to === at) === true;
      const isAfterTime =
        step.for !== null ||
        this.followsQuietTime.some((follows, one) => follows && leadsHere(one));
      this.followsQuietTime.push(isQuiet && isAfterTime);
    }
  }

  motionOf(state: StepState | null): Bits {
    return (state?.outputs ?? 0) & this.moving;
  }

  /** Whether the step is finished by its description, and no cylinder is still on its way unseen. */
  isDone(situation: Situation): boolean {
    const done = situation.state?.step.done ?? false;
    return situation.hasTravelled() && this.sequence.holdsIn(situation, done);
  }

  /**
   * Whether a program may have ended this run already, with no output to show it: one with shorter
   * times, or one that began to home sooner. Its next cycle can be told from this run only if the
   * first step moves something.
   */
  mayBeOver(situation: Situation): boolean {
    const { sequence } = this;
    const { state } = situation;
    if (!state || this.motionOf(state)) return false;
    const firsts = sequence.intoCycle.transitions.map((one) => sequence.stateAfter(one, null));
    if (!firsts.every((first) => this.motionOf(first))) return false;
    const { isHoming, place } = state.step;
    if (!isHoming && !(this.followsQuietTime[place] && situation.hasTravelled())) return false;
    return this.wayAhead(situation).some(({ to, endsCycle }) => to === IDLE || endsCycle);
  }

  /** Takes the transitions that the outputs show. Call once a scan, while a run goes on. */
  follow(run: CycleRun, state: StepState, needsPress: boolean, request: OutputRequest): void {
    const { sequence } = this;
    const { demand, previous, scan } = request;
    const situation = situationOf(sequence, run, scan);
    const [motion, ofStep] = [demand & this.moving, this.motionOf(state)];
    const shows = (next: StepState | null): boolean => {
      const differing = ofStep ^ this.motionOf(next);
      return differing ? ((motion ^ this.motionOf(next)) & differing) === 0 : motion === ofStep;
    };

    const wait = needsPress ? sequence.openOf(state.step.waits, situation) : undefined;
    const showsWait = wait && motion !== ofStep && shows(sequence.stateAfter(wait, state));
    if (wait && (showsWait || this.isDone(situation))) {
      this.take(run, wait, scan);
      return;
    }
    // While the outputs stand still, only a step that is done can have ended, and only that one.
    if (motion === ofStep && (needsPress || !this.isDone(situation))) return;
    const way = this.wayAhead(situation, motion === ofStep ? 1 : Infinity);
    const [first] = way;
    if (!first) return;

    const last = way.reduce<StepState | null>((from, one) => sequence.stateAfter(one, from), state);
    const beginsAnother = (motion & ~previous & this.finishedOutputs(state, first)) !== 0;
    const hasDroppedAll = motion === 0 && ofStep !== 0;
    if (shows(last)) for (const transition of way) this.take(run, transition, scan);
    else if (beginsAnother && first.to === IDLE) this.take(run, first, scan);
    else if (beginsAnother || hasDroppedAll) this.abort(run, 'program');
  }

  /** Ends a run that `mayBeOver`, and begins a cycle. */
  beginAnew(run: CycleRun, { step }: StepState, scan: Scan): void {
    const { sequence } = this;
    Object.assign(run, { at: IDLE, held: 0, travel: newTimer(), hasCounted: !step.isHoming });
    // Step mode ends with a run, unless the cycle is one that follows by `again`.
    run.isStepping &&= sequence.description.again !== false;
    const first = sequence.openOf(sequence.intoCycle.transitions, situationOf(sequence, run, scan));
    if (first) this.take(run, first, scan);
  }

  take(run: CycleRun, transition: Transition, scan: Scan): void {
    const { sequence } = this;
    const { again } = sequence.description;
    const from = sequence.stateAt(run);
    const to = sequence.stateAfter(transition, from);
    if (!to) {
      run.unconfirmed = null;
      run.isNotHomed = false;
      run.ended = transition.endsCycle ? 'cycle done' : 'homed';
      run.isStopRequested = transition.endsCycle === true && again !== false && scan.finish;
    } else if (from && this.endsHold(from, to.step)) {
      run.unconfirmed = this.hasArrived(run, from, scan) ? null : from.id;
    }
    run.hasCounted ||= transition.endsCycle === true;
    run.beginsNumericStep = to?.step.numeric !== undefined;
    run.at = to?.at ?? IDLE;
    run.held = to?.held ?? 0;
    run.iterations = sequence.iterationsAfter(transition, run.iterations);
    run.dwell = newTimer();
    this.timeTravel(run, to, scan);
  }

  abort(run: CycleRun, ended: CycleRun['ended']): void {
    Object.assign(run, { at: IDLE, held: 0, unconfirmed: null, travel: newTimer(), ended });
    run.isNotHomed = this.sequence.settleMs > 0;
  }

  /** Whether the program has left the `holdThrough` step, and the sensors have yet to show its end. */
  awaitsSensors(run: CycleRun, scan: Scan): boolean {
    const state = run.unconfirmed === null ? undefined : this.sequence.states[run.unconfirmed];
    if (state && this.hasArrived(run, state, scan)) run.unconfirmed = null;
    return run.unconfirmed !== null;
  }

  /** Call at the end of each scan. */
  runTimers(run: CycleRun, { setup, clock }: Scan): void {
    const { settles, settleMs } = this.sequence;
    const dwell = this.sequence.stepAt(run.at)?.dwell ?? null;
    onDelay(run.dwell, dwell !== null, dwell?.presetMs(setup) ?? 0, clock);
    if (run.travel.sinceMs !== null) hasRunOut(run.travel, clock);
    onDelay(run.settle, run.isNotHomed && settles && run.at === IDLE, settleMs, clock);
  }

  /** The open transitions up to the first step whose outputs differ. A program may hurry through the others. */
  protected wayAhead(from: Situation, mostSteps = Infinity): Transition[] {
    const { sequence } = this;
    const way: Transition[] = [];
    let situation = from;
    while (situation.state && way.length < mostSteps) {
      const { state, iterations } = situation;
      if (this.motionOf(state) !== this.motionOf(from.state)) break;
      const transition = sequence.openOf(state.step.transitions, situation);
      if (!transition || way.includes(transition)) break;
      way.push(transition);
      situation = {
        ...situation,
        state: sequence.stateAfter(transition, state),
        iterations: sequence.iterationsAfter(transition, iterations),
      };
    }
    return way;
  }

  /** A cylinder that the program did not wait for is still on its way, so its time runs on. */
  protected timeTravel(run: CycleRun, to: StepState | null, scan: Scan): void {
    const leftMs = to && isTravelling(run, scan) ? run.travel.presetMs : 0;
    const ownMs = to?.step.travelMs ?? 0;
    if (leftMs > 0 && ownMs === 0) return;
    run.travel = newTimer();
    onDelay(run.travel, ownMs > 0, Math.max(ownMs, leftMs), scan.clock);
  }

  protected hasArrived(run: CycleRun, { step, outputs }: StepState, scan: Scan): boolean {
    const { sequence } = this;
    const levels = sequence.outputs.levels(outputs);
    return !isTravelling(run, scan) && sequence.isMet(step, scan.inputs, levels);
  }

  /** Whether this is the last step to be held: the `holdThrough` step, or one that a choice takes past it. */
  private endsHold({ at, step }: StepState, next: Step): boolean {
    if (at === this.sequence.description.start.holdThrough) return true;
    return at === step.place && step.mustHold === true && next.mustHold !== true;
  }

  /** Outputs that no remaining step uses. Switching one on begins a new cycle, which needs a new Start. */
  private finishedOutputs({ at, step }: StepState, { to }: Transition): Bits {
    const { remainingOutputs, sequence } = this;
    const ofStep = sequence.outputs.bits(step.pulses) | (at === 0 ? this.firstOutputs : 0);
    return (remainingOutputs[0] ?? 0) & ~(remainingOutputs[to] ?? 0) & ~ofStep;
  }
}
