import { LARGEST_WORD } from '../../model/ladder-spec.js';
import { type Clock, newTimer, onDelay, type Timer } from '../../model/timer.js';
import type { Memory, Read } from './memory.js';
import { timeBaseMs } from './address.js';

export type TimerKind = 'TON' | 'TOF' | 'TONR';

/** A timer at rest is saved as 0. */
export type SavedTimer =
  0 | readonly [timer: Timer, bit: number, preset: number, value: number, keptMs: number];

/** One of the timers T0 to T255. */
export class TimerBox {
  readonly timer = newTimer();
  readonly baseMs: number;
  /** Unset if the program has no box for this number. */
  kind: TimerKind | undefined;
  /** The current value is updated only for a program that reads it. */
  isValueRead = false;
  isValueWritten = false;
  /** A jump, an END or a CALL without power can skip this timer's box. */
  mayBeSkipped = false;
  /** The current value, in ticks of the time base, like the preset. */
  value = 0;
  protected preset = 0;
  /** The time that had accumulated when the timer last paused, or that the program wrote to it. */
  protected keptMs = 0;
  private hasRun = false;
  /** The place of the timer's bit in memory, so that a contact reads it like any other bit. */
  readonly place: number;
  private readonly bytes: Uint8Array;

  constructor(
    readonly number: number,
    memory: Memory,
  ) {
    this.baseMs = timeBaseMs(number);
    this.place = memory.allocate(1);
    this.bytes = memory.bytes;
  }

  private get bit(): number {
    return this.bytes[this.place >> 3] ?? 0;
  }

  private set bit(level: number) {
    this.bytes[this.place >> 3] = level;
  }

  /** Runs the timer's box. The preset is read only while there is something to time. */
  run(enabled: number, preset: Read, clock: Clock): void {
    this.hasRun = true;
    if (this.kind !== 'TOF') {
      if (enabled) this.time(preset(), clock);
      else if (this.kind === 'TON') this.reset();
      else this.pause(clock);
    } else if (enabled) {
      this.reset();
      this.bit = 1;
    } else if (this.bit) {
      this.time(preset(), clock);
    }
  }

  /** Brings a running timer up to date without its box. */
  update(clock: Clock): void {
    if (this.timer.sinceMs !== null) this.time(this.preset, clock);
  }

  /** Call at the end of each scan. A timer whose box was skipped pauses until the box next runs. */
  holdIfSkipped(clock: Clock): void {
    if (!this.hasRun && this.timer.sinceMs !== null) this.hold(clock);
    this.hasRun = false;
  }

  /** The timer counts on from `value`. Its bit follows only when it next counts. */
  write(value: number, clock: Clock): void {
    this.value = Math.max(value, 0);
    this.keptMs = this.value * this.baseMs;
    this.timer.done = false;
    if (this.timer.sinceMs !== null) this.timer.sinceMs = clock.nowMs;
  }

  reset(): void {
    this.stop();
    this.bit = this.value = this.keptMs = 0;
  }

  save(): SavedTimer {
    const { timer, bit, preset, value, keptMs } = this;
    if (timer.sinceMs === null && bit + value + keptMs === 0) return 0;
    return [{ ...timer }, bit, preset, value, keptMs];
  }

  restore(saved: SavedTimer): void {
    this.hasRun = false;
    if (saved === 0) {
      this.reset();
      return;
    }
    Object.assign(this.timer, saved[0]);
    [, this.bit, this.preset, this.value, this.keptMs] = saved;
  }

  /** The timer's bit means "value ≥ preset", so a longer preset can turn it off again. */
  protected isLonger(preset: number): boolean {
    return preset > this.preset;
  }

  protected durationMs(): number {
    return this.preset * this.baseMs - this.keptMs;
  }

  protected measure(clock: Clock): void {
    const timedMs = this.keptMs + clock.elapsedMs(this.timer.sinceMs ?? 0);
    const largest = this.kind === 'TOF' ? Math.max(this.preset, 0) : LARGEST_WORD;
    this.value = Math.min(Math.floor(timedMs / this.baseMs), largest);
  }

  protected keep(clock: Clock): void {
    this.keptMs += clock.elapsedMs(this.timer.sinceMs ?? 0);
  }

  protected hold(clock: Clock): void {
    this.keep(clock);
    this.stop();
  }

  protected stop(): void {
    this.timer.sinceMs = null;
    this.timer.done = false;
    this.timer.presetMs = this.preset = 0;
  }

  private time(preset: number, clock: Clock): void {
    if (this.isLonger(preset)) this.timer.done = false;
    this.preset = preset;
    const done = onDelay(this.timer, true, this.durationMs(), clock);
    if (this.isValueRead) this.measure(clock);
    const isOffDelay = this.kind === 'TOF';
    this.bit = done === isOffDelay ? 0 : 1;
    if (done && isOffDelay) this.stop();
  }

  private pause(clock: Clock): void {
    if (this.timer.sinceMs === null) return;
    this.update(clock);
    this.keep(clock);
    this.stop();
  }
}
