import { LARGEST_WORD } from '../../model/ladder-spec.js';
import { newTimer, onDelay, type Clock } from '../../model/timer.js';
import type { Memory } from '../../logic/ladder/memory.js';
import { TimerBox } from '../../logic/ladder/timer-box.js';
import type { ProofClock } from '../model/clock.js';
import type { Range } from '../model/jobs.js';
import { intervalOf } from './cells.js';

/** The proof knows a paused timer's time only as a lower bound. This bound means "more than 0". */
const SOME_MS = Number.MIN_VALUE;

/** A timer for the proof, which never sees a time as a number. Its preset may name a clock span. */
export class ProofTimer extends TimerBox {
  /** The values at which a comparison of this timer changes its result. */
  thresholds: readonly number[] = [];
  /** A second timer, which runs alongside until the next threshold. */
  readonly toThreshold = newTimer();

  constructor(
    number: number,
    memory: Memory,
    private readonly clock: ProofClock,
  ) {
    super(number, memory);
  }

  get range(): Range {
    const isFollowed = (this.kind === 'TON' || this.kind === undefined) && this.keptMs === 0;
    return isFollowed ? intervalOf(this.value, this.thresholds) : [0, LARGEST_WORD];
  }

  /** After a new job, a preset that came from the old job is known only as a range. */
  forgetJob(): void {
    if (!this.clock.isByJob(this.preset)) return;
    this.timer.presetMs = this.preset = this.somewhereIn(this.clock.rangeOf(this.preset));
  }

  override write(value: number, clock: Clock): void {
    super.write(value, clock);
    onDelay(this.toThreshold, false, 0, clock);
    // A running timer counts on from this instant, so its thresholds are timed from here too.
    if (this.timer.sinceMs !== null && this.isValueRead) this.measure(clock);
  }

  /** A timer that has run out has no time left to pause, unless the program reads its value. */
  protected override hold(clock: Clock): void {
    if (!this.timer.done || this.isValueRead) super.hold(clock);
  }

  protected override isLonger(preset: number): boolean {
    const { clock } = this;
    if (clock.isByJob(preset)) return preset !== this.preset;
    return clock.isSpan(preset) || clock.isSpan(this.preset) || super.isLonger(preset);
  }

  protected override durationMs(): number {
    const { clock, preset, keptMs } = this;
    const wholeMs = clock.isSpan(preset) ? preset : preset * this.baseMs;
    return keptMs === 0 ? wholeMs : this.somewhereIn([0, clock.rangeOf(wholeMs)[1] - keptMs]);
  }

  protected override measure(clock: Clock): void {
    if (this.kind !== 'TON' || this.keptMs > 0) return;
    for (const threshold of this.thresholds) {
      if (threshold <= this.value || threshold > LARGEST_WORD) continue;
      this.toThreshold.done = false;
      if (!onDelay(this.toThreshold, true, threshold * this.baseMs, clock)) return;
      this.value = threshold;
    }
  }

  protected override keep(): void {
    const isFull = this.timer.done && !this.clock.isSpan(this.preset);
    this.keptMs = Math.max(this.keptMs, SOME_MS, isFull ? this.preset * this.baseMs : 0);
  }

  protected override stop(): void {
    super.stop();
    onDelay(this.toThreshold, false, 0, this.clock);
  }

  private somewhereIn(rangeMs: Range): number {
    return this.clock.within(rangeMs, `T${this.number}`);
  }
}
