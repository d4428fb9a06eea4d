import type { Bits, InputSpec, SignalSet } from '../model/signals.js';

/** A selector's position, an acknowledgement and the release of a green button last this long. */
export const GLITCH_MS = 50;
/** A contact that changes back within this time has only bounced. */
export const BOUNCE_MS = 25;

export interface FilterMemory {
  /** Null before the first scan. */
  bits: Bits | null;
  /** Inputs whose raw level differs from `bits`, and since when. */
  pending: Bits;
  sinceMs: number[];
  /** Start buttons that have not been let go since they were last pressed. */
  spent: Bits;
  /** Those of them that read released, and since when. */
  lifted: Bits;
  liftedMs: number[];
}

export type Phase = 'idle' | 'running' | 'halted';

/** Debounces inputs: a new level must last `debounceMs`, unless it stops the machine. */
export class InputFilter {
  private readonly selectors: Bits;
  private readonly stopsWhenOn: Bits;
  private readonly stopsWhenOff: Bits;
  private readonly startButtons: Bits;
  private readonly holdButtons: Bits;
  private readonly brief: Bits;
  private readonly exclusivePairs: Bits[];

  /** With a `glitchMs` of 0, selectors and start buttons are debounced like any input. */
  constructor(
    private readonly inputs: SignalSet<InputSpec>,
    private readonly debounceMs: number,
    private readonly glitchMs: number,
  ) {
    this.selectors = glitchMs > 0 ? inputs.where((input) => input.selects) : 0;
    this.stopsWhenOn = inputs.where((input) => input.stopsWhen === true) & ~this.selectors;
    this.stopsWhenOff = inputs.where((input) => input.stopsWhen === false);
    this.startButtons = inputs.where((input) => input.starts ?? input.arms);
    this.holdButtons = inputs.where((input) => input.holdToRun);
    this.brief = inputs.where((input) => input.isBrief);
    this.exclusivePairs = Object.entries(inputs.specs).flatMap(([name, { excludes }]) =>
      excludes ? [inputs.bits([name, excludes])] : [],
    );
  }

  initial(): FilterMemory {
    const times = (): number[] => this.inputs.names.map(() => 0);
    return { bits: null, pending: 0, sinceMs: times(), spent: 0, lifted: 0, liftedMs: times() };
  }

  update(memory: FilterMemory, read: Bits, nowMs: number, phase: Phase): Bits {
    let bits = memory.bits ?? read;
    if (memory.spent) this.followReleases(memory, read, nowMs);
    // A held button whose glitch stopped the machine stays released until it really has been.
    const raw = read & ~(memory.spent & ~bits);
    const changed = raw ^ bits;
    if (changed !== 0) {
      const urgent = this.urgent(raw, phase);
      const slow = this.selectors | (this.startButtons & bits);
      for (let index = 0, bit = 1; bit <= changed; index++, bit <<= 1) {
        if (!(changed & bit)) continue;
        if (!(memory.pending & bit)) memory.sinceMs[index] = nowMs;
        const heldMs = nowMs - (memory.sinceMs[index] ?? nowMs);
        const isSteady = heldMs >= this.glitchMs || !(slow & bit);
        if (urgent & bit || (heldMs >= this.debounceMs && isSteady)) bits ^= bit;
      }
    }
    memory.spent |= bits & raw & this.startButtons;
    memory.pending = raw ^ bits;
    memory.bits = bits;
    return bits;
  }

  private followReleases(memory: FilterMemory, read: Bits, nowMs: number): void {
    const lifted = memory.spent & ~read;
    for (let index = 0, bit = 1; bit <= lifted; index++, bit <<= 1) {
      if (!(lifted & bit)) continue;
      if (!(memory.lifted & bit)) memory.liftedMs[index] = nowMs;
      if (nowMs - (memory.liftedMs[index] ?? nowMs) >= this.glitchMs) memory.spent ^= bit;
    }
    memory.lifted = lifted & memory.spent;
  }

  private urgent(raw: Bits, phase: Phase): Bits {
    let urgent = this.brief | (raw & this.stopsWhenOn) | (~raw & this.stopsWhenOff);
    for (const pair of this.exclusivePairs) if ((raw & pair) === pair) urgent |= pair;
    // A press still being debounced when a fault clears would look fresh afterwards.
    if (phase === 'halted') urgent |= raw & this.startButtons;
    // At rest it is not, or a tied-down button that flickers would look released.
    if (phase === 'running') urgent |= ~raw & this.holdButtons;
    return urgent;
  }
}
