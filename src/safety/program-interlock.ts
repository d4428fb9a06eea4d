import { conditionalOutputs } from '../model/conditional-outputs.js';
import { RUNTIME_BITS } from '../model/ladder-spec.js';
import type {
  OutputRequest,
  Override,
  Rule,
  RunInterlock,
  RunPosition,
} from '../model/rulebook.js';
import type { Sequence } from '../model/sequence.js';
import { text } from '../model/text.js';
import {
  followReady,
  followStops,
  isFreshlyPressed,
  isUncommanded,
  movesUnready,
  READY_RULE,
  readyRulesOf,
  runAtRest,
  type DescribedRun,
} from './described-run.js';
import { forgetButtons } from './two-hand-control.js';

const FRESH_PRESS_RULE: Rule = {
  rule: text(
    'after a power-up, a stop or a fault, nothing moves until a button is freshly pressed',
    'tras un encendido, una parada o un fallo, nada se mueve sin una pulsación nueva',
  ),
  remedy:
    'Make a Ready bit that is on while the button is released, with no stop and M31.0 off. Start only on Ready and the button together, in a network above the one that writes Ready. An edge (EU) is not enough. Let a stop clear every step and timer.',
};

interface ProgramRun extends DescribedRun {
  /** The condition that counts a part held in the last scan. */
  wasCounting: boolean;
}

/**
 * The run interlock of a machine with no cycle, whose only logic is its user's program. A fresh press
 * enables the program until the next stop. The runtime drives the conditional outputs, as an old
 * program knows nothing of them.
 */
export class ProgramInterlock implements RunInterlock<ProgramRun> {
  constructor(private readonly sequence: Sequence) {}

  rulesFor(): Rule[] {
    return [FRESH_PRESS_RULE, ...readyRulesOf(this.sequence)];
  }

  initial(): ProgramRun {
    return { ...runAtRest(), wasCounting: false };
  }

  positionOf(run: ProgramRun): RunPosition {
    return run;
  }

  check(run: ProgramRun, request: OutputRequest): Rule | null {
    const { demand, scan, isStopped } = request;
    const { sequence } = this;
    const { outputs, description } = sequence;
    const { count } = description;
    const isMoving = (demand & sequence.motion) !== 0;
    const isCounting =
      count !== null && sequence.isTrue(count, scan.inputs, outputs.levels(demand));
    const endsPart = count === null ? !isMoving : run.wasCounting && !isCounting;
    const isEnabled = this.isEnabled(run, request, endsPart);

    run.hasCounted = isEnabled && isCounting && !run.wasCounting;
    run.wasCounting = isCounting;
    run.running = isEnabled && isMoving;
    run.isPaused = isEnabled && !isMoving;
    run.ended = run.isPaused ? 'program' : null;
    run.step = run.running ? 'running' : 'idle';
    followReady(run, sequence, scan, { isStopped, isStarted: isEnabled });
    const isUnready = movesUnready(run, sequence, demand);
    // An old program takes its start button for enough, and need not know of the ready button.
    if (description.ready !== null && !run.isReady && !isUnready) run.isStopRequested = true;

    const movesUnstarted = isMoving && !isEnabled;
    if (!isUncommanded(run, movesUnstarted || isUnready, isStopped)) return null;
    return movesUnstarted ? FRESH_PRESS_RULE : READY_RULE;
  }

  overrideOf(run: ProgramRun, { demand, scan }: OutputRequest): Override {
    const { sequence } = this;
    const others = run.isStopping ? demand & ~sequence.motion : demand;
    return { mask: sequence.conditional, on: conditionalOutputs(sequence, run, scan, others) };
  }

  /** Follows the buttons and the stops, and says whether the program may move the machine. */
  private isEnabled(run: ProgramRun, request: OutputRequest, endsPart: boolean): boolean {
    const { scan, isStopped, heeds } = request;
    const { sequence } = this;
    followStops(run, sequence, request);
    if (isStopped) {
      forgetButtons(run);
      return false;
    }
    if (run.running || run.isPaused) {
      forgetButtons(run);
      run.isStopRequested = endsPart && scan.finish;
      run.isRestartDue = run.isStopRequested && !heeds(RUNTIME_BITS.finish);
      return !run.isStopRequested;
    }
    const isPressed = isFreshlyPressed(run, sequence, sequence.intoCycle.when, scan);
    if (isPressed) run.isStopRequested = false;
    return isPressed;
  }
}
