/** The time a scan was handed. Code under the scan reads no other clock. */
export interface Clock {
  readonly nowMs: number;
  hasPassed(sinceMs: number, durationMs: number): boolean;
  elapsedMs(sinceMs: number): number;
}

export class ScanClock implements Clock {
  nowMs = 0;

  hasPassed(sinceMs: number, durationMs: number): boolean {
    return this.nowMs - sinceMs >= durationMs;
  }

  elapsedMs(sinceMs: number): number {
    return this.nowMs - sinceMs;
  }
}

/** A PLC on-delay timer: done once it has been enabled for its preset without a break. */
export interface Timer {
  /** When the timer was enabled, or null while it is not. */
  sinceMs: number | null;
  presetMs: number;
  done: boolean;
}

export function newTimer(): Timer {
  return { sinceMs: null, presetMs: 0, done: false };
}

export function resetTimer(timer: Timer): void {
  timer.sinceMs = null;
  timer.done = false;
}

/** Runs the timer for one scan and returns its done bit. */
export function onDelay(timer: Timer, enabled: boolean, presetMs: number, clock: Clock): boolean {
  if (enabled) {
    timer.sinceMs ??= clock.nowMs;
    timer.presetMs = presetMs;
    timer.done ||= clock.hasPassed(timer.sinceMs, presetMs);
  } else resetTimer(timer);
  return timer.done;
}

/** Runs an enabled timer for one more scan on the preset that it has, and returns its done bit. */
export function hasRunOut(timer: Timer, clock: Clock): boolean {
  return onDelay(timer, true, timer.presetMs, clock);
}
