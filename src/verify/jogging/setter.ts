// A model of the setter, which follows the inputs and the selections, and judges the outputs by
// `JOG_RULES`. It shares no code with the gate's jogging, which it is there to check.
import { holds } from '../../model/condition.js';
import { arrival } from '../../model/description.js';
import type { JogMove } from '../../model/jog-moves.js';
import type { Machine } from '../../model/machine.js';
import { pressedOf, type Scan } from '../../model/scan.js';
import type { Bits } from '../../model/signals.js';
import { newTimer, onDelay, resetTimer, type Timer } from '../../model/timer.js';
import { JOG_RULES } from '../../safety/setup-interlock.js';

export interface SetterMemory {
  wasKeyOn: boolean;
  hasSelected: boolean;
  /** The ways to start whose buttons have been seen released since the selection or the last press. */
  released: readonly number[];
  /** The move has begun, and has not ended. */
  isUnderWay: boolean;
  readonly stroke: Timer;
}

/** What the gate did in one scan. Conditional outputs are left out. */
export interface JogOutcome {
  readonly previous: Bits;
  readonly next: Bits;
  readonly isRunning: boolean;
  /** The outputs break a rule that those of the scan before keep. */
  readonly breaksRule: boolean;
}

export class Setter {
  constructor(
    private readonly machine: Machine,
    private readonly move: JogMove,
  ) {}

  initial(): SetterMemory {
    const stroke = newTimer();
    return { wasKeyOn: false, hasSelected: false, released: [], isUnderWay: false, stroke };
  }

  /** Follows one scan, and returns the one of `JOG_RULES` that its outcome breaks, or null. */
  follow(memory: SetterMemory, scan: Scan, outcome: JogOutcome): string | null {
    const { machine, move } = this;
    const { inputs, selection } = scan;
    const { previous, next, isRunning } = outcome;
    const { wasKeyOn, hasSelected, released, isUnderWay } = memory;
    const isKeyOn = machine.mode(inputs) === 'setup';
    const isStopped =
      !wasKeyOn || !isKeyOn || scan.halt || machine.stopReason(inputs, scan.setup) !== null;
    const isSelecting = selection !== undefined;
    const presses = isStopped || isSelecting ? [] : (machine.description?.start.presses ?? []);
    const buttons = presses.map((press) => pressedOf(press, scan));

    memory.wasKeyOn = isKeyOn;
    memory.hasSelected = isSelecting ? selection === move.name : hasSelected && !isStopped;
    memory.released = buttons.flatMap((pressed, way) =>
      pressed === 'none' || (pressed === 'some' && released.includes(way)) ? way : [],
    );
    memory.isUnderWay = isRunning;
    const isThere = (isUnderWay || isRunning) && this.isThere(memory, scan);
    if (!isRunning) resetTimer(memory.stroke);

    if (isStopped) return next === 0 && !isRunning ? null : JOG_RULES.selection;
    if (isUnderWay) {
      const mayGoOn = buttons.includes('all');
      const staysOn = !isThere && (next & move.sets) !== 0;
      if (!mayGoOn && (isRunning || staysOn))
        return isSelecting ? JOG_RULES.selection : JOG_RULES.hold;
      if (!isRunning && staysOn) return JOG_RULES.hold;
      return (next ^ previous) & ~(mayGoOn ? 0 : move.sets) ? JOG_RULES.arrival : null;
    }
    if (next === previous && !isRunning) return null;
    if (!(next & ~previous) && !hasSelected) return JOG_RULES.arrival;
    if (!hasSelected || next !== ((previous & ~move.resets) | move.sets))
      return JOG_RULES.selection;
    if (!released.some((way) => buttons[way] === 'all')) return JOG_RULES.press;
    const needsHands = move.endsOn !== 'press' && (next & ~previous) !== 0;
    if (needsHands && !isRunning) return JOG_RULES.hold;
    return outcome.breaksRule ? JOG_RULES.rules : null;
  }

  /** Whether the cylinder has arrived: by its sensor, or by its time at an end with none. */
  private isThere({ stroke }: SetterMemory, { inputs, clock }: Scan): boolean {
    const { endsOn } = this.move;
    if (typeof endsOn !== 'object') return false;
    const { sensors, travelMs } = endsOn.cylinder;
    const isDue = sensors[endsOn.to] !== null || onDelay(stroke, true, travelMs, clock);
    return isDue && holds(arrival(endsOn), (name) => inputs[name]) === true;
  }
}
