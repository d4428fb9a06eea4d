import type { Fault } from '../../model/fault.js';
import type { Monitors } from '../../model/machine.js';
import { newTimer, onDelay, type Timer } from '../../model/timer.js';
import { GLITCH_MS } from '../../safety/input-filter.js';
import { noDiscrepancy, outlastsBounce, type Discrepancy } from '../parts/discrepancy-timer.js';
import { FAULTS } from './faults.js';
import type { Cutter, CutterScan, Inputs, Outputs } from './signals.js';
import { stepOf, type Step } from './tracker.js';

type Code = keyof typeof FAULTS;
type Travel = { sensor: Cutter['input']; limit: Cutter['timer']; code: Code };

/** S2 comes on some time after the head has stopped, and a bus delays every sensor. */
const LIFT_SLACK_MS = 150;
const ARM_HOME: Travel = { sensor: 'S5', limit: 'armTravel', code: 's5-timeout' };

/** The sensor that each step travels to. Once that is on, waiting for Start is no fault. */
const TRAVEL: Partial<Record<Step, Travel>> = {
  centring: { sensor: 'Centred', limit: 'centringTravel', code: 'centring-timeout' },
  descend: { sensor: 'S2', limit: 'headTravel', code: 's2-timeout' },
  lift: { sensor: 'S3', limit: 'headTravel', code: 's3-timeout' },
  clamp: { sensor: 'S4', limit: 'armTravel', code: 's4-timeout' },
  lower: ARM_HOME,
  eject: ARM_HOME,
};

/** Causes that still show with the machine at rest. A reset is refused while one shows. */
const LASTS_WHILE: Partial<Record<Code, (inputs: Inputs) => boolean>> = {
  's2-stuck': ({ S2 }) => S2,
  's3-timeout': ({ S3 }) => !S3,
  's3-lost': ({ S3 }) => !S3,
  's5-timeout': ({ S5 }) => !S5,
  's5-lost': ({ S5 }) => !S5,
  'vacuum-stuck': ({ Vacuum }) => Vacuum,
};

export interface Memory extends Discrepancy {
  step: Step;
  travel: Timer;
  /** The cause that the last scan found. */
  cause: Code | null;
  /** The inputs when the reed switches were last plausible. At rest any reading is taken. */
  lastValid: Inputs | null;
  /** The least time that the head needs to come up from where it is. */
  liftMs: number;
  /** The vacuum has been on since the cups last let go. */
  hasGripped: boolean;
  atMs: number;
}

function initial(latched?: string): Memory {
  const timers = { travel: newTimer(), ...noDiscrepancy() };
  const cause = (latched ?? null) as Code | null;
  return { step: 'idle', ...timers, cause, lastValid: null, liftMs: 0, hasGripped: false, atMs: 0 };
}

/** An implausible reading is a fault once it outlasts a bounce. Until then nothing acts on it. */
export const monitors: Monitors<Cutter, Memory> = {
  glitchMs: GLITCH_MS,
  initial,

  check(memory, scan, outputs): Fault | null {
    const step = stepOf(outputs);
    followHead(memory, scan, outputs);
    const ofReeds = headOrArm(memory, step, scan.inputs, outputs) ?? checkReeds(step, scan.inputs);
    const implausible = ofReeds ?? vacuum(memory, step, scan);
    const isImplausible = outlastsBounce(memory, implausible !== null, scan.clock);
    if (!ofReeds || step === 'idle') memory.lastValid = scan.inputs;
    return faultOf(memory, step, scan, isImplausible ? implausible : null);
  },

  loseTrack: (memory) => void (memory.lastValid = null),
  validated({ discrepancy, lastValid }) {
    if (discrepancy.sinceMs === null || !lastValid) return null;
    return { S3: lastValid.S3, S4: lastValid.S4, S5: lastValid.S5 };
  },
};

export function faultOf(
  memory: Memory,
  step: Step,
  scan: CutterScan,
  implausible: Code | null,
): Fault | null {
  const late = overdue(memory, step, scan);
  const lasts = memory.cause && LASTS_WHILE[memory.cause]?.(scan.inputs);
  if (!lasts) memory.cause = implausible ?? centring(step, scan) ?? late;
  return memory.cause && FAULTS[memory.cause];
}

function overdue(memory: Memory, step: Step, { inputs, setup, clock }: CutterScan): Code | null {
  if (step !== memory.step) memory.travel = newTimer();
  memory.step = step;
  const travel = TRAVEL[step];
  if (!travel) return null;
  const late = onDelay(memory.travel, !inputs[travel.sensor], setup.timersMs[travel.limit], clock);
  return late ? travel.code : null;
}

/** The stack's height changes the travel, so each lift is timed against its own descent. */
function followHead(memory: Memory, { inputs, setup, clock }: CutterScan, { Y1 }: Outputs): void {
  const passedMs = clock.elapsedMs(memory.atMs);
  memory.atMs = clock.nowMs;
  if (!Y1) memory.liftMs = Math.max(0, memory.liftMs - passedMs);
  else if (!inputs.S2) memory.liftMs += (passedMs * setup.settings.shortestLiftPercent) / 100;
}

function headOrArm(
  { liftMs }: Memory,
  step: Step,
  { S3, S5 }: Inputs,
  { Lamp, Y1 }: Outputs,
): Code | null {
  if (Lamp && !Y1 && S3 && liftMs > LIFT_SLACK_MS) return 's3-early';
  const isDown = step === 'descend' || step === 'touch' || step === 'grip' || step === 'lift';
  return isDown && !S5 ? 's5-lost' : null;
}

export function checkReeds(step: Step, { S2, S3, S4, S5 }: Inputs): Code | null {
  if (S4 && S5) {
    if (step === 'clamp') return 's5-stuck';
    return step === 'lower' ? 's4-stuck' : 's4-with-s5';
  }
  if (step === 'grip' && S3) return 's3-stuck';
  if (step === 'lift' && S3 && S2) return 's2-stuck';
  if ((step === 'clamp' || step === 'cut') && !S3) return 's3-lost';
  return step === 'cut' && !S4 ? 's4-lost' : null;
}

function vacuum(
  memory: Memory,
  step: Step,
  { inputs: { Vacuum }, setup }: CutterScan,
): Code | null {
  const isCarrying = step === 'lift' || step === 'clamp';
  memory.hasGripped = Vacuum || (isCarrying && memory.hasGripped);
  if (step === 'eject' && Vacuum) return 'vacuum-stuck';
  if (!isCarrying || Vacuum || !setup.fitted.Vacuum) return null;
  return memory.hasGripped ? 'vacuum-lost' : 'no-vacuum';
}

function centring(step: Step, { inputs, setup }: CutterScan): Code | null {
  const inCycle = step !== 'idle' && step !== 'centring';
  return inCycle && setup.fitted.Centring && !inputs.Centred ? 'centring-lost' : null;
}
