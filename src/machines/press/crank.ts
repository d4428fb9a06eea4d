// Estimates the crank's position from how long it has turned, and checks the cam against that.
import { newTimer, onDelay, type Timer } from '../../model/timer.js';
import { BOUNCE_MS } from '../../safety/input-filter.js';
import type { Code } from './faults.js';
import { strokeMs } from './settings.js';
import type { Outputs, PressScan, PressSetup } from './signals.js';

/** In strokes since the cam came on: when the cam must be off, and may and must be on again. */
const DUE = { off: 0.65, soonest: 0.85, latest: 4 / 3 };
/** The travel that braking from full speed usually adds, and how much more it may add. */
const STOP_MS = { usual: 5, uncertainty: 40 };
/** After a shorter pulse of the clutch, there is no telling how far the crank went. */
const PICK_UP_MS = 30;
/** A clutch that drops this soon after the cam came on must leave the crank on it. */
const TOP_STOP = { ms: 20, strokes: 8 / 360 };
/** The cam stays on for about this much longer than the dead time. */
const CAM_MS = 50;
const CHATTER = { edges: 4, endsAfterMs: 500 };

export interface Crank {
  /** The cam's validated level, or null until the cam is read. */
  onCam: boolean | null;
  /** What `turnedMs` counts from: the cam coming on, a start on the cam, or a start anywhere else. */
  from: 'edge' | 'cam' | 'anywhere';
  /** The travel, as time at full speed, and how much greater the true travel may be. */
  turnedMs: number;
  uncertaintyMs: number;
  motion: 'driven' | 'coasting' | 'braked';
  /** How long the clutch was last on. */
  drivenMs: number;
  /** A sound brake keeps the crank on the cam. */
  mustStay: boolean;
  clutchOff: Timer;
  braked: Timer;
  /** An edge of the cam that is not validated yet, and the fault that it would mean. */
  change: {
    readonly atMs: number;
    readonly isPossible: boolean;
    readonly means: Code | null;
  } | null;
  /** The edges rejected since the last stroke that had none, and their count before this stroke. */
  falseEdges: number;
  falseEdgesBefore: number;
  lastRead: boolean;
  steady: Timer;
  atMs: number;
}

export function newCrank(): Crank {
  return {
    onCam: null,
    from: 'anywhere',
    turnedMs: 0,
    uncertaintyMs: 0,
    motion: 'braked',
    drivenMs: 0,
    mustStay: false,
    clutchOff: { ...newTimer(), done: true },
    braked: newTimer(),
    change: null,
    falseEdges: 0,
    falseEdgesBefore: 0,
    lastRead: false,
    steady: newTimer(),
    atMs: 0,
  };
}

/** Forgets the position, as the crank may be turned by hand. A chattering cam stays unread. */
export function loseCrank(crank: Crank): void {
  if (crank.falseEdges < CHATTER.edges) crank.onCam = null;
}

export function watchCrank(crank: Crank, scan: PressScan, outputs: Outputs): Code | null {
  const { inputs, setup, clock } = scan;
  const isSteady = onDelay(
    crank.steady,
    inputs.TopCam === crank.lastRead,
    CHATTER.endsAfterMs,
    clock,
  );
  crank.lastRead = inputs.TopCam;
  turn(crank, scan, outputs);
  if (crank.falseEdges >= CHATTER.edges) {
    if (!isSteady) return 'cam-chatter';
    crank.falseEdges = 0;
    crank.onCam = null;
  }
  // Without Power the brake has no current either, so the crank coasts on or is barred over.
  if (crank.onCam === null || !inputs.Power) locate(crank, inputs.TopCam, setup);

  const moved = follow(crank, scan, outputs.Clutch);
  if (moved) return inputs.ClutchEngaged ? 'clutch-welded' : moved;
  if (!outputs.Clutch || crank.turnedMs <= limitMs(crank, setup)) return null;
  // Inch pulses add up, so one may begin overdue. The contactor gets time to close first.
  if (inputs.SelInch && crank.drivenMs < PICK_UP_MS) return null;
  // A fast press is overdue before the contactor's own limit is up.
  return setup.fitted.ClutchEngaged && !inputs.ClutchEngaged ? 'clutch-dead' : 'no-cam-edge';
}

function turn(crank: Crank, scan: PressScan, { Clutch, Brake }: Outputs): void {
  const { inputs, setup, clock } = scan;
  const { motion } = crank;
  const passedMs = clock.elapsedMs(crank.atMs);
  crank.atMs = clock.nowMs;
  crank.motion = Clutch ? 'driven' : motion === 'braked' || Brake ? 'braked' : 'coasting';
  if (Clutch) {
    crank.drivenMs = passedMs + (motion === 'driven' ? crank.drivenMs : 0);
    crank.turnedMs += passedMs;
  } else if (motion !== 'braked') {
    if (motion === 'driven') crank.mustStay = isTopStop(crank, passedMs, setup);
    crank[mayStall(crank, scan) ? 'uncertaintyMs' : 'turnedMs'] += Brake ? STOP_MS.usual : passedMs;
    if (Brake) crank.uncertaintyMs += STOP_MS.uncertainty;
    if (Brake && crank.drivenMs < PICK_UP_MS) locate(crank, inputs.TopCam, setup);
  }
  onDelay(crank.clutchOff, !Clutch, setup.timersMs.coast, clock);
  onDelay(crank.braked, Brake && inputs.Power, setup.timersMs.braking, clock);
}

/** Inch and a tripped motor stop the crank anywhere, and the stock can hold one that only coasts. */
function mayStall({ onCam }: Crank, { inputs, setup }: PressScan): boolean {
  return !onCam && (inputs.SelInch || (setup.fitted.MotorRunning && !inputs.MotorRunning));
}

/** Both the cam and the brake may be a scan late. */
function isTopStop({ from, turnedMs }: Crank, scanMs: number, { settings }: PressSetup): boolean {
  const windowMs = Math.max(TOP_STOP.ms, TOP_STOP.strokes * strokeMs(settings));
  return from === 'edge' && turnedMs <= Math.max(0, windowMs - 2 * scanMs);
}

/** A crank on the cam is taken to be at the top, which the cam leads by at least the dead time. */
function locate(crank: Crank, onCam: boolean, { timersMs }: PressSetup): void {
  crank.onCam = onCam;
  crank.from = onCam ? 'cam' : 'anywhere';
  crank.turnedMs = onCam ? timersMs.deadTime : 0;
  crank.uncertaintyMs = STOP_MS.uncertainty;
  crank.mustStay = false;
  crank.change = null;
}

/**
 * Under the clutch a possible edge is validated at once, and a top that comes too soon never.
 * Any other edge is validated once it has outlasted a bounce.
 */
function follow(crank: Crank, { inputs, setup, clock }: PressScan, isDriven: boolean): Code | null {
  if (inputs.TopCam === crank.onCam) {
    if (crank.change) crank.falseEdges++;
    crank.change = null;
    return null;
  }
  const change = (crank.change ??= {
    atMs: clock.nowMs,
    isPossible: isPossible(crank, setup),
    means: isDriven ? null : withClutchOff(crank),
  });
  const mayBeLate = !isDriven || !inputs.TopCam;
  const hasLasted = mayBeLate && clock.hasPassed(change.atMs, BOUNCE_MS);
  if (!hasLasted && !(isDriven && change.isPossible)) return null;

  if (inputs.TopCam) arrive(crank, isDriven);
  else leave(crank, setup);
  crank.onCam = inputs.TopCam;
  crank.change = null;
  return change.means;
}

function isPossible({ onCam, from, turnedMs, uncertaintyMs }: Crank, setup: PressSetup): boolean {
  if (onCam) return turnedMs >= setup.timersMs.deadTime;
  return from === 'anywhere' || turnedMs + uncertaintyMs >= DUE.soonest * strokeMs(setup.settings);
}

function withClutchOff({ onCam, mustStay, clutchOff, braked }: Crank): Code | null {
  if (clutchOff.done) return 'unexpected-motion';
  return braked.done || (onCam && mustStay) ? 'brake-overrun' : null;
}

function arrive(crank: Crank, isDriven: boolean): void {
  crank.from = 'edge';
  crank.turnedMs = isDriven ? 0 : BOUNCE_MS;
  crank.uncertaintyMs = 0;
  crank.mustStay = true;
  if (crank.falseEdges === crank.falseEdgesBefore) crank.falseEdges = 0;
  crank.falseEdgesBefore = crank.falseEdges;
}

/** Leaving the cam shows where on it the crank began. */
function leave(crank: Crank, { timersMs: { deadTime } }: PressSetup): void {
  if (crank.from !== 'cam') return;
  const turnedMs = Math.max(deadTime + CAM_MS, crank.turnedMs - deadTime);
  crank.uncertaintyMs += Math.max(0, crank.turnedMs - turnedMs);
  crank.turnedMs = turnedMs;
}

/** Each limit leaves room to stop before a second bottom. From anywhere, that is less than a turn. */
function limitMs({ onCam, from }: Crank, { settings, timersMs }: PressSetup): number {
  const periodMs = strokeMs(settings);
  if (onCam) return Math.max(DUE.off * periodMs, 2 * timersMs.deadTime);
  if (from !== 'anywhere') return DUE.latest * periodMs;
  return Math.max(periodMs / 2, periodMs - timersMs.deadTime - BOUNCE_MS);
}
