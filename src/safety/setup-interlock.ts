// While the setup key is on, the logic is not scanned. The gate itself jogs the selected move, so
// jogging is the same under any program.
import { all, type Condition } from '../model/condition.js';
import { conditionalOutputs } from '../model/conditional-outputs.js';
import { arrival, type Move } from '../model/description.js';
import { switchedBy, type JogMove } from '../model/jog-moves.js';
import type {
  Interlock,
  OutputRequest,
  Override,
  Rule,
  RunInterlock,
  RunPosition,
} from '../model/rulebook.js';
import { pressedOf, type Scan } from '../model/scan.js';
import type { Sequence } from '../model/sequence.js';
import type { Bits } from '../model/signals.js';
import { permissivesOf } from '../model/steps.js';
import { newTimer, onDelay, resetTimer } from '../model/timer.js';
import {
  followReady,
  isFreshlyPressed,
  runAtRest,
  type DescribedRun,
  type SetupMemory,
} from './described-run.js';
import { GLITCH_MS } from './input-filter.js';
import { forgetButtons } from './two-hand-control.js';

/** The step while a jog runs. No step of a cycle has a space in its name. */
export const JOG_STEP = 'setup jog';

/** What `verify` proves of setting up. The gate jogs by itself, so no program can break these. */
export const JOG_RULES = {
  selection:
    'in setup only the selected move is made, and a stop, a turn of the key or a new selection ends it',
  press: 'a jog begins only on a fresh press that comes after its selection',
  hold: 'letting go stops a jog',
  arrival: 'what a jog has finished stays as it is, until another jog or a stop',
  rules: 'a jog that would break a rule does not begin',
};

const EVERY_OUTPUT: Bits = ~0;

/** Adds setting up to the run interlock of a described machine. */
export class SetupInterlock implements RunInterlock<DescribedRun> {
  private readonly permissives: Condition;
  /** A key that is off for less than a glitch starts nothing, and springs get their time to return. */
  private readonly leavingMs: number;

  constructor(
    private readonly sequence: Sequence,
    private readonly moves: readonly JogMove[],
    private readonly interlocks: readonly Interlock[],
    private readonly inProduction: RunInterlock<DescribedRun>,
  ) {
    this.permissives = all(...permissivesOf(sequence.description));
    this.leavingMs = Math.max(GLITCH_MS, sequence.settles ? sequence.settleMs : 0);
  }

  rulesFor(fitted: readonly string[]): Rule[] {
    return this.inProduction.rulesFor(fitted);
  }

  initial(): DescribedRun {
    return this.inProduction.initial();
  }

  positionOf(run: DescribedRun): RunPosition {
    return run;
  }

  whyUnproven(run: DescribedRun): string | null {
    return this.inProduction.whyUnproven?.(run) ?? null;
  }

  suspendsLogic({ setup }: DescribedRun, { inputs }: Scan): boolean {
    return this.sequence.isInSetup(inputs) || (setup !== null && !setup.leaving.done);
  }

  check(run: DescribedRun, request: OutputRequest): Rule | null {
    const { scan } = request;
    if (!this.suspendsLogic(run, scan)) {
      run.setup = null;
      return this.inProduction.check(run, request);
    }

    // 1. Follow the key. The logic and its run begin again as at power-up.
    const isEntering = run.setup === null;
    if (isEntering) Object.assign(run, this.initial());
    const setup = (run.setup ??= newSetupMemory());
    const isKeyOn = this.sequence.isInSetup(scan.inputs);
    const isStopped = request.isStopped || !isKeyOn || !setup.isKeyOn;
    run.isStopping = isEntering;
    run.ended = isKeyOn === setup.isKeyOn ? null : 'setup key';
    setup.isKeyOn = isKeyOn;
    onDelay(setup.leaving, !isKeyOn, this.leavingMs, scan.clock);

    // 2. End the running move, or begin the selected one. A selection never does the latter.
    const move = this.moves.find(({ name }) => name === setup.selected);
    const isSelecting = scan.selection !== undefined;
    const mayBegin = move !== undefined && !isStopped && !run.running && !isSelecting;
    const isStarted = mayBegin && this.isPressed(run, setup, move, request);
    if (!mayBegin) forgetButtons(run);
    if (isStopped) [setup.selected, setup.jogged, run.running] = [null, 0, false];
    else if (isStarted) this.begin(run, setup, move);
    if (run.running && move) this.goOn(run, setup, move, scan);
    if (isSelecting && isKeyOn && !request.isStopped) setup.selected = scan.selection;

    if (!run.running) Object.assign(setup, { wasAway: false, stroke: newTimer() });
    run.step = run.running ? JOG_STEP : 'idle';
    followReady(run, this.sequence, scan, { isStopped, isStarted });
    return null;
  }

  overrideOf(run: DescribedRun, request: OutputRequest): Override | null {
    if (!run.setup) return this.inProduction.overrideOf?.(run, request) ?? null;
    const { jogged } = run.setup;
    const conditional = conditionalOutputs(this.sequence, run, request.scan, jogged);
    return { mask: EVERY_OUTPUT, on: jogged | conditional };
  }

  private isPressed(
    run: DescribedRun,
    setup: SetupMemory,
    move: JogMove,
    { previous, scan }: OutputRequest,
  ): boolean {
    const { sequence } = this;
    if (!isFreshlyPressed(run, sequence, this.permissives, scan)) return false;
    // A press that a rule refuses is spent, so the move does not begin once the rule allows it.
    const outputs = setup.jogged | (previous & sequence.conditional);
    const isAllowed = move.needs === undefined || scan.inputs[move.needs] === true;
    return isAllowed && !ruleAgainst(sequence, this.interlocks, move, outputs, scan);
  }

  /** A cylinder whose coil is on has arrived already, so letting go again must not drop it. */
  private begin(run: DescribedRun, setup: SetupMemory, move: JogMove): void {
    run.running = move.endsOn !== 'press' && !(setup.jogged & move.sets);
    setup.jogged = switchedBy(move, setup.jogged);
  }

  private goOn(run: DescribedRun, setup: SetupMemory, move: JogMove, scan: Scan): void {
    const { endsOn } = move;
    const hasArrived = typeof endsOn === 'object' && this.hasArrived(setup, endsOn, scan);
    const { presses } = this.sequence.description.start;
    const isHeld = presses.some((buttons) => pressedOf(buttons, scan) === 'all');
    if (!hasArrived && isHeld && scan.selection === undefined) return;
    if (!hasArrived) setup.jogged &= ~move.sets;
    run.running = false;
    run.ended = 'jogged';
  }

  /** A sensor that was on from the start may be stuck, so like a missing one it needs the travel time. */
  private hasArrived(setup: SetupMemory, move: Move, scan: Scan): boolean {
    const { sensors, travelMs } = move.cylinder;
    const isShown = this.sequence.isTrue(arrival(move), scan.inputs);
    const isInDoubt = Object.values(sensors).some((sensor) => sensor && scan.inDoubt?.[sensor]);
    setup.wasAway ||= !isShown && sensors[move.to] !== null;
    if (setup.wasAway) resetTimer(setup.stroke);
    const isDue = setup.wasAway || onDelay(setup.stroke, true, travelMs, scan.clock);
    return isShown && !isInDoubt && isDue;
  }
}

/** The rule that keeps a move from beginning while these outputs are on, if one does. */
export function ruleAgainst(
  sequence: Sequence,
  interlocks: readonly Interlock[],
  move: JogMove,
  outputs: Bits,
  scan: Scan,
): Rule | undefined {
  const run = { ...runAtRest(), isReady: true, running: move.endsOn !== 'press', step: JOG_STEP };
  const jogged = switchedBy(move, outputs & ~sequence.conditional);
  const next = sequence.outputs.levels(jogged | conditionalOutputs(sequence, run, scan, jogged));
  const previous = sequence.outputs.levels(outputs);
  return interlocks.find(
    (one) => one.isBroken(next, previous, scan, run) || one.foresees?.(next, previous, scan),
  );
}

function newSetupMemory(): SetupMemory {
  const timers = { stroke: newTimer(), leaving: newTimer() };
  return { isKeyOn: false, selected: null, jogged: 0, wasAway: false, ...timers };
}
