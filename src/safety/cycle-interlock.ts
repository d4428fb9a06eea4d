import { freshPress, type Way } from './two-hand-control.js';
import type { Scan } from '../model/machine.js';
import type { Conductor, Rule } from '../model/rulebook.js';
import type { Bits } from '../model/signals.js';
import type { Text } from '../model/text.js';
import { newTimer, onDelay, type Timer } from '../model/timer.js';
import { FRESH_PRESS, HOLD, HOMING, STEPPING } from './cycle-rules.js';
import { isUnbidden, runAtRest, type DescribedRun } from './described-run.js';
import type { Place, Sequence } from '../model/sequence.js';
import { IDLE, type Transition, type Step } from '../model/steps.js';
import { BOTH_HANDS_MS } from '../model/sequence-timers.js';

const [CYCLE, HOME, STEP, NONE] = [0, 1, 2, -1];

export interface CycleRun extends DescribedRun, Omit<Place, 'at' | 'rounds'> {
  /** What a press has allowed that has not begun, and for how long. */
  granted: number;
  unused: Timer;
  dwell: Timer;
  travel: Timer;
  settle: Timer;
}

/**
 * Follows a described cycle, whatever program runs it. A step has ended when the outputs are those
 * of the next. Where they are the same in both, it has ended when the description says so.
 */
export class CycleConductor implements Conductor<CycleRun> {
  readonly rules: readonly Rule[];
  private readonly ways: readonly Way[];
  private readonly moving: Bits;
  private readonly homeCoils: Bits;
  /** For each stage, the outputs that it and later ones may switch on. */
  private readonly toCome: readonly Bits[];
  private readonly first: Bits;
  /** What a press would be for in this scan. */
  private purpose = NONE;

  constructor(private readonly sequence: Sequence) {
    const { outputs, description, buttons, selector, intoHoming } = sequence;
    this.moving = outputs.moving;
    this.homeCoils = outputs.bits(description.homing.flatMap(({ sets }) => sets));
    this.first = outputs.bits(description.steps[0]?.sets ?? []);
    this.toCome = sequence.steps.map(({ blocks: [outermost = -1], isHoming }, at) => {
      const from = description.blocks[outermost]?.first ?? at;
      const later = isHoming ? description.homing : description.steps.slice(from);
      return outputs.bits(later.flatMap(({ sets, pulses }) => [...sets, ...pulses]));
    });
    this.ways = [CYCLE, HOME, STEP].map((way) => ({
      buttons,
      permits: () => way === this.purpose,
    }));
    this.rules = [
      FRESH_PRESS,
      ...(intoHoming ? [HOMING] : []),
      ...(description.start.holdThrough === null ? [] : [HOLD]),
      ...(selector === null ? [] : [STEPPING]),
    ];
  }

  initial(): CycleRun {
    const { sequence } = this;
    const timers = {
      unused: newTimer(),
      dwell: newTimer(),
      travel: newTimer(),
      settle: newTimer(),
    };
    const isUnsure = sequence.settleMs === Infinity;
    return { ...runAtRest(), ...sequence.initial(), ...timers, isUnsure, granted: NONE };
  }

  timersOf({ firstHand, unused, dwell, travel, settle }: CycleRun): Timer[] {
    return [firstHand, unused, dwell, travel, settle];
  }

  check(run: CycleRun, demand: Bits, previous: Bits, scan: Scan, stopped: boolean): Text | null {
    const { sequence } = this;
    const stage = sequence.stepAt(run.at);
    const on = demand & this.moving;
    run.hasCounted = false;
    run.ended = null;
    run.wasTold ||= stopped && scan.halt;
    if (run.settle.sinceMs !== null && tick(run.settle, scan)) run.isUnsure = false;

    this.purpose = stopped ? NONE : this.purposeIn(run, stage, scan);
    const isPressed = freshPress(run, this.ways, BOTH_HANDS_MS, scan) >= 0;
    const isStepped = this.purpose === STEP;
    run.isStepping = isStepped && (sequence.isManual(scan.inputs) || !isPressed);

    if (!stage) this.awaitStart(run, on, scan, isPressed);
    else if (stopped) this.cutShort(run, null);
    else this.followStage(run, stage, on, previous, scan, !isStepped || isPressed);
    const now = this.runTimers(run, scan);

    run.running = now !== null;
    run.step = now ? (now.isHoming ? 'homing' : now.name) : 'idle';
    if (isUnbidden(run, !now && on !== 0)) return ruleFor(run).rule;
    if (now?.isHoming && on & ~this.homeCoils) return HOMING.rule;
    const hasMoved = now !== null && on !== (previous & this.moving);
    return hasMoved && isStepped && !isPressed ? STEPPING.rule : null;
  }

  private purposeIn(run: CycleRun, stage: Step | null, scan: Scan): number {
    const { sequence } = this;
    if (stage) {
      return !stage.isHoming && (run.isStepping || sequence.isManual(scan.inputs)) ? STEP : NONE;
    }
    if (run.isUnsure || !sequence.isTrue(sequence.atHome, scan.inputs)) return HOME;
    return sequence.isReady(scan) ? CYCLE : NONE;
  }

  private awaitStart(run: CycleRun, on: Bits, scan: Scan, isPressed: boolean): void {
    const { sequence, purpose } = this;
    const limitMs = scan.setup.timersMs.startWithin ?? 0;
    if (isPressed) run.granted = purpose;
    else if (
      run.granted !== purpose ||
      onDelay(run.unused, purpose !== NONE, limitMs, scan.clock)
    ) {
      run.granted = NONE;
    }
    const exit = run.granted === HOME ? sequence.intoHoming : sequence.intoCycle;
    if (run.granted !== NONE && exit && (on !== 0 || this.outputsAfter(exit, run) === 0)) {
      run.granted = NONE;
      run.wasTold = run.isUnsure = false;
      this.take(run, exit, scan);
    }
    onDelay(run.unused, run.granted !== NONE, limitMs, scan.clock);
  }

  private followStage(
    run: CycleRun,
    stage: Step,
    on: Bits,
    previous: Bits,
    scan: Scan,
    mayLeave: boolean,
  ): void {
    const { sequence } = this;
    const described = sequence.outputsAt(run);
    const hasDwelt =
      !stage.dwell || (stage.dwell.timer.isLate ? run.dwell.done : tick(run.dwell, scan));
    const hasTravelled = stage.travelMs === 0 || tick(run.travel, scan);
    const isDone = (): boolean =>
      hasDwelt &&
      hasTravelled &&
      sequence.isMet(stage, scan.inputs, sequence.outputs.levels(described));

    if (run.mustHold && !sequence.areHandsOn(scan) && !(this.purpose === STEP && isDone())) {
      this.cutShort(run, 'hands off');
      return;
    }
    const now = described & this.moving;
    // While the outputs stand still, only a step that is done can have ended.
    if (on === now && !(mayLeave && isDone())) return;
    const exit = stage.transitions.find((one) => sequence.isOpen(one, run, scan));
    if (!exit) return;
    const next = this.outputsAfter(exit, run);
    const isShown = now === next ? on === now : ((on ^ next) & (now ^ next)) === 0;
    const goesOn = (on & ~previous & this.spent(run.at, exit)) !== 0;
    if (isShown || (goesOn && exit.to === IDLE)) this.leave(run, stage, exit, scan);
    else if (goesOn || (on === 0 && now !== 0)) this.cutShort(run, 'program');
  }

  /** The outputs that this cycle has done with. To switch one on is to begin another. */
  private spent(at: number, { to }: Transition): Bits {
    const { toCome, sequence } = this;
    const ofStep = sequence.outputsAt({ at, held: 0 }) | (at === 0 ? this.first : 0);
    return (toCome[0] ?? 0) & ~(toCome[to] ?? 0) & ~ofStep;
  }

  private leave(run: CycleRun, { isHoming }: Step, exit: Transition, scan: Scan): void {
    run.hasCounted = !isHoming && (exit.to === IDLE || exit.isAgain === true);
    if (exit.to === IDLE) {
      run.ended = isHoming ? 'homed' : 'cycle done';
      run.wasTold = !isHoming && this.sequence.description.again !== false && scan.finish;
    }
    this.take(run, exit, scan);
  }

  private take(run: CycleRun, exit: Transition, scan: Scan): void {
    Object.assign(run, this.sequence.after(exit, run, scan));
    run.dwell = newTimer();
    run.travel = newTimer();
  }

  private cutShort(run: CycleRun, ended: CycleRun['ended']): void {
    Object.assign(run, this.sequence.cutShort(run));
    run.ended = ended;
    run.isUnsure = this.sequence.settleMs > 0;
  }

  private runTimers(run: CycleRun, { setup, clock }: Scan): Step | null {
    const { sequence } = this;
    const stage = sequence.stepAt(run.at);
    const { dwell = null, travelMs = 0 } = stage ?? {};
    onDelay(run.dwell, dwell !== null, dwell?.presetMs(setup) ?? 0, clock);
    onDelay(run.travel, travelMs > 0, travelMs, clock);
    onDelay(run.settle, run.isUnsure && sequence.settles, sequence.settleMs, clock);
    return stage;
  }

  private outputsAfter(exit: Transition, run: CycleRun): Bits {
    const { sequence } = this;
    return sequence.outputsAt({ at: exit.to, held: sequence.heldAfter(exit, run) }) & this.moving;
  }
}

function tick(timer: Timer, { clock }: Scan): boolean {
  return onDelay(timer, true, timer.presetMs, clock);
}

function ruleFor({ ended }: CycleRun): Rule {
  return ended === 'hands off' ? HOLD : FRESH_PRESS;
}
