import { forgetHands, freshPress, type Way } from './two-hand-control.js';
import type { Scan } from '../model/machine.js';
import type { Conductor, Rule } from '../model/rulebook.js';
import type { Bits } from '../model/signals.js';
import { text, type Text } from '../model/text.js';
import type { Timer } from '../model/timer.js';
import { isUnbidden, runAtRest, type DescribedRun } from './described-run.js';
import type { Sequence } from '../model/sequence.js';
import { BOTH_HANDS_MS } from '../model/sequence-timers.js';

const FRESH_PRESS: Rule = {
  rule: text(
    'after a power-up, a stop or a fault, nothing moves until a button is freshly pressed',
    'tras un encendido, una parada o un fallo, nada se mueve sin una pulsación nueva',
  ),
  remedy:
    'Make a Ready bit that is on while the button is released, with no stop and M31.0 off. Start only on Ready and the button together, in a network above the one that writes Ready. An edge (EU) is not enough. Let a stop clear every step and timer.',
};

interface LadderRun extends DescribedRun {
  /** The condition that counts a part held in the last scan. */
  wasCounting: boolean;
}

/** For a machine with no cycle. A fresh press lets its program work, until the next stop. */
export class LadderConductor implements Conductor<LadderRun> {
  readonly rules = [FRESH_PRESS];
  private readonly ways: readonly Way[];

  constructor(private readonly sequence: Sequence) {
    const permits = (scan: Scan): boolean => sequence.isReady(scan);
    this.ways = sequence.description.start.presses.map((buttons) => ({ buttons, permits }));
  }

  initial(): LadderRun {
    return { ...runAtRest(), wasCounting: false };
  }

  timersOf({ firstHand }: LadderRun): Timer[] {
    return [firstHand];
  }

  check(run: LadderRun, demand: Bits, _: Bits, scan: Scan, stopped: boolean): Text | null {
    const { sequence } = this;
    const { outputs, description } = sequence;
    const { count } = description;
    const isMoving = (demand & outputs.moving) !== 0;
    const isCounting =
      count !== null && sequence.isTrue(count, scan.inputs, outputs.levels(demand));

    let isOpen = !stopped && (run.running || run.isPaused);
    const endsPart = count === null ? !isMoving : run.wasCounting && !isCounting;
    if (stopped || isOpen) forgetHands(run);
    if (stopped) run.wasTold ||= scan.halt;
    else if (!isOpen) {
      isOpen = freshPress(run, this.ways, BOTH_HANDS_MS, scan) >= 0;
      run.wasTold &&= !isOpen;
    } else if (endsPart && scan.finish) [isOpen, run.wasTold] = [false, true];

    run.hasCounted = isOpen && isCounting && !run.wasCounting;
    run.wasCounting = isCounting;
    run.running = isOpen && isMoving;
    run.isPaused = isOpen && !isMoving;
    run.ended = run.isPaused ? 'program' : null;
    run.step = run.running ? 'running' : 'idle';
    return isUnbidden(run, isMoving && !isOpen) ? FRESH_PRESS.rule : null;
  }
}
