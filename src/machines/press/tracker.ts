import type { Progress, Tracker } from '../../model/machine.js';
import { newTimer, onDelay, type Timer } from '../../model/timer.js';
import { handsAreOn, modeOf, motorRuns, needsTop, stripOut, type Mode } from './panel.js';
import type { Phrase, Step } from './phrases.js';
import { hasAutoJob } from './run-time.js';
import { strokeMs } from './settings.js';
import type { Outputs, Press, PressScan } from './types.js';

interface PressProgress extends Progress {
  step: Step;
  runUp: Timer;
  /** The mode in which this run began, and `parts` then. */
  mode: Mode;
  partsAtStart: number;
  /** The crank reached the top in this scan, as the cam or the clock has it. */
  atTop: boolean;
  onCam: boolean;
  /** The clutch has been on since the last count. Turning the crank by hand makes no part. */
  driven: boolean;
  /** With no cam: how long the clutch has been on, and when that was last added to. */
  turnedMs: number;
  sensedAtMs: number;
  stripRanOut: boolean;
}

export const tracker: Tracker<Press, PressProgress> = {
  initial: () => ({
    step: 'idle',
    running: false,
    parts: 0,
    runUp: newTimer(),
    mode: 'off',
    partsAtStart: 0,
    atTop: false,
    onCam: false,
    driven: false,
    turnedMs: 0,
    sensedAtMs: 0,
    stripRanOut: false,
  }),

  sense(progress, scan, outputs) {
    if (scan.setup.fitted.TopCam) countByCam(progress, scan, outputs);
    else countByClock(progress, scan, outputs);
    progress.stripRanOut ||= stripOut(scan);
  },

  // With a cam the logic waits for the top itself. Without one it stops when told.
  finishDue: (progress, scan, wanted) =>
    (wanted || strokesDone(progress, scan)) && (scan.setup.fitted.TopCam || progress.atTop),

  follow(progress, scan, outputs) {
    const { inputs, setup, clock } = scan;
    onDelay(progress.runUp, motorRuns(scan), setup.timersMs.T37, clock);
    progress.step = stepAfter(progress.step, outputs);
    const running = progress.step === 'releasing' || progress.step === 'stroking';
    if (running && !progress.running) {
      progress.mode = modeOf(inputs);
      progress.isSetting = progress.mode === 'inch';
      progress.partsAtStart = progress.parts;
      progress.stripRanOut = false;
      // Jogs in Manual add up to a stroke; an Auto run is taken to begin at the top.
      if (progress.mode === 'auto') progress.turnedMs = 0;
    }
    progress.running = running;
  },

  endReason(progress, scan): Phrase | null {
    if (modeOf(scan.inputs) !== progress.mode) return 'selector moved';
    if (strokesDone(progress, scan)) return 'strokes done';
    if (scan.finish && progress.atTop) return null;
    if (progress.mode === 'auto') return progress.stripRanOut ? 'strip empty' : 'time up';
    const atTop = progress.atTop && scan.setup.fitted.TopCam;
    if (progress.mode === 'manual') return atTop ? 'stroke done' : 'button released';
    return atTop ? 'top reached' : handsAreOn(scan) ? 'pulse done' : 'button released';
  },

  waitingFor({ running, runUp }, scan, isArmed): Phrase[] {
    if (running) return [];
    const { inputs, setup } = scan;
    const mode = modeOf(inputs);
    const conditions: [Phrase, boolean][] = [
      ['EStop released', !inputs.EStop],
      ['guard closed', !inputs.GuardOpen],
      ['Power', inputs.Power],
      ['motor', motorRuns(scan) || !inputs.Power],
      ['selector', mode !== 'off'],
      ['red released', !inputs.ManualBrake && !inputs.AutoStop],
      ['run length', mode !== 'auto' || hasAutoJob(setup)],
      ['strip', mode !== 'auto' || !stripOut(scan)],
      ['top', mode !== 'auto' || !needsTop(scan)],
      ['run-up', runUp.done || !motorRuns(scan)],
    ];
    const missing = conditions.filter(([, met]) => !met).map(([phrase]) => phrase);
    if (missing.length > 0) return missing;
    if (mode === 'auto' && setup.fitted.AutoArm && !isArmed)
      return [inputs.AutoArm ? 'AutoArm released' : 'AutoArm'];
    if (mode === 'auto') return [inputs.AutoStart ? 'green released' : 'AutoStart'];
    if (inputs.ManualClutch || inputs.SecondHand) return ['green released'];
    return [setup.fitted.SecondHand ? 'both hands' : 'ManualClutch'];
  },
};

function stepAfter(step: Step, { Clutch, Brake }: Outputs): Step {
  if (Clutch) return 'stroking';
  if (Brake) return 'idle';
  return step === 'idle' || step === 'releasing' ? 'releasing' : 'coasting';
}

function strokesDone({ mode, parts, partsAtStart }: PressProgress, { setup }: PressScan): boolean {
  return mode === 'auto' && parts - partsAtStart >= (setup.job?.strokes ?? Infinity);
}

function countByCam(progress: PressProgress, { inputs }: PressScan, { Clutch }: Outputs): void {
  progress.driven = !progress.isSetting && (progress.driven || (Clutch && !progress.onCam));
  progress.atTop = inputs.TopCam && !progress.onCam;
  progress.onCam = inputs.TopCam;
  if (!progress.atTop || !progress.driven) return;
  progress.driven = false;
  progress.parts++;
}

/** A part is made at the bottom, half a stroke in. */
function countByClock(progress: PressProgress, scan: PressScan, { Clutch }: Outputs): void {
  const periodMs = strokeMs(scan.setup.settings);
  const before = progress.turnedMs / periodMs;
  if (Clutch) progress.turnedMs += scan.clock.elapsedMs(progress.sensedAtMs);
  progress.sensedAtMs = scan.clock.nowMs;
  const after = progress.turnedMs / periodMs;
  if (!progress.isSetting) progress.parts += Math.round(after) - Math.round(before);
  progress.atTop = Math.floor(after) > Math.floor(before);
}
