// Where the two measuring cursors go. Each is a time in the trace.
import { clamp } from '../../model/numbers.js';
import type { Sight } from './waves.js';

export const CURSOR_NAMES = ['A', 'B'];
/** An arrow key moves a cursor by this share of what is in sight. */
const NUDGE = 1 / 200;

/** The times of the changes that are in sight, in order. */
export function edgesOf(changes: readonly { ms: number }[], { fromMs, toMs }: Sight): number[] {
  return changes
    .map(({ ms }) => ms)
    .filter((ms) => fromMs <= ms && ms <= toMs)
    .sort((a, b) => a - b);
}

/** The nearest edge if one is within reach, or else the time itself. */
export function snapped(
  ms: number,
  reachMs: number,
  edges: readonly number[],
  sight: Sight,
): number {
  const near = edges.filter((edge) => Math.abs(edge - ms) <= reachMs);
  return nearestTo(ms, near) ?? within(sight, ms);
}

/** The first two picks place the cursors, and any other moves the nearer one. */
export function placed(cursors: readonly number[], ms: number): number[] {
  if (cursors.length < CURSOR_NAMES.length) return [...cursors, ms];
  return cursors.with(cursors.indexOf(nearestTo(ms, cursors) ?? ms), ms);
}

/** Where a key takes a cursor. Undefined for a key that is not a slider's. */
export function afterKey(
  key: string,
  ms: number,
  edges: readonly number[],
  sight: Sight,
): number | undefined {
  const nudgeMs = (sight.toMs - sight.fromMs) * NUDGE;
  const moves: Partial<Record<string, number>> = {
    ArrowLeft: ms - nudgeMs,
    ArrowRight: ms + nudgeMs,
    ArrowDown: edges.findLast((edge) => edge < ms) ?? ms,
    ArrowUp: edges.find((edge) => edge > ms) ?? ms,
    Home: sight.fromMs,
    End: sight.toMs,
  };
  const next = moves[key];
  return next === undefined ? undefined : within(sight, next);
}

function nearestTo(ms: number, times: readonly number[]): number | undefined {
  return times.toSorted((a, b) => Math.abs(a - ms) - Math.abs(b - ms))[0];
}

function within({ fromMs, toMs }: Sight, ms: number): number {
  return clamp(ms, fromMs, toMs);
}
