import type { Bits, InputSpec, SignalSet } from '../model/signals.js';

/** A selector's position, an acknowledgement and the release of a start button must last this long. */
export const GLITCH_MS = 50;
/** A contact that changes back within this time has only bounced. */
export const BOUNCE_MS = 25;

export interface FilterMemory {
  /** The filtered inputs, or null before the first scan. */
  bits: Bits | null;
  /** Inputs whose raw level differs from `bits`, and since when, by index. */
  pending: Bits;
  readonly sinceMs: number[];
  /** Start buttons that have not been released for `glitchMs` since they were last pressed. */
  awaitingRelease: Bits;
  /** The buttons among them that read released, and since when, by index. */
  releasing: Bits;
  readonly releasingSinceMs: number[];
}

export type MachineState = 'idle' | 'running' | 'halted';

/** Debounces inputs: a new level must last `debounceMs`, unless it stops the machine. */
export class InputFilter {
  private readonly selectors: Bits;
  private readonly stopsWhenOn: Bits;
  private readonly stopsWhenOff: Bits;
  private readonly startButtons: Bits;
  private readonly holdToRunButtons: Bits;
  private readonly briefInputs: Bits;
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
    this.holdToRunButtons = inputs.where((input) => input.holdToRun);
    this.briefInputs = inputs.where((input) => input.isBrief);
    this.exclusivePairs = Object.entries(inputs.specs).flatMap(([name, { excludes }]) =>
      excludes ? [inputs.bits([name, excludes])] : [],
    );
  }

  initial(): FilterMemory {
    const times = (): number[] => this.inputs.names.map(() => 0);
    const releases = { awaitingRelease: 0, releasing: 0, releasingSinceMs: times() };
    return { bits: null, pending: 0, sinceMs: times(), ...releases };
  }

  /** The filtered inputs. The first reading is taken as it is. */
  update(memory: FilterMemory, read: Bits, nowMs: number, state: MachineState): Bits {
    const before = memory.bits ?? read;
    this.followReleases(memory, read, nowMs);
    // A held button whose glitch stopped the machine reads released until it really has been.
    const raw = read & ~(memory.awaitingRelease & ~before);
    const immediate = this.immediate(raw, state);
    const glitchTimed = this.selectors | (this.startButtons & before);
    let bits = before;
    for (const index of indexesOf(raw ^ before)) {
      const bit = 1 << index;
      if (!(memory.pending & bit)) memory.sinceMs[index] = nowMs;
      const lastedMs = nowMs - (memory.sinceMs[index] ?? nowMs);
      const neededMs = Math.max(this.debounceMs, glitchTimed & bit ? this.glitchMs : 0);
      if (immediate & bit || lastedMs >= neededMs) bits ^= bit;
    }
    memory.awaitingRelease |= bits & raw & this.startButtons;
    memory.pending = raw ^ bits;
    memory.bits = bits;
    return bits;
  }

  private followReleases(memory: FilterMemory, read: Bits, nowMs: number): void {
    const releasing = memory.awaitingRelease & ~read;
    for (const index of indexesOf(releasing)) {
      const bit = 1 << index;
      if (!(memory.releasing & bit)) memory.releasingSinceMs[index] = nowMs;
      const lastedMs = nowMs - (memory.releasingSinceMs[index] ?? nowMs);
      if (lastedMs >= this.glitchMs) memory.awaitingRelease ^= bit;
    }
    memory.releasing = releasing & memory.awaitingRelease;
  }

  /** The inputs whose raw level passes with no delay. */
  private immediate(raw: Bits, state: MachineState): Bits {
    let immediate = this.briefInputs | (raw & this.stopsWhenOn) | (~raw & this.stopsWhenOff);
    for (const pair of this.exclusivePairs) if ((raw & pair) === pair) immediate |= pair;
    // A press that is still being debounced when a fault clears would look fresh afterwards.
    if (state === 'halted') immediate |= raw & this.startButtons;
    // At rest a release is debounced, or a tied-down button that flickers would look released.
    if (state === 'running') immediate |= ~raw & this.holdToRunButtons;
    return immediate;
  }
}

function indexesOf(bits: Bits): number[] {
  const indexes = [];
  for (let index = 0, rest = bits; rest !== 0; index++, rest >>>= 1) {
    if (rest & 1) indexes.push(index);
  }
  return indexes;
}
