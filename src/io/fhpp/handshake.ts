import { CCON, CONTROL, type Status } from './telegram.js';

const { enable, operate, direct, run, start, home, clear } = CONTROL;
const READY = enable | operate | run;

/** A position in the drive's units, or its home. */
type Target = number | 'home';

type Step =
  | 'enabling'
  | 'operating'
  | 'releasing'
  | 'startingHome'
  | 'homing'
  | 'selectingDirect'
  | 'startingMove'
  | 'moving'
  | 'arrived';

interface StepSpec {
  readonly control: number;
  readonly next: (status: Status, target: Target) => Step | false;
}

/**
 * The steps of a move. Each waits for the drive to confirm its control word, so "complete" counts
 * only after an ack. The first word is also a stop, so no move inherits an earlier one's task.
 */
const STEPS: Record<Step, StepSpec> = {
  enabling: { control: enable, next: (s) => s.enabled && !s.operating && 'operating' },
  operating: { control: enable | operate, next: (s) => s.operating && 'releasing' },
  releasing: {
    control: READY,
    next: (s, target) =>
      !s.halted && !s.ack && (s.homed && target !== 'home' ? 'selectingDirect' : 'startingHome'),
  },
  startingHome: { control: READY | home, next: (s) => s.ack && 'homing' },
  homing: {
    control: READY,
    next: (s, target) =>
      !s.ack && isAtRest(s) && s.homed && (target === 'home' ? 'arrived' : 'selectingDirect'),
  },
  selectingDirect: { control: READY | direct, next: (s) => s.direct && 'startingMove' },
  startingMove: { control: READY | direct | start, next: (s) => s.ack && 'moving' },
  moving: { control: READY | direct, next: (s) => !s.ack && isAtRest(s) && 'arrived' },
  arrived: { control: READY | direct, next: () => false },
};

/** `control` is the word to send. */
export type Handshake =
  | { readonly step: 'off' | 'halting' | 'halted'; readonly control: number; readonly target: null }
  | { readonly step: Step; readonly control: number; readonly target: Target };

/** Every connection begins with the drive disabled and halted. */
export const OFF: Handshake = { step: 'off', control: 0, target: null };

/** Applies a new target, or null to halt. A move whose target changes is halted first. */
export function command(state: Handshake, target: Target | null): Handshake {
  if (state.target === null) {
    return target === null || state.step === 'halting' ? state : enter('enabling', target);
  }
  if (target === state.target) return state;
  // The drive stays enabled, to hold the position.
  return { step: 'halting', control: state.control & CCON, target: null };
}

/** Advances the handshake by the status with which the drive answered `state.control`. */
export function observe(state: Handshake, status: Status): Handshake {
  if (state.target !== null) {
    const next = STEPS[state.step].next(status, state.target);
    return next ? enter(next, state.target) : state;
  }
  if (state.step !== 'halting' || status.moving) return state;
  return { step: 'halted', control: state.control | clear, target: null };
}

/** Whether the axis is homed, at rest and holding, with no step of a move still to come. */
export function isSettled({ step, target }: Handshake, status: Status): boolean {
  const idle = target === null || step === 'arrived';
  return idle && status.operating && status.homed && isAtRest(status);
}

/** Whether the axis stands still, with no step of a move still to come. It may be disabled. */
export function isIdle({ step, target }: Handshake, status: Status): boolean {
  return (target === null || step === 'arrived') && step !== 'halting' && !status.moving;
}

/** Whether the drive had confirmed that it operates, and has dropped out during a move. */
export function lostEnable({ control }: Handshake, status: Status): boolean {
  return (control & run) !== 0 && !status.operating;
}

function enter(step: Step, target: Target): Handshake {
  return { step, control: STEPS[step].control, target };
}

function isAtRest({ complete, moving }: Status): boolean {
  return complete && !moving;
}
