import type { Controller } from '../scan/controller.js';
import { stateOf, waitingFor } from '../scan/status.js';
import type { SimAction } from './actions.js';

const REACTION_MS = 700;

/** Loads stock and presses start. It leaves alone a machine that a person or a fault has stopped. */
export class Operator {
  on = false;
  /** Not 0: before the first scan every input reads false. */
  private nextMs = REACTION_MS;
  /** Switching the operator on is an order to start, whatever stopped the machine last. */
  private ordered = false;

  switchTo(on: boolean): void {
    this.on = this.ordered = on;
  }

  move(controller: Controller, nowMs: number): SimAction | null {
    if (!this.on) return null;
    if (stateOf(controller) !== 'idle') {
      this.ordered = false;
      this.nextMs = nowMs + REACTION_MS;
    }
    if (nowMs < this.nextMs) return null;
    this.nextMs = nowMs + REACTION_MS;

    const { plant } = controller.machine;
    const { lastStop } = controller.memory.production;
    if (!this.ordered && !plant.routineStops.includes(lastStop ?? '')) return null;
    const move = plant.attend(controller.view.inputs, waitingFor(controller));
    if (!move) return null;
    if ('press' in move) return { type: 'press', signal: move.press };
    return 'set' in move ? { type: 'set', levels: move.set } : { type: 'load', values: move.load };
  }
}
