import type { OutputRequest, Rule, RunInterlock, RunPosition } from '../model/rulebook.js';
import type { Scan } from '../model/scan.js';
import { TWO_HAND_MS } from '../model/sequence-timers.js';
import type { Place, Sequence } from '../model/sequence.js';
import type { Bits } from '../model/signals.js';
import { IDLE, type Step, type Transition } from '../model/steps.js';
import { text } from '../model/text.js';
import { hasRunOut, newTimer, onDelay, type Timer } from '../model/timer.js';
import { isUncommanded, runAtRest, type DescribedRun } from './described-run.js';
import { hasPermitExpired, noPermit, withdrawPermit, type StartPermit } from './start-permit.js';
import { isSteppingAfter } from './step-mode.js';
import { freshPress, NO_WAY } from './two-hand-control.js';

const AS_EXPORTED = 'The program that "cutpress ladder export" writes shows how.';

const FRESH_PRESS_RULE: Rule = {
  rule: text(
    'a cycle starts only on a fresh press, at home and with its conditions, and ends as described',
    'un ciclo solo empieza con una pulsación nueva, en reposo y con sus condiciones, y termina como se describe',
  ),
  remedy: `Start only from a Ready bit that is on while the buttons are released and every condition holds. If the program has steps that the description lacks, add them to its cycle. ${AS_EXPORTED}`,
};

const HOMING_RULE: Rule = {
  rule: text(
    'away from home, a press only brings cylinders home',
    'fuera del reposo, una pulsación solo lleva los cilindros al reposo',
  ),
  remedy: `Put every home sensor in series in the rung that starts a cycle. ${AS_EXPORTED}`,
};

const HOLD_TO_RUN_RULE: Rule = {
  rule: text(
    'letting go too soon stops the cycle',
    'soltar los pulsadores antes de tiempo detiene el ciclo',
  ),
  remedy: `Clear the steps when a button is released before the holdThrough step has ended. ${AS_EXPORTED}`,
};

const STEP_RULE: Rule = {
  rule: text(
    'in Manual, and on leaving it, each step needs a fresh press',
    'en Manual, y al salir de él, cada paso necesita una pulsación nueva',
  ),
  remedy: `From when the selector comes on until the first press after it goes off, end a step only in the scan of a fresh press. ${AS_EXPORTED}`,
};

/** The ways to start: what a press of the start buttons is for. At most one is open in a scan. */
const [CYCLE, HOME, STEP] = [0, 1, 2];

export interface CycleRun extends DescribedRun, StartPermit, Omit<Place, 'at' | 'iterations'> {
  /** Times the step's `for`. */
  dwell: Timer;
  /** Times the step's moves to ends that have no sensor. */
  travel: Timer;
  /** Times how long springs have had to bring cylinders with no home sensor home. */
  readonly settle: Timer;
}

/**
 * The run interlock of a described cycle. It follows the steps by the outputs, whatever program runs
 * them: a step has ended when the outputs are those of the next. Where two steps have the same
 * outputs, the first has ended when its description says so.
 */
export class CycleInterlock implements RunInterlock<CycleRun> {
  private readonly moving: Bits;
  private readonly homingOutputs: Bits;
  private readonly firstOutputs: Bits;
  /** For each step, the outputs that it and the steps still to come may switch on. */
  private readonly remainingOutputs: readonly Bits[];

  constructor(private readonly sequence: Sequence) {
    const { outputs, description } = sequence;
    this.moving = outputs.moving;
    this.homingOutputs = outputs.bits(description.homing.flatMap(({ sets }) => sets));
    this.firstOutputs = outputs.bits(description.steps[0]?.sets ?? []);
    this.remainingOutputs = sequence.steps.map(({ blocks: [outermost = -1], isHoming }, at) => {
      const from = description.blocks[outermost]?.first ?? at;
      const remaining = isHoming ? description.homing : description.steps.slice(from);
      return outputs.bits(remaining.flatMap(({ sets, pulses }) => [...sets, ...pulses]));
    });
  }

  rulesFor(): Rule[] {
    const { intoHoming, description, selector } = this.sequence;
    return [
      FRESH_PRESS_RULE,
      ...(intoHoming ? [HOMING_RULE] : []),
      ...(description.start.holdThrough === null ? [] : [HOLD_TO_RUN_RULE]),
      ...(selector === null ? [] : [STEP_RULE]),
    ];
  }

  initial(): CycleRun {
    const { sequence } = this;
    const timers = { dwell: newTimer(), travel: newTimer(), settle: newTimer() };
    const isNotHomed = sequence.settleMs === Infinity;
    return { ...runAtRest(), ...sequence.initial(), ...noPermit(), ...timers, isNotHomed };
  }

  positionOf(run: CycleRun): RunPosition {
    return run;
  }

  check(run: CycleRun, request: OutputRequest): Rule | null {
    const { demand, previous, scan, isStopped } = request;
    const { buttons, selector } = this.sequence;
    const before = this.sequence.stepAt(run.at);
    const motion = demand & this.moving;
    run.hasCounted = false;
    run.ended = null;
    run.isStopRequested ||= scan.halt;
    if (run.settle.sinceMs !== null && hasRunOut(run.settle, scan.clock)) run.isNotHomed = false;

    // 1. Follow the buttons.
    const open = isStopped ? NO_WAY : this.openWay(run, before, scan);
    const ways = [CYCLE, HOME, STEP].map((way) => ({ buttons, permits: () => way === open }));
    const isPressed = freshPress(run, ways, TWO_HAND_MS, scan) !== NO_WAY;
    const isStepped = open === STEP;
    const needsPress = isStepped && !isPressed;
    run.isStepping = isStepped && isSteppingAfter(true, isPressed, selector ?? '', scan.inputs);

    // 2. Follow the outputs to the next step.
    if (!before) this.followStart(run, open, isPressed, request);
    else if (isStopped) this.abort(run, null);
    else this.followStep(run, before, isStepped, needsPress, request);
    const step = this.sequence.stepAt(run.at);
    this.runTimers(run, step, scan);
    run.running = step !== null;
    run.step = step ? (step.isHoming ? 'homing' : step.name) : 'idle';

    // 3. Check the outputs against that step.
    if (isUncommanded(run, !step && motion !== 0)) return ruleAgainstMotionAtRest(run);
    if (step?.isHoming && motion & ~this.homingOutputs) return HOMING_RULE;
    return step && needsPress && motion !== (previous & this.moving) ? STEP_RULE : null;
  }

  private openWay(run: CycleRun, step: Step | null, scan: Scan): number {
    const { sequence } = this;
    if (step) {
      const isStepped = !step.isHoming && (run.isStepping || sequence.isManual(scan.inputs));
      return isStepped ? STEP : NO_WAY;
    }
    if (run.isNotHomed || !sequence.isTrue(sequence.atHome, scan.inputs)) return HOME;
    return sequence.isReady(scan) ? CYCLE : NO_WAY;
  }

  /** A run begins when motion follows a permit, or with the permit if its first step moves nothing. */
  private followStart(
    run: CycleRun,
    open: number,
    isPressed: boolean,
    request: OutputRequest,
  ): void {
    const { demand, scan } = request;
    if (isPressed) run.permit = open;
    if (run.permit === NO_WAY) return;
    const hasExpired = run.permit !== open || hasPermitExpired(run, scan);
    if (hasExpired && !isPressed) {
      withdrawPermit(run);
      return;
    }
    const transition = open === HOME ? this.sequence.intoHoming : this.sequence.intoCycle;
    if (transition && (demand & this.moving || !this.motionAfter(transition, run))) {
      withdrawPermit(run);
      run.isStopRequested = run.isNotHomed = false;
      this.take(run, transition, scan);
    }
  }

  private followStep(
    run: CycleRun,
    step: Step,
    isStepped: boolean,
    needsPress: boolean,
    { demand, previous, scan }: OutputRequest,
  ): void {
    const { sequence } = this;
    const described = sequence.outputsAt(run);
    const hasDwelt =
      !step.dwell || (step.dwell.timer.isLate ? run.dwell.done : hasRunOut(run.dwell, scan.clock));
    const hasTravelled = step.travelMs === 0 || hasRunOut(run.travel, scan.clock);
    const isDone = (): boolean =>
      hasDwelt &&
      hasTravelled &&
      sequence.isMet(step, scan.inputs, sequence.outputs.levels(described));

    // In step mode the hands must come off between presses, which they may once the step is done.
    if (run.mustHold && !sequence.areButtonsHeld(scan) && !(isStepped && isDone())) {
      this.abort(run, 'hands off');
      return;
    }
    const [motion, ofStep] = [demand & this.moving, described & this.moving];
    // While the outputs stand still, only a step that is done can have ended.
    if (motion === ofStep && (needsPress || !isDone())) return;
    const transition = step.transitions.find((one) => sequence.isOpen(one, run, scan));
    if (!transition) return;

    const ofNext = this.motionAfter(transition, run);
    const differing = ofStep ^ ofNext;
    const showsNext = differing ? ((motion ^ ofNext) & differing) === 0 : motion === ofStep;
    const beginsAnother = (motion & ~previous & this.finishedOutputs(run.at, transition)) !== 0;
    const hasDroppedAll = motion === 0 && ofStep !== 0;
    if (showsNext || (beginsAnother && transition.to === IDLE))
      this.leave(run, step, transition, scan);
    else if (beginsAnother || hasDroppedAll) this.abort(run, 'program');
  }

  /** Outputs that no remaining step uses. Switching one on begins a new cycle, which needs a new Start. */
  private finishedOutputs(at: number, { to }: Transition): Bits {
    const { remainingOutputs, sequence } = this;
    const ofStep = sequence.outputsAt({ at, held: 0 }) | (at === 0 ? this.firstOutputs : 0);
    return (remainingOutputs[0] ?? 0) & ~(remainingOutputs[to] ?? 0) & ~ofStep;
  }

  private leave(run: CycleRun, { isHoming }: Step, transition: Transition, scan: Scan): void {
    run.hasCounted = !isHoming && (transition.to === IDLE || transition.isAgain === true);
    if (transition.to === IDLE) {
      run.ended = isHoming ? 'homed' : 'cycle done';
      run.isStopRequested = !isHoming && this.sequence.description.again !== false && scan.finish;
    }
    this.take(run, transition, scan);
  }

  private take(run: CycleRun, transition: Transition, scan: Scan): void {
    Object.assign(run, this.sequence.after(transition, run, scan));
    run.dwell = newTimer();
    run.travel = newTimer();
  }

  private abort(run: CycleRun, ended: CycleRun['ended']): void {
    Object.assign(run, this.sequence.aborted(run));
    run.ended = ended;
    run.isNotHomed = this.sequence.settleMs > 0;
  }

  private runTimers(run: CycleRun, step: Step | null, { setup, clock }: Scan): void {
    const { settles, settleMs } = this.sequence;
    const { dwell = null, travelMs = 0 } = step ?? {};
    onDelay(run.dwell, dwell !== null, dwell?.presetMs(setup) ?? 0, clock);
    onDelay(run.travel, travelMs > 0, travelMs, clock);
    onDelay(run.settle, run.isNotHomed && settles, settleMs, clock);
  }

  private motionAfter(transition: Transition, run: CycleRun): Bits {
    const held = this.sequence.heldAfter(transition, run);
    return this.sequence.outputsAt({ at: transition.to, held }) & this.moving;
  }
}

function ruleAgainstMotionAtRest({ ended }: CycleRun): Rule {
  return ended === 'hands off' ? HOLD_TO_RUN_RULE : FRESH_PRESS_RULE;
}
